// What passes between the host and Lua, through the built package.
import { expect, test } from "vitest";
import { expose, Lua, multi } from "moonwalk-lua";
import { Lua as NodeLua } from "moonwalk-lua/node";

test("a bigint is an integer, a Map and a Set are tables, and a Uint8Array is a string", () => {
  const args = [2n ** 62n, new Map([[true, "yes"]]), new Set(["a", "b"]), Uint8Array.of(255)];
  const source = "local n, map, set, bytes = ... return n + 1, map[true], set, bytes .. bytes, map";
  expect(new Lua().evalAll(source, { args })).toEqual([
    2n ** 62n + 1n,
    "yes",
    ["a", "b"],
    Uint8Array.of(255, 255),
    new Map([[true, "yes"]]),
  ]);
});

test.each([
  [2n ** 63n, "does not fit in 64 bits"],
  [Symbol("s"), "a symbol cannot be passed to Lua"],
  [multi(1, 2), "can only be what a host function returns"],
])("%s is refused", (value, message) => {
  expect(() => new Lua().set("x", value)).toThrow(message);
});

test("a handle's get, set and call use the metamethods", () => {
  const handle = new Lua().eval(`return setmetatable({}, {
    __newindex = function(self, key, value) rawset(self, key, value * 2) end,
    __index = function(_, key) return key .. "?" end,
    __call = function(self, n) return self.x + n end,
  })`);
  handle.set("x", 4);
  expect([handle.get("x"), handle.get("y"), handle.call(1)]).toEqual([8, "y?", 9]);
});

test("a coroutine's handle resumes it, and iterates over what it yields", () => {
  const thread = new Lua().eval(
    "return coroutine.create(function(n) for i = 1, n do coroutine.yield(i) end end)",
  );
  expect([thread.call(3), ...thread]).toEqual([1, 2, 3]);
});

test("a function's async awaits the host's promises", async () => {
  const lua = new Lua({ globals: { later: async (n) => n + 1 } });
  expect(await lua.eval("return function(n) return later(n) * 2 end").async(2)).toBe(6);
});

test("what a host function throws is the cause of the error", () => {
  const cause = new Error("no");
  const fail = () => {
    throw cause;
  };
  expect(() => new Lua({ globals: { fail } }).eval("fail()")).toThrow(
    expect.objectContaining({ cause, line: 1 }),
  );
});

test("only the exposed fields can be set, and methods need ':'", () => {
  const counter = {
    count: 0,
    secret: 1,
    next() {
      return ++this.count;
    },
  };
  const lua = new Lua({ globals: { counter: expose(counter, ["count", "next"]) } });
  expect(lua.eval("counter.count = 5 return counter:next()")).toBe(6);
  expect(() => lua.eval("counter.secret = 2")).toThrow("cannot set field 'secret'");
  expect(() => lua.eval("counter.next = print")).toThrow("cannot set field 'next'");
  expect(() => lua.eval("counter.next()")).toThrow("must be called with ':'");
  expect(counter).toMatchObject({ count: 6, secret: 1 });
});

test("the stdout callback also gets what io.write is given", () => {
  let output = "";
  new NodeLua({ stdout: (text) => (output += text) }).eval("io.write('a', 1) print('b')");
  expect(output).toBe("a1b\n");
});

test.each([
  [{ timeMs: 20 }, "timeMs"],
  [{ memoryBytes: 1e6 }, "memoryBytes"],
])("the limit %j is named by its error", (limits, limit) => {
  expect(() => new Lua({ limits }).eval("local t while true do t = { t } end")).toThrow(
    expect.objectContaining({ limit }),
  );
});

test.each([
  ["unknown dialect 'js'", () => new Lua({ dialect: "js" })],
  ["limit 'steps' must be a number", () => new Lua({ limits: { steps: -1 } }).eval("")],
  ["'signal' must be an AbortSignal", () => new Lua().eval("", { signal: true })],
  ["'args' must be an array", () => new Lua().eval("", { args: 1 })],
  ["source must be a string or a Uint8Array", () => new Lua().eval(1)],
  ["expose takes an object and a list", () => expose({})],
])("a mistake of the host gives: %s", (message, action) => {
  expect(action).toThrow(message);
});
