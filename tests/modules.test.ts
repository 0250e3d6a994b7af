import fs from "node:fs";
import path from "node:path";
import { Lua } from "moonwalk-lua";
import { Lua as NodeLua } from "moonwalk-lua/node";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { folderWith, moonwalk } from "./helpers.js";

/** What the command prints, on either stream, in a folder with these files. */
function outputOf(files: Record<string, string>, args: string[], env = {}) {
  const options = { cwd: folderWith(files), env: { ...process.env, ...env } };
  const { stdout, stderr } = moonwalk(args, options);
  return stdout + stderr;
}

describe("a module that waits", () => {
  const slow = "runs += 1 task.wait() return {}";
  const withModules = (modules, options = {}) =>
    new Lua({ modules, globals: { runs: 0 }, ...options });

  test("runs once for tasks that name its file differently", () => {
    const files = {
      "modules/Slow.lua": "print('loading') task.wait(0.02) return {}",
      "main.lua": `local a, b
        task.spawn(function() a = require("Slow") end)
        task.spawn(function() b = require("./modules/Slow") end)
        print(require("modules.Slow") == a, a == b)`,
    };
    expect(outputOf(files, ["main.lua"])).toBe("loading\ntrue\ttrue\n");
  });

  test.each(["lua", "lua54", "luau"])("runs once for overlapping calls in %s", async (dialect) => {
    const pause = vi.fn(() => new Promise((resolve) => setTimeout(resolve, 5)));
    const lua = new Lua({
      dialect: dialect as "lua",
      globals: { pause },
      modules: async () => "pause() return {}",
    });
    const addresses = await Promise.all(
      [1, 2, 3].map(() => lua.evalAsync("return tostring((require('slow')))")),
    );
    expect([pause.mock.calls.length, new Set(addresses).size]).toEqual([1, 1]);
  });

  test("runs once for coroutines that are resumed by hand", () => {
    const lua = withModules({ slow: "runs += 1 coroutine.yield() return 'value'" });
    const source = `local a, b = coroutine.wrap(require), coroutine.wrap(require)
      a("slow") b("slow")
      return (a()), (b()), runs`;
    expect(lua.evalAll(source)).toEqual(["value", "value", 1]);
  });

  test("runs once when it yields until another task resumes it", async () => {
    const lua = withModules({
      slow: "runs += 1 task.delay(0.05, task.spawn, coroutine.running()) coroutine.yield()",
    });
    expect(await lua.evalAsync("task.spawn(require, 'slow') require('slow') return runs")).toBe(1);
  });

  test("is tried again by the next in line when it fails", async () => {
    const lua = withModules({ slow: "runs += 1 task.wait() assert(runs > 1) return runs" });
    const source = "task.spawn(pcall, require, 'slow') return (require('slow')), (require('slow'))";
    expect(await lua.evalAllAsync(source)).toEqual([2, 2]);
  });

  test.each([
    ["cancelled", "task.defer(task.cancel, task.spawn(require, 'slow'))"],
    ["closed", "task.defer(coroutine.close, task.spawn(require, 'slow'))"],
    ["never resumed", "package.preload.slow = coroutine.yield coroutine.wrap(require)('slow')"],
  ])("is taken over when its thread is %s", async (_, start) => {
    const source = `${start} package.preload.slow = nil return type(require("slow"))`;
    expect(await withModules({ slow }).evalAsync(source)).toBe("table");
  });

  test("goes on when a waiting task is cancelled", async () => {
    const source = `task.spawn(require, "slow") task.cancel(task.spawn(require, "slow"))
      require("slow") return runs`;
    expect(await withModules({ slow }).evalAsync(source)).toBe(1);
  });

  test("is taken over when its call is aborted", async () => {
    const lua = withModules({
      slow: "runs += 1 if runs == 1 then task.wait(1000) end return runs",
    });
    const controller = new AbortController();
    const first = lua.evalAsync("task.spawn(require, 'slow')", { signal: controller.signal });
    const second = lua.evalAsync("return (require('slow'))");
    controller.abort();
    await expect(first).rejects.toMatchObject({ limit: "signal" });
    expect(await second).toBe(2);
  });

  test("cannot be awaited by a synchronous call", async () => {
    const lua = withModules({ slow });
    const first = lua.evalAsync("require('slow')");
    expect(() => lua.eval("require('slow')")).toThrow("wait for module 'slow' in a synchronous");
    await first;
    expect(lua.eval("require('slow') return runs")).toBe(1);
  });

  test("in a cycle between tasks or calls is an error for both", async () => {
    const lua = withModules({ a: "task.wait() require('b')", b: "task.wait() require('a')" });
    const attempt = (name) => `select(2, pcall(require, "${name}")):match("cyclic.*")`;
    const cycle = expect.stringMatching(/^cyclic require: (a -> b -> a|b -> a -> b)$/);
    expect(
      await Promise.all(["a", "b"].map((name) => lua.evalAsync(`return ${attempt(name)}`))),
    ).toEqual([cycle, cycle]);
    await lua.evalAsync(`task.spawn(function() x = ${attempt("a")} end) y = ${attempt("b")}`);
    expect([lua.get("x"), lua.get("y")]).toEqual([cycle, cycle]);
  });

  test("may start a task that requires it", async () => {
    const lua = withModules({ own: "task.spawn(function() seen = require('own') end) return 7" });
    await lua.evalAsync("require('own')");
    expect(lua.get("seen")).toBe(7);
  });
});

