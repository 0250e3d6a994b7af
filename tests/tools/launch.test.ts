/** `moonwalk --dap`, driven by VS Code's own test client. `MOONWALK_BIN` names a packed copy of the command. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { expect, onTestFinished, test, vi } from "vitest";
import { BIN, folderWith, moonwalk } from "../helpers.js";
import { lines } from "./client.js";

function start(files, ...flags) {
  const cwd = folderWith(files);
  const child = spawn(process.execPath, [process.env.MOONWALK_BIN ?? BIN, "--dap", ...flags]);
  onTestFinished(() => void child.kill("SIGKILL"));
  const client = new DebugClient("", "", "moonwalk");
  client.defaultTimeout = 60_000;
  client.connect(child.stdout, child.stdin);
  const output = { stdout: "", stderr: "" };
  client.on("output", ({ body }) => (output[body.category] += body.output));
  const launch = (args) =>
    Promise.all([
      client.configurationSequence(),
      client.launch({ program: "main.lua", cwd, ...args }),
    ]);
  /** Gives the exit code. */
  const runToEnd = async (args) =>
    (
      await Promise.all([
        client.waitForEvent("exited"),
        client.waitForEvent("terminated"),
        launch(args),
      ])
    )[0].body.exitCode;
  return { cwd, child, client, output, launch, runToEnd };
}

test("it stops in a module that is required later, steps out, and ends", async () => {
  const { cwd, client, child, output } = start({
    "main.lua": lines("local shop = require('shop')", "print(shop.price(...))", "print('end')"),
    "shop.lua": lines(
      "return { price = function(item)",
      "  local cost = #item",
      "  return cost",
      "end }",
    ),
  });
  const program = path.join(cwd, "main.lua");
  await client.hitBreakpoint(
    { program, cwd, args: ["tea"] },
    { path: path.join(cwd, "shop.lua"), line: 3 },
  );
  const { stackFrames } = (await client.stackTraceRequest({ threadId: 1 })).body;
  const [locals] = (await client.scopesRequest({ frameId: stackFrames[0].id })).body.scopes;
  await client.setVariableRequest({
    variablesReference: locals.variablesReference,
    name: "cost",
    value: "cost * 2",
  });
  await Promise.all([
    client.assertStoppedLocation("step", { path: program, line: 3 }),
    client.stepOutRequest({ threadId: 1 }),
  ]);
  expect(output.stdout).toBe("6\n");
  await Promise.all([client.waitForEvent("terminated"), client.continueRequest({ threadId: 1 })]);
  await client.disconnectRequest();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("launch takes args, cwd, dialect and stopOnEntry", async () => {
  const { client, launch, output } = start({
    "main.lua": "\nprint(_VERSION, arg[0], ...) print(io.open('x'):read())",
    x: "é",
  });
  await Promise.all([
    client.assertStoppedLocation("entry", { line: 2 }),
    launch({ args: ["é", "-v"], dialect: "lua51", stopOnEntry: true }),
  ]);
  await Promise.all([client.waitForEvent("terminated"), client.continueRequest({ threadId: 1 })]);
  expect(output.stdout).toBe("Lua 5.1\tmain.lua\té\t-v\né\n");
});

test("neither the script nor its commands can reach the protocol's streams", async () => {
  const script =
    "io.write('a') os.execute('echo b; echo c >&2; cat') io.popen('cat', 'w'):write('d'):close() print(io.read()) os.exit(4)";
  const { runToEnd, output } = start({ "main.lua": script });
  expect([await runToEnd(), output]).toEqual([4, { stdout: "ab\ndnil\n", stderr: "c\n" }]);
});

test.each([
  ["error('no')", [], "main.lua:1: no"],
  ["x = = 1", [], "unexpected symbol near '='"],
  ["while true do end", ["--sandbox", "--max-steps", "1000"], "step limit exceeded"],
])("the error of %s is output, with the flags %j", async (script, flags, message) => {
  const { runToEnd, output } = start({ "main.lua": script }, ...flags);
  expect([await runToEnd(), output.stderr]).toEqual([1, expect.stringContaining(message)]);
});

test("noDebug runs without stopping", async () => {
  expect(await start({ "main.lua": "return" }).runToEnd({ noDebug: true, stopOnEntry: true })).toBe(
    0,
  );
});

test("a bad launch gets an error response, and a good one may follow", async () => {
  const { client, cwd, runToEnd } = start({ "main.lua": "return" });
  const good = { program: "main.lua", cwd };
  await expect(client.launchRequest({})).rejects.toThrow("'program' must be a string");
  await expect(client.launchRequest({ ...good, program: "b.lua" })).rejects.toThrow(
    "cannot open b.lua",
  );
  await expect(client.launchRequest({ ...good, cwd: `${cwd}/none` })).rejects.toThrow(
    "there is no folder",
  );
  await expect(client.launchRequest({ ...good, dialect: "lua6" })).rejects.toThrow(
    "'dialect' must be one of",
  );
  await expect(client.launchRequest({ ...good, args: [1] })).rejects.toThrow(
    "'args' must be a list of strings",
  );
  await expect(client.attachRequest({})).rejects.toThrow("takes 'launch'");
  expect(await runToEnd()).toBe(0);
  expect(moonwalk(["--dap", "main.lua"]).stderr).toMatch("--dap takes no script");
});

test("an endless loop can be paused, and ends when the client goes away", async () => {
  const { client, child, launch } = start({ "main.lua": "print('ready')\nwhile true do end" });
  await Promise.all([client.assertOutput("stdout", "ready"), launch()]);
  await Promise.all([
    client.assertStoppedLocation("pause", { line: 2 }),
    client.pauseRequest({ threadId: 1 }),
  ]);
  await client.continueRequest({ threadId: 1 });
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("the extension for VS Code starts that command", async () => {
  const { default: manifest } = await import("../../editors/vscode/package.json", {
    with: { type: "json" },
  });
  const register = vi.fn();
  const vscode = {
    debug: { registerDebugAdapterDescriptorFactory: register },
    workspace: {
      getConfiguration: () => ({
        get: () => manifest.contributes.configuration.properties["moonwalk.command"].default,
      }),
    },
    DebugAdapterExecutable: Array,
  };
  const exports = {};
  vm.runInNewContext(fs.readFileSync(`editors/vscode/${manifest.main}`, "utf8"), {
    exports,
    process,
    require: () => vscode,
  });
  exports.activate({ subscriptions: [] });
  const [[type, factory]] = register.mock.calls;
  expect(type).toBe(manifest.contributes.debuggers[0].type);
  expect(factory.createDebugAdapterDescriptor({})).toEqual(["moonwalk", ["--dap"], {}]);
});
