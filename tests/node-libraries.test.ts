/** `libraries` in `moonwalk-lua/node`: nothing is there of a library that was left out. */
import { Lua as SandboxedLua } from "moonwalk-lua";
import { Lua } from "moonwalk-lua/node";
import { describe, expect, test } from "vitest";

const GLOBALS = ["io", "os", "debug", "string", "package", "require", "dofile", "loadfile"];

describe.each(["lua", "lua51", "lua54", "lua55", "luau"])("%s", (dialect) => {
  const evaluate = (libraries, source) => new Lua({ dialect, libraries }).evalAll(source);

  test.each([
    [undefined, GLOBALS],
    [[], []],
    [["string"], ["string"]],
    [["os"], ["os"]],
    [["debug"], ["debug"]],
    [["io"], ["io", "dofile", "loadfile"]],
    [["package"], ["package", "require", "dofile", "loadfile"]],
  ])("%j gives only its own globals", (libraries, expected) => {
    const isThere = evaluate(libraries, `return ${GLOBALS.map((name) => `${name} ~= nil`)}`);
    expect(GLOBALS.filter((_, index) => isThere[index])).toEqual(expected);
  });

  test.each(["io", "os", "debug", "string"])("%s is whole when it is named", (name) => {
    const source = `local t = {} for key in pairs(${name}) do t[#t + 1] = key end return t`;
    expect(evaluate([name], source)[0].sort()).toEqual(evaluate(undefined, source)[0].sort());
  });

  test.each([
    [[], ["cjson"]],
    [["io"], ["cjson", "io", "lfs", "term.core"]],
    [["os"], ["cjson", "os", "system.core"]],
  ])("with %j, require finds only %j", (libraries, expected) => {
    const names = ["cjson", "debug", "io", "lfs", "os", "string", "system.core", "term.core"];
    const finds = (name) =>
      evaluate(["package", ...libraries], `return pcall(require, "${name}")`)[0];
    expect(names.filter(finds)).toEqual(expected);
  });

  test("a global of the host's may have the name of a library that was left out", () => {
    const lua = new Lua({ dialect, libraries: [], globals: { debug: true, io: 1, loadfile: 2 } });
    expect(lua.evalAll("return debug, io, loadfile")).toEqual([true, 1, 2]);
  });
});

test.each(["io", "debug"])("the main entry says where %s is", (name) => {
  expect(() => new SandboxedLua({ libraries: [name] })).toThrow(
    `unknown library '${name}'; for its safe part write ${name}: true, and for all of it import { Lua } from "moonwalk-lua/node"`,
  );
});

test.each([SandboxedLua, Lua])("bad libraries get a clear error", (Entry) => {
  expect(() => new Entry({ libraries: ["net"] })).toThrow("unknown library 'net'");
  for (const libraries of ["io", 5, null, new Set(["os"])])
    expect(() => new Entry({ libraries })).toThrow("'libraries' must be an array of names");
  expect(() => new Entry(null)).toThrow("the options of new Lua must be an object");
});
