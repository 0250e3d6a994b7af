// Each flag and environment variable of the command, and each option and export of the built package.
import { describe, expect, test } from "vitest";
import * as api from "moonwalk-lua";
import * as nodeApi from "moonwalk-lua/node";
import { folderWith, moonwalk } from "./helpers.js";

const withEnv = (variables) => ({ env: { ...process.env, ...variables } });

describe("the command", () => {
  test("-v shows the version, and runs nothing", () => {
    expect(moonwalk(["-v"], { input: "print(1)" }).stdout).toMatch(/^Moonwalk \d+\.\d+\.\d+ .*\n$/);
  });

  test("-e, -l and -W act in order, and before a missing script is noticed", () => {
    const cwd = folderWith({ "m.lua": "return 'plain'", "m-v2.lua": "return 'second'" });
    const args = [
      "-e",
      "warn('a') print(m)",
      "-W",
      "-lm",
      "-l",
      "n=m",
      "-e",
      "print(m, n) warn('b')",
    ];
    expect(moonwalk([...args, "-l", "m-v2", "-e", "print(m)", "none.lua"], { cwd })).toMatchObject({
      status: 1,
      stdout: "nil\nplain\tplain\nsecond\n",
      stderr: "Lua warning: b\nmoonwalk: cannot open none.lua: No such file or directory\n",
    });
  });

  test("-e may write the script", () => {
    const args = ["-e", "io.open('a.lua', 'w'):write('print(2)'):close()", "a.lua"];
    expect(moonwalk(args, { cwd: folderWith({ "a.lua": "print(1)" }) }).stdout).toBe("2\n");
  });

  test("-i enters the REPL afterwards, where io.read gets the next line", () => {
    const input = "x\nio.read()\nnot Lua\n";
    expect(moonwalk(["-i", "-e", "x = 1"], { input }).stdout).toContain('> 1\n> "not Lua"\n> \n');
  });

  test("LUA_INIT is code or a file, LUA_INIT_5_4 wins, and -E ignores them and the paths", () => {
    const cwd = folderWith({ "init.lua": "x = 'file'" });
    const run = (variables, ...flags) =>
      moonwalk([...flags, "-e", "print(x, package.path == 'p', package.cpath == 'c')"], {
        cwd,
        ...withEnv(variables),
      }).stdout;
    const all = { LUA_INIT: "x = 1", LUA_PATH: "p", LUA_CPATH: "c" };
    expect(run(all)).toBe("1\ttrue\ttrue\n");
    expect(run({ ...all, LUA_INIT_5_4: "@init.lua" })).toBe("file\ttrue\ttrue\n");
    expect(run(all, "-E")).toBe("nil\tfalse\tfalse\n");
  });

  test.each([
    ["lua", "5.0\tfunction\n"],
    ["lua54", "5.0\tnil\n"],
    ["luau", "5\tfunction\n"],
  ])("--dialect %s", (dialect, output) => {
    expect(moonwalk(["--dialect", dialect, "-e", "print(10 / 2, type(table.find))"]).stdout).toBe(
      output,
    );
  });

  test.each(["strict", "nonstrict", "nocheck", "native"])("--!%s picks luau", (mode) => {
    expect(moonwalk(["-"], { input: `--!${mode}\nprint(10 / 2)` }).stdout).toBe("5\n");
  });

  test("a script may be a dump", () => {
    const dump = "io.open('a.out', 'wb'):write(string.dump(load('print(...)'))):close()";
    expect(moonwalk(["-e", dump, "a.out", "x"], { cwd: folderWith({}) }).stdout).toBe("x\n");
  });

  test("a dump may follow a first line that ends in CR LF", () => {
    const dump = "io.open('a.out', 'wb'):write('#!\\r\\n', string.dump(load('print(1)'))):close()";
    expect(moonwalk(["-e", dump, "a.out"], { cwd: folderWith({}) }).stdout).toBe("1\n");
  });

  test("--sandbox hides the system, and LUA_INIT", () => {
    const source = "print(io, debug, dofile, os.getenv, os.execute, string.dump, x, type(os.time))";
    expect(moonwalk(["--sandbox", "-e", source], withEnv({ LUA_INIT: "x = 1" })).stdout).toBe(
      `${"nil\t".repeat(7)}function\n`,
    );
  });

  test.each([
    ["--max-steps", "1e4", "step limit exceeded"],
    ["--timeout", "50", "time limit exceeded"],
    ["--max-memory", "2MB", "memory limit exceeded"],
  ])("%s stops a script, whatever it catches", (flag, amount, message) => {
    const source = "local t = {} while true do pcall(function() t[#t + 1] = {} end) end";
    expect(moonwalk([flag, amount, "-e", source])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`moonwalk: ${message}\n`),
    });
    expect(moonwalk([flag, "lots", "-e", ""]).stderr).toContain("is expected");
  });
});

