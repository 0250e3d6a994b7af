// What a script hands to the host counts as its memory where it is kept, and not where it is dropped.
import { describe, expect, test } from "vitest";
import { expose, hostClass } from "../../src/embed/index.js";
import { Lua, suspends } from "./engine.js";

const limits = { memoryBytes: 4e6 };
const LIST = "local p = {} for i = 1, 300 do p[i] = {} end";

class Box {
  items = [];
  #secret;
  constructor(...args) {
    this.args = args;
  }
  static of(content) {
    return new Box(content);
  }
  add(item) {
    this.items.push(item);
  }
  async addLater(item) {
    this.items.push(item);
  }
  hide(item) {
    this.#secret = item;
    return this.#secret === undefined;
  }
  count(item) {
    return item.length;
  }
  clear() {
    this.items = [];
  }
}

const box = hostClass(Box, {
  construct: true,
  write: ["content"],
  methods: ["add", "addLater", "hide", "count", "clear"],
  statics: ["of"],
  operators: { add: (a, b) => new Box(b) },
});

function create(globals = {}) {
  return new Lua({ classes: [box], limits, globals });
}

describe.skipIf(suspends)("a host object", () => {
  test.each([
    "keep[#keep + 1] = Box.new(p)",
    "keep[#keep + 1] = Box.of(p)",
    "keep[#keep + 1] = Box.new() + p",
    "local b = Box.new() b.content = p keep[#keep + 1] = b",
    "local b = Box.new() b:hide(p) keep[#keep + 1] = b",
    "keep[1] = Box.new(keep[1], p)",
    "keep[1] = keep[1] or Box.new() keep[1]:add(p)",
    "keep[1] = keep[1] or Box.new() keep[1]:add(('x'):rep(2e4) .. i)",
    "keep[1] = keep[1] or Box.new() append(keep[1], p)",
    "local s = ('x'):rep(2e4) .. i keep[i] = Box.new(function() return s end)",
    "keep[#keep + 1] = remember(p)",
    "keep[#keep + 1] = opaque(p)",
    "shelf:add(p)",
  ])("counts with what it keeps: %s", (statement) => {
    const lua = create({
      append: (target, item) => target.add(item),
      remember: (value) => () => value,
      opaque: (value) => new WeakRef(value),
      shelf: expose(new Box(), ["add"]),
    });
    const source = `${LIST} keep = keep or {} for i = 1, 1000 do ${statement} end`;
    expect(() => lua.eval(source)).toThrow("memory limit exceeded");
    expect(lua.usage.memoryBytes).toBeGreaterThan(limits.memoryBytes / 2);
  });

  test("counts what an asynchronous method keeps", async () => {
    const source = `${LIST} local b = Box.new() for i = 1, 1000 do b:addLater(p) end`;
    await expect(create().evalAsync(source)).rejects.toThrow("memory limit exceeded");
  });

  test.each([
    "Box.new(p)",
    "one:count(p)",
    "one.content = p",
    "one:add(p) one:clear()",
    "one = Box.new() + p",
    "large:count(p)",
  ])("does not count what is dropped: %s", (statement) => {
    const large = new Box(Array.from({ length: 1e5 }, (_, index) => ({ index })));
    const lua = create({ large });
    expect(lua.eval(`${LIST} one = Box.new() for i = 1, 1000 do ${statement} end return 1`)).toBe(
      1,
    );
  });

  test("stops counting when the script lets go of it", () => {
    const lua = create();
    lua.eval(`${LIST} keep = {} for i = 1, 100 do keep[i] = Box.new(p) end`);
    expect(lua.usage.memoryBytes).toBeGreaterThan(2e6);
    lua.eval("keep = nil");
    expect(lua.usage.memoryBytes).toBeLessThan(1e5);
  });
});

describe.skipIf(suspends)("a handle that a host function is given", () => {
  const stored = [];
  const globals = {
    each: (callback) => callback(),
    read: (handle) => handle.get("x"),
    ignore() {},
    store: (value) => void stored.push(value),
  };

  test.each([
    "each(function() end)",
    "local s = ('x'):rep(2000) .. i each(function() return s end)",
    "read(setmetatable({ x = i }, {}))",
    "ignore(function() end)",
    "ignore(coroutine.create(print))",
    "W = W or setmetatable({}, { __mode = 'k' }) each(function() end)",
  ])("does not add up: %s", (statement) => {
    expect(create(globals).eval(`for i = 1, 20000 do ${statement} end return 1`)).toBe(1);
  });

  test("counts until the call ends if it is large and unused", () => {
    const source =
      "for i = 1, 1000 do local s = ('x'):rep(2e4) .. i store(function() return s end) end";
    expect(() => create(globals).eval(source)).toThrow("memory limit exceeded");
  });

  test("keeps its value from being finalized, even once it has been used", () => {
    const lua = create({ use: (handle) => void stored.push(handle, handle.get("x")) });
    const source = `use(setmetatable({}, { __gc = function() finalized = true end }))
      collectgarbage() return finalized`;
    expect(lua.eval(source)).toBe(undefined);
  });
});

describe("with json, a table counts wherever it occurs", () => {
  const doubling = "local t = {} for i = 1, 60 do t = { t, t } end";
  const lua = new Lua({ json: true, limits, globals: { write: JSON.stringify } });

  test.each([
    `${doubling} return t`,
    `${doubling} write(t)`,
    `${doubling} error(t)`,
    "return table.create(1000, ('x'):rep(1e5))",
  ])("%s", (source) => {
    expect(() => lua.eval(source)).toThrow("memory limit exceeded");
  });

  test("and passes if that fits", () => {
    expect(lua.eval("local t = { 1 } return { t, t }")).toEqual([[1], [1]]);
  });
});
