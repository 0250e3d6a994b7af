import { describe, expect, test } from "vitest";
import { Lua, LuaError, LuaLimitError } from "../../src/embed/index.js";
import { Lua as NodeLua } from "../../src/node/index.js";
import { restore, save } from "../../src/snapshot/index.js";
import { forge, withChecksum } from "./forging.js";

function saved(source, options, Class = Lua) {
  const lua = new Class(options);
  lua.eval(source);
  return save(lua);
}

const good = saved("x = 1 string.extra = 1 math.randomseed(5) t = { ('x'):rep(1e5), print }");
const changed = (at, byte) => good.with(at, byte);

describe("bytes that cannot be restored leave the instance as it was", () => {
  test.each([
    ["empty", new Uint8Array(), "these bytes are not a snapshot"],
    ["text", new TextEncoder().encode("return 1"), "these bytes are not a snapshot"],
    ["cut", good.subarray(0, 500), "the snapshot is damaged or cut short"],
    ["damaged", changed(5000, 0), "the snapshot is damaged or cut short"],
    ["newer", changed(4, 2), "has version 2, and this release of Moonwalk reads version 1"],
    ["forged", withChecksum(good.slice(0, -1)), "the snapshot is invalid"],
    ["of Luau", saved("", { dialect: "luau" }), "the snapshot is of the dialect 'luau', not 'lua'"],
    ["with Node's libraries", saved("", {}, NodeLua), "the instance was given no"],
    ["too large", saved("t = { ('x'):rep(2e6) }"), LuaLimitError],
    ["too many", saved("t = {} for i = 1, 1e5 do t[i] = {} end"), LuaLimitError],
  ])("%s", (_, bytes, error) => {
    const lua = new Lua({ limits: { memoryBytes: 1e6 } });
    lua.eval("x = 'old' math.randomseed(1) co = coroutine.wrap(pcall) co(coroutine.yield)");
    const before = save(lua);
    expect(() => restore(lua, bytes)).toThrow(LuaError);
    expect(() => restore(lua, bytes)).toThrow(error);
    expect(save(lua)).toEqual(before);
    expect(lua.evalAll("return x, co(1)")).toEqual(["old", true, 1]);
  });
});

test("what is restored counts towards memoryBytes", () => {
  const lua = new Lua({ limits: { memoryBytes: 1e6 } });
  restore(lua, saved("s = ('x'):rep(7e5)"));
  expect(lua.usage.memoryBytes).toBeGreaterThan(7e5);
  expect(() => lua.eval("t = ('y'):rep(7e5)")).toThrow(LuaLimitError);
});

test("a state that was within memoryBytes is restored within it", () => {
  const options = { limits: { memoryBytes: 2e6 } };
  for (const item of [
    "{}",
    "{ x = i }",
    "'s' .. i",
    "function() return i end",
    "coroutine.create(print)",
    "i + 0.5",
  ]) {
    const lua = new Lua(options);
    expect(() => lua.eval(`t = {} for i = 1, 1e9 do t[i] = ${item} end`)).toThrow(LuaLimitError);
    const count = Math.floor(0.9 * lua.eval("local n = #t t = nil return n"));
    const later = new Lua(options);
    restore(later, saved(`t = {} for i = 1, ${count} do t[i] = ${item} end`));
    expect(later.eval("return #t")).toBe(count);
  }
});

test("restoring runs no script code", () => {
  const spy = `local function ran() print("ran") end
    t = setmetatable({}, { __gc = ran, __index = ran, __newindex = ran, __len = ran, __pairs = ran })
    setmetatable(_G, getmetatable(t))`;
  let output = "";
  const lua = new Lua({ stdout: (text) => (output += text) });
  lua.eval(spy);
  restore(lua, save(lua));
  expect(output).toBe("");
});

test.each([
  ["f = table.concat table = nil", "table"],
  ["f = ('').rep", "string"],
  ["f = coroutine.wrap(print) coroutine, package.loaded.coroutine = nil", "coroutine"],
])("a library that the instance lacks stays out of reach: %s", (source, missing) => {
  const libraries = ["coroutine", "package", "string", "table"];
  const lua = new Lua({ libraries: libraries.filter((name) => name !== missing) });
  expect(() => restore(lua, saved(source, { libraries }))).toThrow("the instance was given no");
});

test.each(["lua", "lua54", "lua55", "lua51", "luau"])(
  "in %s, forged bytes give a LuaError, or a state that runs within its limits",
  (dialect) => {
    const seeds = Array.from({ length: Number(process.env.FORGERIES ?? 3) }, (_, seed) => seed + 1);
    for (const seed of seeds) expect(forge(dialect, seed, 25)).toBeGreaterThan(0);
  },
);
