import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";
import { text } from "node:stream/consumers";
import { describe, expect, test, vi } from "vitest";
import { BIN, folderWith, moonwalk } from "./helpers.js";
import { needs } from "./optional.js";

/** Runs `moonwalk test` in a folder with these files. */
const harness = (files, ...flags) => moonwalk(["test", ...flags], { cwd: folderWith(files) });
const PASSED = { status: 0, stdout: "1 passed, 0 failed, 0 skipped\n" };
const failedWith = (part) => ({ status: 1, stdout: expect.stringContaining(part) });
const refusedWith = (part) => ({ status: 1, stderr: expect.stringContaining(part) });
const MOONWALK = `"${process.execPath}" "${BIN}"`;

describe("expectations", () => {
  test.each([
    ["print(1) --> 2", "wrong output"],
    ["--> 1", "missing output"],
    ["print(1) --> 1\nprint(2)", "extra output"],
    ["error('x')\n-- error: x", "instead of line 2"],
    ["error('x') -- error: a.lua", "wrong error"],
    ["error('x') -- error: error('x')", "wrong error"],
    ["print() -- error: x", "no error"],
    ["error('x')", "unexpected error"],
    ["os.exit(3)", "exit status 3"],
    ["print() -- error: y\nerror('x') -- error: x", "FAIL ./a.lua:1"],
    ["print() -- error: x\nerror('x') -- error: x", "instead of line 1"],
    ["error('x') -- error: x\nerror('y') -- error: y", "FAIL ./a.lua:2"],
    ["print(1) --> 2\nerror('x') -- error: x", "wrong output"],
    ["io.stderr:write('moonwalk: a.lua:1: y\\n') error('x') -- error: y", "wrong error"],
    ["local f = load('error(\"x\")', '=other') -- error: x\nf()", "at line 2 instead of line 1"],
    ["-- dialect: cobol", "unknown dialect"],
  ])("%j fails with %s", (script, message) => {
    expect(harness({ "a.lua": script })).toMatchObject(failedWith(message));
  });

  const RIGHT = [
    "io.stderr:write('loading config.lua: ok\\n') error('x') -- error: x",
    "io.stderr:write('lua: ok\\nmoonwalk: ok\\nlua5.4: ok\\n') error('x') -- error: x",
    "io.stderr:write('loading config.lua: ') error('x') -- error: x",
    "io.stderr:write(debug.traceback('note'), '\\n')\nerror('x', 0) -- error: x",
    "error('first\\nsecond') -- error: second",
    "error('first\\nlua: second') -- error: first",
    "local f = load('error(\"x\")', '=other')\nf() -- error: x",
    "kept = setmetatable({}, { __gc = function() io.stderr:write('lua: bye') end })\nerror('x') -- error: x",
  ];
  test.each(RIGHT)("%j passes", (script) => {
    expect(harness({ "a.lua": script })).toMatchObject(PASSED);
  });
  test.for(RIGHT)("%j passes with --runner lua5.4", (script, context) => {
    needs(context, "lua5.4");
    expect(harness({ "a.lua": script }, "--runner", "lua5.4")).toMatchObject(PASSED);
  });

  test("an error is placed in a file whose path Lua shortens", () => {
    const script = "error('x') -- error: x";
    const files = { [`${"é".repeat(40)}.lua`]: script, [`${"d".repeat(70)}/a.lua`]: script };
    expect(harness(files).stdout).toBe("2 passed, 0 failed, 0 skipped\n");
  });

  test.each([
    ["print(1) print(2)", "1\n2\n", PASSED],
    ["print(1) --> 1\nprint(2)", "1\r\n2\r\n", PASSED],
    ["print(1) --> 2", "1\n", failedWith("FAIL ./a.lua:1")],
    ["print(1) --> 1\n--> 2", "1\n", failedWith("missing output")],
    ["print(1) --> 1", "2\n", failedWith("wrong output")],
    ["print(1)", "", failedWith("extra output")],
  ])("%j beside the .out file %j", (script, output, verdict) => {
    expect(harness({ "a.lua": script, "a.out": output })).toMatchObject(verdict);
  });

  test("finding nothing fails", () => {
    expect(harness({})).toMatchObject(refusedWith("no tests found"));
  });
});