describe("steps", () => {
  const shop = { "Shop.lua": "return 'Shop'", "modules/Shop/Bag.lua": "return 'Bag'" };

  test("in a list never stop at the first", () => {
    const main = `print((require{"Shop", "Bag"}), (require{"Shop"}), (require{"Shop", "Bag"}))
      print((require{"./modules", "Shop", "Bag"}), (require("Shop", "Bag")))
      for _, first in { "table", "Array", "Shop" } do
        print(select(2, pcall(require, { first, "Nope" })):match("module '.-' not found"))
      end`;
    expect(outputOf({ ...shop, "main.lua": main }, ["main.lua"]).split("\n")).toEqual([
      "Bag\tShop\tBag",
      "Bag\tShop",
      "module 'table/Nope' not found",
      "module 'Array/Nope' not found",
      "module 'Shop/Nope' not found",
      "",
    ]);
  });

  test.each(["Shop/Bag", "Shop.Bag"])("find %s in the modules option", (name) => {
    const sources = { Shop: "return 'Shop'", [name]: "return { ... }" };
    for (const modules of [sources, (wanted) => sources[wanted]]) {
      const lua = new Lua({ modules });
      const source = `return (require("Shop")), require("Shop", "Bag")[1], (require("Shop", "ignored")),
        require{"Shop", "Bag"} == require("${name}"), (pcall(require, { "Shop", "Nope" }))`;
      expect(lua.evalAll(source)).toEqual(["Shop", name, "Shop", true, false]);
      expect(lua.eval("return require('Shop', 'Bag')[1]", { env: {} })).toBe(name);
    }
  });
});

test("the modules option serves host values, and reports what is wrong", () => {
  const lua = new Lua({ modules: { config: { size: 3 }, broken: "return +" } });
  expect(lua.eval("return require('config').size")).toBe(3);
  expect(() => lua.eval("require('broken')")).toThrow("error loading module 'broken'");
  expect(() => lua.eval("require('confg')")).toThrow("did you mean 'config'?");
  expect(() => lua.eval("require('toString')")).toThrow("no module 'toString' from the host");
});

