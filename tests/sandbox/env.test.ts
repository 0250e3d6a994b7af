import { expect, test } from "vitest";
import { Lua } from "./engine.js";

const SHARED = `
  config = { list = { 1, 2 }, name = "shared" }
  sealed = table.freeze({ inner = {} })
  bytes = buffer and buffer.create(1)
  local count = 0
  function counter() count += 1 return count end
  function remember(value) remembered = value end
  weak = setmetatable({ config }, { __mode = "v" })`;
const STATE = `return require("inspect")({
  config, sealed, bytes and buffer.readu8(bytes, 0), counter(), remembered, leak, weak, getmetatable(config),
  table.isfrozen(config), ("a"):upper(), package.loaded.leak, getmetatable("").leak })`;

function prepared(options) {
  const lua = new Lua({ stderr() {}, ...options });
  lua.eval(SHARED);
  return lua;
}

const CHANGES = [
  "leak = 1 _G.leak = 2",
  "config.name = 1 config.list[1] = nil config.list[3] = 3 config[1] = 1",
  "rawset(config, 'name', 1) table.clear(config.list)",
  "setmetatable(config, {}) table.freeze(config)",
  "sealed.inner.leak = 1",
  "counter() remember(1)",
  "string.upper = nil getmetatable('').leak = 1",
  "package.loaded.leak = 1 require('_G').leak = 1 package.loaded._G.leak = 1",
  "weak[1], weak[2], config = nil, {}, nil collectgarbage()",
  "(load or loadstring)('leak = 1')()",
  "error(setmetatable({}, { __tostring = function() (load or loadstring)('leak = 1')() return '' end }))",
  "setmetatable({}, { __gc = function() load('leak = 1')() config.name = 1 end })",
  "task.defer(remember, 1)",
  "config.name = 1 while true do end",
  "buffer.writeu8(bytes, 0, 1)",
  "buffer.fill(bytes, 0, 1) getfenv(counter).leak = 1 setfenv(counter, {})",
];

test.each(["lua", "luau"].flatMap((dialect) => CHANGES.map((source) => [dialect, source])))(
  "in %s, the next call sees nothing of %s",
  (dialect, source) => {
    const lua = prepared({ dialect });
    try {
      lua.eval(source, { env: {}, limits: { steps: 1e5 } });
    } catch {
      // How the call ends makes no difference.
    }
    lua.eval("collectgarbage()");
    expect(lua.eval(STATE)).toBe(prepared({ dialect }).eval(STATE));
  },
);

test("a call sees its own changes, also through shared functions", () => {
  const lua = prepared();
  lua.eval("function name() return config.name end function get() return config end");
  const source = "config.name = 'own' counter() return name(), get() == config, counter()";
  expect(lua.evalAll(source, { env: {} })).toEqual(["own", true, 2]);
});

test("overlapping calls, and the host in between, each see their own", async () => {
  const lua = prepared({ globals: { pause: async () => {}, peek: () => lua.get("config").name } });
  const source = "config.name = name pause() return config.name, peek(), counter()";
  const calls = ["a", "b"].map((name) => lua.evalAllAsync(source, { env: { name } }));
  expect(lua.eval("return config.name")).toBe("shared");
  expect(await Promise.all(calls)).toEqual([
    ["a", "shared", 1],
    ["b", "shared", 1],
  ]);
});

test("what the host sets during a call with env is shared", () => {
  const lua = new Lua();
  lua.eval("assign() _G.x = 2", { env: { assign: () => lua.set("x", 1) } });
  expect(lua.get("x")).toBe(1);
});

test("a function from a call keeps that call's globals and changes", () => {
  const lua = prepared();
  const source = "config.name = name return function() return config.name .. counter() end";
  const [a, b] = ["a", "b"].map((name) => lua.eval(source, { env: { name } }));
  expect([a(), a(), b(), lua.eval("return counter()")]).toEqual(["a1", "a2", "b1", 1]);
});

test("a shared coroutine cannot be run", () => {
  const lua = new Lua();
  lua.eval("co = coroutine.create(print) step = coroutine.wrap(print)");
  for (const source of ["coroutine.resume(co)", "coroutine.close(co)", "step()", "task.spawn(co)"])
    expect(() => lua.eval(source, { env: {} })).toThrow("a shared coroutine");
  expect(lua.eval("return coroutine.status(co)")).toBe("suspended");
});

test.each(["user", "_G.user", "_ENV.user", "require('_G').user", "load('return user')()"])(
  "null hides a shared global from %s",
  (expression) => {
    const lua = new Lua({ globals: { user: "admin" } });
    expect(lua.eval(`return ${expression}`, { env: { user: null } })).toBeUndefined();
    expect(lua.eval(`return ${expression}`, { env: {} })).toBe("admin");
  },
);

test("the globals of a call are an ordinary table", () => {
  const source = `local meta, seen = getmetatable(_G), false
    setmetatable(_G, {}) for name in pairs(_G) do seen = seen or name == "print" end
    return meta, type(print), seen, rawget(_G, "x"), _G._G == _ENV`;
  expect(new Lua().evalAll(source, { env: { x: 1 } })).toEqual([
    undefined,
    "function",
    true,
    1,
    true,
  ]);
});

test("what a call leaves behind costs the next nothing", () => {
  const lua = new Lua({ limits: { steps: 1e6, memoryBytes: 4e6 } });
  const next = () => [lua.eval("for i = 1, 1e5 do local _ = {} end"), lua.usage.steps];
  const alone = next();
  const kept = lua.eval(
    `local mt = {} function mt.__gc(self) setmetatable(self, mt) while true do end end
     setmetatable({}, mt) local s = ("x"):rep(3.5e6) return function() return #s end`,
    { env: {} },
  );
  expect([next(), lua.eval("return #('x'):rep(3.5e6)"), kept()]).toEqual([alone, 3.5e6, 3.5e6]);
});

test("reading a little of a large shared table copies nothing", () => {
  const lua = new Lua();
  lua.eval("prices = {} for i = 1, 5e4 do prices['item' .. i] = { cost = i } end");
  const shared = lua.usage.memoryBytes;
  const env = { used: () => lua.usage.memoryBytes };
  expect(lua.eval("prices.item7.cost += 1 return used()", { env }) - shared).toBeLessThan(10_000);
  expect(lua.usage.steps).toBe(3);
  lua.eval("prices.item7 = nil", { env });
  expect(lua.usage.steps).toBeGreaterThan(1000);
});