describe("--against", () => {
  /** Only the other Lua has the global `other`. */
  const against = (script, command = MOONWALK) =>
    harness({ "a.lua": script }, "--against", `${command} -e other=true`);

  test.each([
    ["print(other)", "wrong output"],
    ["io.write('a', other and '\\n' or '')", "different line ends"],
    ["os.exit(other and 2 or 3)", "different ending"],
    ["error('same\\n' .. tostring(other))", "different ending"],
    ["error('same\\nhint: ' .. tostring(other))", "different ending"],
    ["error('same\\nstack traceback:\\n' .. tostring(other))", "different ending"],
    ["io.stderr:write('config.lua: ok\\n') error(tostring(other))", "different ending"],
  ])("%j fails with %s", (script, message) => {
    expect(against(script)).toMatchObject(failedWith(message));
  });

  test.for([
    "print(1) --> not looked at",
    "error('first\\nsecond\\n')",
    "error('first\\nhint: second')",
    "error({})",
    "pritn(1)",
    "if a != b then end",
    "io.stderr:write(tostring(other), '\\n') error('x')",
  ])("%j agrees with lua5.4", (script, context) => {
    needs(context, "lua5.4");
    expect(against(script, "lua5.4")).toMatchObject(PASSED);
  });

  test("an empty command is no reason to pass", () => {
    expect(harness({ "a.lua": "" }, "--against", "")).toMatchObject(failedWith("is empty"));
  });
});

describe("--suite", () => {
  const suite = (script, manifest, ...flags) =>
    harness(
      {
        "root/a.lua": script,
        "suite.json": JSON.stringify({ version: 1, files: [{ name: "a.lua" }], ...manifest }),
      },
      ...["--suite", "suite.json", "--root", "root", ...flags],
    );

  test("a manifest skips lines, and a needless skip is found", () => {
    const skips = [1, 2].map((line) => ({ lines: [line, line], reason: "test" }));
    const manifest = { files: [{ name: "a.lua", skips }] };
    expect(suite("error()\nx = 1", manifest).stdout).toContain("2 of 2 lines skipped\n1 passed");
    expect(suite("error()\nx = 1\n", manifest).stdout).toContain("2 of 2 lines skipped\n");
    expect(suite("error()\nx = 1", manifest, "--check-skips")).toMatchObject(
      failedWith("lines 2-2 is no longer needed"),
    );
  });

  test("a file's prelude replaces the manifest's", () => {
    expect(suite("assert(x == 1)", { prelude: "x=1" }).status).toBe(0);
    const files = [{ name: "a.lua", prelude: "y=2" }];
    expect(suite("assert(not x and y == 2)", { prelude: "x=1", files }).status).toBe(0);
  });

  test("--against compares", () => {
    expect(suite("print(1)", {}, "--against", "false")).toMatchObject(failedWith("different"));
    expect(suite("print(x)", {}, "--against", `${MOONWALK} -e x=1`)).toMatchObject(
      failedWith("wrong output"),
    );
    expect(suite("error('x')", {}, "--against", MOONWALK)).toMatchObject(failedWith("unexpected"));
    expect(suite("print(x)", { prelude: "x=1" }, "--against", MOONWALK).status).toBe(0);
  });

  test("--runner, --dialect and --filter apply", () => {
    expect(suite("", {}, "--runner", "false")).toMatchObject(failedWith("exit status 1"));
    expect(suite("assert(buffer)", {}, "--dialect", "luau").status).toBe(0);
    expect(suite("assert(buffer)", { dialect: "lua54" }, "--dialect", "luau").status).toBe(1);
    expect(suite("", {}, "--filter", "b.lua")).toMatchObject(refusedWith("no tests found"));
  });

  test("what cannot be honoured is refused", () => {
    expect(suite("", { version: 2 })).toMatchObject(refusedWith('"version" must be 1'));
    expect(suite("", {}, "root/a.lua")).toMatchObject(refusedWith("takes no paths"));
    expect(harness({}, "--suite", "suite.json")).toMatchObject(refusedWith("go together"));
  });
});