describe("the library", () => {
  const { Lua, LuaError, LuaLimitError, LuaRuntimeError, LuaSyntaxError } = api;
  const thrownBy = (action) => {
    try {
      return action();
    } catch (thrown) {
      return thrown;
    }
  };

  test("dialect, globals and libraries", () => {
    const lua = new Lua({ dialect: "luau", globals: { n: 10 }, libraries: ["math"] });
    expect(lua.evalAll("return tostring(n / 2), string, math.floor(1.5), type(getfenv)")).toEqual([
      "5",
      undefined,
      1,
      "function",
    ]);
    expect(() => new Lua({ libraries: ["io"] })).toThrow("unknown library 'io'");
  });

  test.each([api, nodeApi])("stdout and stderr receive text", ({ Lua }) => {
    const texts = [];
    const lua = new Lua({
      stdout: (text) => texts.push(`out ${text}`),
      stderr: (text) => texts.push(`err ${text}`),
    });
    lua.eval("print('é') warn('@on') warn('w')");
    expect(texts).toEqual(["out é\n", "err Lua warning: w\n"]);
  });

  test("callDepth gives an error that can be caught", () => {
    const source = "local n = 0 local function f() n += 1 f() end return select(2, pcall(f)), n";
    const [message, depth] = new Lua({ limits: { callDepth: 50 } }).evalAll(source);
    expect([message, depth]).toEqual([expect.stringContaining("stack overflow"), 48]);
  });

  test("name, args, env, limits and signal are for one call", async () => {
    const lua = new Lua();
    const script = lua.compile("x = (x or 0) + ... return x", { name: "sum" });
    expect(script.run({ args: [1], env: { x: 5 } })).toBe(6);
    expect(await script.runAsync({ args: [1] })).toBe(1);
    expect(() => script.run()).toThrow(/^sum:1:/);
    expect(thrownBy(() => lua.eval("repeat until false", { limits: { steps: 9 } })).limit).toBe(
      "steps",
    );
    await expect(lua.evalAllAsync("", { signal: AbortSignal.abort() })).rejects.toMatchObject({
      limit: "signal",
    });
  });

  test("get, set and usage", () => {
    const lua = new Lua();
    lua.set("n", 100);
    const before = lua.usage.memoryBytes;
    lua.eval("s = ('x'):rep(1e6) for i = 1, n do end");
    expect(lua.get("s")).toHaveLength(1e6);
    expect(lua.usage.steps).toBeGreaterThan(100);
    expect(lua.usage.memoryBytes - before).toBeGreaterThan(1e6);
  });

  test("multi, expose and parse", () => {
    const globals = { two: () => api.multi(1, 2), point: api.expose({ x: 3, y: 4 }, ["x"]) };
    expect(new Lua({ globals }).evalAll("return point.x, point.y, two()")).toEqual([
      3,
      undefined,
      1,
      2,
    ]);
    expect(api.parse("x += 1").body[0].kind).toBe("CompoundAssignment");
    expect(() => api.parse("x += 1", { dialect: "lua54", name: "a" })).toThrow(/^a:1:/);
  });

  test.each([
    ["\nx = = 1", LuaSyntaxError, { column: 5, traceback: "" }],
    ["\nerror({ 1 })", LuaRuntimeError, { value: [1], traceback: expect.stringContaining("a:2") }],
    ["\nrepeat until false", LuaLimitError, { limit: "steps" }],
  ])("%j throws its own class of error", (source, type, fields) => {
    const error = thrownBy(() => new Lua({ limits: { steps: 99 } }).eval(source, { name: "a" }));
    expect([error instanceof type, error instanceof LuaError]).toEqual([true, true]);
    expect(error).toMatchObject({ chunk: "a", line: 2, ...fields });
  });

  test("moonwalk-lua/node has the same names, and os.exit throws a LuaExit", () => {
    expect(Object.keys(nodeApi).sort()).toEqual([...Object.keys(api), "LuaExit"].sort());
    const exit = thrownBy(() => new nodeApi.Lua().eval("pcall(os.exit, 3)"));
    expect([exit instanceof nodeApi.LuaExit, exit.status]).toEqual([true, 3]);
  });
});