describe("module folders", () => {
  const files = { "a/deep/One.lua": "return 1", "b/Two/init.luau": "return 2" };
  const both = "print(require('One') + require('Two'))";

  test.each([[[]], [["--sandbox"]]])("are given by --modules, with %j", (flags) => {
    expect(outputOf(files, [...flags, "--modules", "a", "--modules", "b", "-e", both])).toBe("3\n");
  });

  test("are given by moduleFolders", () => {
    const lua = new NodeLua({ moduleFolders: [path.join(folderWith(files), "a")] });
    expect(lua.evalAll("return (require('deep', 'One')), (pcall(require, 'Two'))")).toEqual([
      1,
      false,
    ]);
  });

  test("are all that a sandbox sees of the disk, and only as text", () => {
    const names = ["outside", "./outside", "../outside", "@self/outside", "link", "binary", "Near"];
    const cwd = folderWith({
      "outside.lua": "return 1",
      "modules/Near.lua": "return 1",
      "lib/Inside.lua": "return io",
      "main.lua": `package.path = "./?.lua"
        print((require("Inside")))
        for _, name in { ... } do print((pcall(require, name))) end`,
    });
    fs.symlinkSync("../outside.lua", path.join(cwd, "lib/link.lua"));
    const dump = "io.open('lib/binary.lua', 'wb'):write(string.dump(function() end)):close()";
    expect(moonwalk(["-e", dump], { cwd }).status).toBe(0);
    expect(moonwalk(["--sandbox", "--modules", "lib", "main.lua", ...names], { cwd }).stdout).toBe(
      `true\n${"false\n".repeat(names.length)}`,
    );
  });
});

describe("the search paths", () => {
  const show = ["-e", "print(package.path, package.cpath)"];
  const plain = { LUA_PATH: "lib/?.lua", LUA_CPATH: "lib/?.so" };
  const versioned = { ...plain, LUA_PATH_5_4: "new/?.lua", LUA_CPATH_5_4: "new/?.so" };

  test("come from the environment, the versioned names first", () => {
    expect(outputOf({}, show, plain)).toBe("lib/?.lua\tlib/?.so\n");
    expect(outputOf({}, show, versioned)).toBe("new/?.lua\tnew/?.so\n");
    expect(outputOf({ "lib/m.lua": "print(...)" }, ["-l", "m", "-e", ""], plain)).toBe(
      "m\tlib/m.lua\n",
    );
  });

  test("take ;; for the default, which is all that -E leaves", () => {
    const [luaPath, cPath] = outputOf({}, ["-E", ...show], versioned)
      .trim()
      .split("\t");
    expect(luaPath).toContain("./?.lua;./?/init.lua");
    expect(outputOf({}, show, { LUA_PATH: "a/?.lua;;", LUA_CPATH: ";;b/?.so" })).toBe(
      `a/?.lua;${luaPath}\t${cPath};b/?.so\n`,
    );
  });

  test("are the defaults with ignoreEnvironment", () => {
    onTestFinished(() => void vi.unstubAllEnvs());
    for (const [name, value] of Object.entries(versioned)) vi.stubEnv(name, value);
    const paths = (options) => new NodeLua(options).eval("return package.path .. package.cpath");
    expect(paths({})).toBe("new/?.luanew/?.so");
    expect(paths({ ignoreEnvironment: true })).not.toContain("new/");
  });
});

describe("a Luau module", () => {
  test.each([
    ["false", 1],
    ["nil", 3],
  ])("that returns %s gives it, and has %i runs", (value, runs) => {
    const files = {
      "modules/m.luau": `print("ran") return ${value}`,
      "main.luau": "print(require('./modules/m'), require('./modules/m'), require('m'))",
    };
    expect(outputOf(files, ["main.luau"])).toBe(
      `${"ran\n".repeat(runs)}${value}\t${value}\t${value}\n`,
    );
  });

  test("gets no arguments, and globals of its own", () => {
    const files = {
      "m.luau": "own = 1 print(select('#', ...), script) return function() return own end",
      "main.luau": "script = 1 local get = require('./m') print(own, get())",
    };
    expect(outputOf(files, ["main.luau"])).toBe("0\tnil\nnil\t1\n");
  });

  test.each(["", "return", "return 1, 2"])("may not be %j", (m) => {
    const lua = new Lua({ dialect: "luau", modules: { m } });
    expect(() => lua.eval("require('m')")).toThrow("module must return a single value");
  });

  test("sees the host's globals, and keeps its own from a call with env", () => {
    const m = "own = given return function() return own end";
    const lua = new Lua({ dialect: "luau", modules: { m } });
    lua.set("given", 1);
    lua.eval("require('m')");
    lua.eval("getfenv(require('m')).own = 2", { env: {} });
    expect(lua.evalAll("return require('m')(), own")).toEqual([1, undefined]);
  });
});