describe("choosing and running", () => {
  test("--filter", () => {
    expect(harness({ "good.lua": "", "bad.lua": "(" }, "--filter", "good")).toMatchObject(PASSED);
  });

  test("--dialect is for the files that name none", () => {
    const files = {
      "a.lua": "print(4 / 2) --> 2",
      "b.lua": "-- dialect: lua\nprint(4 / 2) --> 2.0",
    };
    expect(harness(files, "--dialect", "luau").status).toBe(0);
    expect(harness(files)).toMatchObject(failedWith("1 passed, 1 failed"));
  });

  test("--always-suspend reaches the script's process", () => {
    const files = { "a.lua": "print(os.getenv('MOONWALK_ALWAYS_SUSPEND')) --> 1" };
    expect(harness(files, "--always-suspend")).toMatchObject(PASSED);
    expect(harness(files).status).toBe(1);
  });

  test("--jobs says how many files run at once", () => {
    const meet = (own, other) => `io.open("${own}", "w"):close() repeat until io.open("${other}")`;
    const files = { "a.lua": meet("a", "b"), "b.lua": meet("b", "a") };
    expect(harness(files, "--jobs", "2", "--timeout", "60000").status).toBe(0);
    expect(harness(files, "--jobs", "1", "--timeout", "2000")).toMatchObject(
      failedWith("FAIL ./a.lua\n  timed out after 2000 ms"),
    );
  });

  test("a run that a signal ends fails, even if the other Lua's does too", () => {
    const files = { "a.lua": "", "crash.sh": "kill -s KILL $$" };
    expect(harness(files, "--runner", "sh crash.sh", "--against", "sh crash.sh")).toMatchObject(
      failedWith("killed by SIGKILL"),
    );
  });
});

describe("no process is left behind", () => {
  /** Starts a run whose grandchild holds a named pipe, which therefore ends when that does. */
  async function hang(timeout) {
    const cwd = folderWith({ "a.lua": "", "hang.sh": "sleep 200 >held & wait" });
    execFileSync("mkfifo", ["held"], { cwd });
    const words = [BIN, "test", "--runner", "sh hang.sh", "--timeout", timeout];
    const child = spawn(process.execPath, words, { cwd });
    const held = fs.createReadStream(`${cwd}/held`);
    await once(held, "open");
    return { child, held };
  }

  test("by --timeout", async () => {
    const { child, held } = await hang("1500");
    expect(await text(child.stdout)).toContain("timed out");
    expect(await text(held)).toBe("");
  });

  test.each(["SIGINT", "SIGTERM", "SIGKILL"])("by %s to the harness", async (signal) => {
    const { child, held } = await hang("200000");
    child.kill(signal);
    expect(await text(held)).toBe("");
  });

  test("by a kill just as a script starts", () => {
    // The child also holds this test's pipe, so that the test waits for it.
    const killer = `const processes = require("node:child_process"), { spawn } = processes;
      processes.spawn = (program, args, options) => {
        spawn(program, args, { ...options, stdio: [...options.stdio, "ignore", 1] });
        process.kill(process.pid, "SIGKILL");
      };`;
    const cwd = folderWith({ "a.lua": "", "killer.cjs": killer });
    const env = { ...process.env, NODE_OPTIONS: "--require ./killer.cjs" };
    expect(moonwalk(["test", "--runner", "touch ran"], { cwd, env }).signal).toBe("SIGKILL");
    expect(fs.existsSync(`${cwd}/ran`)).toBe(false);
  });
});

