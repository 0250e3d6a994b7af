import vm from "node:vm";
import { describe, expect, test } from "vitest";
import { Lua, multi } from "moonwalk-lua";

describe("ref", () => {
  const prepared = () => {
    const lua = new Lua();
    lua.eval(`t = { 10, 20, inner = { n = 1 }, object = setmetatable({ a = 1 }, { __len = function() return 7 end }) }
      proxy = setmetatable({}, { __pairs = function() return ipairs({ "p" }) end }) n = 1`);
    return lua;
  };

  test("is live, where get is a copy", () => {
    const lua = prepared();
    const t = lua.ref("t");
    t.ref("inner").set("n", 2);
    t.get("inner").n = 3;
    lua.eval("t[3] = 30");
    expect([lua.eval("return t.inner.n"), t.length, t.ref("object").length]).toEqual([2, 3, 7]);
    expect([lua.ref("t") === t, lua.eval("return ... == t", { args: [t] })]).toEqual([true, true]);
  });

  test("can be iterated and copied", () => {
    const lua = prepared();
    const t = lua.ref("t");
    expect([...t].slice(0, 3)).toEqual([
      [1, 10],
      [2, 20],
      ["inner", { n: 1 }],
    ]);
    expect([...lua.ref("proxy")]).toEqual([[1, "p"]]);
    expect(t.toJS().get("object")).toEqual({ a: 1 });
  });

  test("gives undefined for nil, and refuses what is no table", () => {
    const lua = prepared();
    expect([lua.ref("none"), lua.ref("t").ref("none")]).toEqual([undefined, undefined]);
    expect(() => lua.ref("n")).toThrow("ref expected a table, got number");
  });

  test("a coroutine's handle has a status", () => {
    const co = new Lua().eval("return coroutine.create(coroutine.yield)");
    expect([co.status, co.call(1), co.status, co.call(), co.status]).toEqual([
      "suspended",
      1,
      "suspended",
      undefined,
      "dead",
    ]);
  });
});

describe("a scope", () => {
  test("lasts, and is apart from the others", async () => {
    const lua = new Lua({ globals: { shared: { n: 0 }, user: "admin" } });
    const [a, b] = [lua.scope({ step: 1, user: null }), lua.scope({ step: 10 })];
    const source = "shared.n += step total = (total or 0) + step config = { user }";
    for (const scope of [a, a, b]) await scope.compile(source).runAsync();
    expect(
      [a, b, lua].map((scope) => [scope.get("total"), scope.get("shared").n, scope.get("user")]),
    ).toEqual([
      [2, 2, undefined],
      [10, 10, "admin"],
      [undefined, 0, "admin"],
    ]);
    a.ref("shared").set("n", 5);
    expect([a.eval("return shared.n"), lua.ref("shared").get("n")]).toEqual([5, 0]);
  });

  test.each(["", "_G.mine = 1"])("sees later shared globals, after %j too", (source) => {
    const lua = new Lua({ globals: { level: { n: 1 }, own: 1, gone: 1 } });
    const scope = lua.scope();
    scope.eval(`${source} own = level.n + 1`);
    lua.set("level", { n: 5 });
    lua.eval("own, added, gone = 3, 4, nil");
    expect(scope.evalAll("return level.n, own, added, gone")).toEqual([5, 2, 4, undefined]);
  });

  test("takes its globals from a Map, as env does", () => {
    expect(new Lua().scope(new Map([["n", 1]])).get("n")).toBe(1);
  });

  test("takes an env of its own", () => {
    const lua = new Lua({ globals: { shared: { n: 0 } } });
    const scope = lua.scope({ own: { n: 0 } });
    scope.eval("shared.n = 1");
    const source = "shared.n += k own.n += k return shared.n, _G.own.n";
    expect(scope.evalAll(source, { env: { k: 5 } })).toEqual([6, 5]);
    expect([scope.evalAll("return shared.n, own.n"), lua.eval("return shared.n")]).toEqual([
      [1, 0],
      0,
    ]);
  });

  test("has its own limits, usage and finalizers", () => {
    const lua = new Lua({ limits: { memoryBytes: 4e6 } });
    const [a, b] = [lua.scope({}, { limits: { steps: 1e5 } }), lua.scope()];
    for (const scope of [a, b])
      scope.eval("big = ('x'):rep(3e6) function spin(n) for i = 1, n do end end");
    expect(() => a.get("spin")(2e5)).toThrow("step limit");
    b.get("spin")(2e5);
    expect([a, b, lua].map(({ usage }) => Math.round(usage.memoryBytes / 1e6))).toEqual([3, 3, 0]);
    expect([a.usage.steps < 1.1e5, b.usage.steps]).toEqual([true, 200_001]);
    expect(() => b.eval("more = ('y'):rep(2e6)")).toThrow("memory limit");
    a.eval("setmetatable({}, { __gc = function() finalized = true end })");
    b.eval("collectgarbage()");
    expect([a.get("finalized"), a.eval("collectgarbage() return finalized")]).toEqual([
      undefined,
      true,
    ]);
  });
});

test("functions and scripts give all their results", async () => {
  const lua = new Lua();
  const swap = lua.eval("return function(a, b) return b, a end");
  const script = lua.compile("return ..., 2");
  expect([swap.all(1, 2), await swap.allAsync(1, 2)]).toEqual([
    [2, 1],
    [2, 1],
  ]);
  expect([script.runAll({ args: [1] }), await script.runAllAsync()]).toEqual([
    [1, 2],
    [undefined, 2],
  ]);
});

test("undefined is one nil, and multi() is none", () => {
  const lua = new Lua({ globals: { one() {}, none: () => multi() } });
  expect(lua.evalAll("return select('#', one()), select('#', none())")).toEqual([1, 0]);
});

test("one table is one object, among results and among arguments", () => {
  const lua = new Lua({ globals: { same: Object.is } });
  const [a, b, isSame] = lua.evalAll("local x = {} return x, x, same(x, x)");
  expect([a === b, isSame]).toEqual([true, true]);
});

test("collections and errors from another realm convert", () => {
  const args = vm.runInNewContext(
    "[new Map([['k', 1]]), new Set([2]), Uint8Array.of(65), () => { throw new Error('far') }]",
  );
  const source = new TextEncoder().encode("local m, s, b, f = ... return m.k, s[1], b, pcall(f)");
  const foreignSource = vm.runInNewContext("Uint8Array.from(source)", { source });
  expect(new Lua().evalAll(foreignSource, { args })).toEqual([1, 2, "A", false, "far"]);
});

test.each([404, false, [1], { code: 1 }])("a script catches %j as it was thrown", (thrown) => {
  const fail = () => {
    throw thrown;
  };
  expect(new Lua({ globals: { fail } }).evalAll("return pcall(fail)")).toEqual([false, thrown]);
});