describe("a Luau path", () => {
  const luaurc = (aliases) => JSON.stringify({ aliases });
  const config = (aliases) => `return { luau = { aliases = ${aliases} } }`;
  const targets = { "outer/m.luau": "return 'outer'", "pkg/inner/m.luau": "return 'inner'" };
  const resultOf = (files, source) =>
    outputOf({ ...targets, ...files, "main.luau": source }, ["main.luau"]);

  test("in an init file starts from its folder's place", () => {
    const files = {
      ".luaurc": luaurc({ a: "./outer" }),
      "pkg/.luaurc": luaurc({ a: "./inner" }),
      "pkg/child.luau": "return require('@a/m')",
      "pkg/init.luau": `print(require("@a/m"), require("./outer/m"), require("@self/child"))
        return require("@SELF/inner/m")`,
    };
    expect(resultOf(files, "print(require('./pkg'))")).toBe("outer\touter\tinner\ninner\n");
  });

  test("follows an alias to an alias, in the same file or above", () => {
    const files = {
      ".luaurc": luaurc({ Root: "./", far: "@root/outer" }),
      "pkg/.luaurc": luaurc({ near: "@far/m", root: "./inner" }),
      "pkg/child.luau": "return require('@Near')",
    };
    expect(resultOf(files, "print(require('./pkg/child'))")).toBe("outer\n");
  });

  test("may have backslashes and empty steps", () => {
    expect(resultOf({}, String.raw`print(require(".\\outer\\m"), require("./outer//m/"))`)).toBe(
      "outer\touter\n",
    );
  });

  test("takes aliases from .config.luau, which runs apart", () => {
    const files = { ".config.luau": `leak = 1 ${config("{ a = './' .. (io or 'outer') }")}` };
    expect(resultOf(files, "print(require('@a/m'), leak)")).toBe("outer\tnil\n");
  });

  test.each([
    [{}, "@a is not a valid alias"],
    [{ ".luaurc": luaurc({ a: "@b", b: "@c/x", c: "@b" }) }, "alias cycle (@b -> @c -> @b)"],
    [{ ".luaurc": "{" }, "is not valid JSON"],
    [{ ".luaurc": "{}", ".config.luau": "return {}" }, "has both a .luaurc and a .config.luau"],
    [{ ".config.luau": "return 1" }, "must return a table"],
    [{ ".config.luau": "error('boom')" }, ".config.luau:1: boom"],
    [{ ".config.luau": "while true do end" }, "error in"],
    [{ ".luaurc": luaurc({ a: "./outer" }), "outer/m.lua": "" }, "is ambiguous"],
  ])("with %j is an error", (files, message) => {
    const output = resultOf(files, "print(pcall(require, '@a/m'))");
    expect(output).toMatch(/^false\t/);
    expect(output).toContain(message);
  });
});

describe.each(["lua", "luau", "lua54", "lua55", "lua51"])("in %s, a bundle", (dialect) => {
  const run = (files, source) => outputOf(files, ["--dialect", dialect, "-e", source]);

  test("can require the modules that it has put in package.preload", () => {
    const bundle = `package.preload.core = function() return 42 end
      package.preload.more = function() return require("core") + 1 end
      return require("more")`;
    expect(run({ "bundle.lua": bundle }, `print(require("bundle") + 0, require("core") + 0)`)).toBe(
      "43\t42\n",
    );
  });

  test("can add a searcher whose loaders are its own functions", () => {
    const bundle = `table.insert(package.searchers or package.loaders, 1, function(name)
        return function() return name:upper() end
      end)
      return require("a") .. require("b")`;
    expect(run({ "bundle.lua": bundle }, `print((require("bundle")))`)).toBe("AB\n");
  });
});