describe("--reporter", () => {
  const files = {
    "a.lua": 'print("<\\0\\255&\\t\\r!") --> x',
    "b.lua": "-- skip: not # yet\nerror()",
    "c.lua": "",
  };
  const report = (name) => harness(files, "--reporter", name).stdout;

  test("readable", () => {
    expect(report("readable")).toMatch(
      /^FAIL \.\/a.lua:1\n {2}1 \| print.*\n {2}wrong output[^]*\n1 passed, 1 failed, 1 skipped\n$/,
    );
  });

  test("junit keeps white space, and is well-formed whatever a script prints", () => {
    const xml = report("junit");
    expect(xml).toContain('tests="3" failures="1" skipped="1"');
    expect(xml).toContain('&#10;+ &#60;\\0\ufffd&#38;&#9;&#13;!"/>');
    expect(xml).toContain('<skipped message="not # yet"/>');
  });

  test("json", () => {
    expect(JSON.parse(report("json"))).toMatchObject({
      summary: { passed: 1, failed: 1, skipped: 1 },
      results: [
        { file: "./a.lua", status: "failed", line: 1 },
        { status: "skipped", message: "not # yet" },
        { status: "passed" },
      ],
    });
  });

  test("tap", () => {
    expect(report("tap")).toMatch(
      /^TAP version 13\n1\.\.3\nnot ok 1 [^]*\nok 2 - \.\/b.lua # SKIP not \\# yet\nok 3 - /,
    );
  });
});

const ENTRY = "moonwalk-lua/conformance";
describe.each([
  ["imported", await import(ENTRY)],
  ["required", createRequire(import.meta.url)(ENTRY)],
])(`${ENTRY}, %s`, (_, { defineTests, findTests, findSuiteTests }) => {
  test("findTests gives cases that run with the options", async () => {
    const folder = folderWith({ "one.lua": "print(4 / 2) --> 2.0", "two.lua": "" });
    const [only, ...rest] = findTests([folder], { filter: "one.lua", dialect: "luau" });
    expect(rest).toEqual([]);
    expect(await only.run()).toEqual({
      file: `${folder}/one.lua`,
      status: "failed",
      message: "wrong output at its line 1\n- 2.0\n+ 2",
      line: 1,
      sourceLine: "print(4 / 2) --> 2.0",
    });
  });

  test("findSuiteTests leaves the suite as it is", async () => {
    const folder = folderWith({
      "root/a.lua": "assert(os.remove('a.lua'))",
      "suite.json": JSON.stringify({ version: 1, files: [{ name: "a.lua" }] }),
    });
    const [only] = findSuiteTests(`${folder}/suite.json`, `${folder}/root`);
    expect(await only.run()).toMatchObject({ file: "a.lua", status: "passed", skippedLines: 0 });
    expect(fs.readdirSync(`${folder}/root`)).toEqual(["a.lua"]);
  });

  test("defineTests registers each file, and its test throws on a failure", async () => {
    const folder = folderWith({ "a.lua": "-- skip: later", "b.lua": "", "c.lua": "\nerror('x')" });
    const register = Object.assign(vi.fn(), { skip: vi.fn() });
    defineTests(register, [folder]);
    expect(register.skip.mock.calls.map(([name]) => name)).toEqual([`${folder}/a.lua`]);
    const [[, passing], [, failing]] = register.mock.calls;
    await passing();
    await expect(failing()).rejects.toThrow("c.lua:2: unexpected error");
    expect(() => defineTests(register, [folderWith({})])).toThrow("no tests found");
  });
});

test("a file's own prelude replaces the manifest's", () => {
  const files = [{ name: "common.lua" }, { name: "own.lua", prelude: "own = true" }];
  const cwd = folderWith({
    "root/common.lua": "assert(common and not own)",
    "root/own.lua": "assert(own and not common)",
    "suite.json": JSON.stringify({ version: 1, prelude: "common = true", files }),
  });
  const { stdout } = moonwalk(["test", "--suite", "suite.json", "--root", "root"], { cwd });
  expect(stdout).toContain("2 passed, 0 failed");
});
