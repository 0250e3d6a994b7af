import { describe, expect, test } from "vitest";
import { expose, hostClass, Lua, LuaError, multi } from "moonwalk-lua";

class Vec {
  static made = 0;
  static secretStatic = 1;
  secret = "hidden";
  constructor(x, y) {
    Object.assign(this, { x, y });
    Vec.made++;
  }
  static zero() {
    return new this(0, 0);
  }
  static self() {
    return this;
  }
  get broken() {
    throw new Error("no getter");
  }
  scale(k) {
    return new Vec(this.x * k, this.y * k);
  }
  same() {
    return this;
  }
  async later() {
    return [this];
  }
  unlisted() {}
}
class Point extends Vec {
  label = "p";
}
class Named extends Point {}

const VEC = hostClass(Vec, {
  construct: true,
  read: ["y", "broken"],
  write: ["x"],
  methods: ["scale", "same", "later"],
  statics: ["zero", "made", "self"],
  operators: {
    add: (a, b) => new Vec(a.x + b.x, a.y + b.y),
    mul: (a, b) => (typeof a === "number" ? b.scale(a) : a.scale(b)),
    eq: (a, b) => a.x === b.x && a.y === b.y,
    lt: (a, b) => a.x < b.x,
    unm: (...args) => args.length,
    len: () => 2,
    concat: (a, b) => `${a.x ?? a}${b.x ?? b}`,
    call: (v, k) => multi(v.x, k),
    tostring: (v) => `(${v.x}, ${v.y})`,
    pairs: (v) => Object.entries({ x: v.x, y: v.y }),
    close: (v, error) => void (v.x = error ?? -1),
  },
});
const POINT = hostClass(Point, { read: ["label"] });

describe.each(["lua", "luau"])("in %s", (dialect) => {
  const create = (globals) => new Lua({ dialect, classes: [VEC, POINT], globals });
  const failure = (source, globals) =>
    create(globals).evalAll(`return pcall(function() ${source} end)`)[1];

  test.each([
    ["Vec.new(1, 2).y, Vec:new(3, 4).x, Vec.zero().x, Vec:zero().y", [2, 3, 0, 0]],
    [
      "v:scale(2).y, type(v), typeof(v), typeof(p), tostring(p)",
      [4, "userdata", "Vec", "Point", "(5, 6)"],
    ],
    ["(v + v).x, (2 * v).y, (v * 3).y, -v, #v, v .. '!', v(7)", [2, 4, 6, 1, 2, "1!", 1, 7]],
    [
      "v == Vec.new(1, 2), v == p, p == Vec.new(5, 6), v < p, v == date",
      [true, false, true, true, false],
    ],
    ["rawequal(v:same(), v), rawequal(box.inner[1], v), Vec.self() == Vec", [true, true, true]],
    [
      "p.label, p:scale(2).x, named.label, typeof(named), v.label",
      ["p", 10, "p", "Point", undefined],
    ],
    [
      "v.secret, v.unlisted, v.constructor, v.__proto__, v[1], getmetatable(v)",
      [...Array(5).fill(undefined), false],
    ],
    [
      "Vec.secretStatic, Vec.prototype, Vec.name, Point, getmetatable(Vec)",
      [...Array(4).fill(undefined), false],
    ],
  ])("%s", (expressions, results) => {
    const v = new Vec(1, 2);
    const globals = {
      v,
      p: new Point(5, 6),
      named: new Named(),
      box: { inner: [v] },
      date: new Date(),
    };
    expect(create(globals).evalAll(`return ${expressions}`)).toEqual(results);
  });

  test("properties are live, and an object comes back as itself", async () => {
    const v = new Vec(1, 2);
    const lua = create({ v });
    expect(await lua.evalAsync("v.x += 4 return v:later()[1]", { env: {} })).toBe(v);
    expect([v.x, lua.eval("return Vec.made"), lua.get("Vec")]).toEqual([5, Vec.made, Vec]);
  });

  test("it can be iterated", () => {
    const source = "local s = '' for k, n in Vec.new(1, 2) do s ..= k .. n end return s";
    expect(create().eval(source)).toBe("x1y2");
  });

  test.each([
    ["v.y = 1", "cannot set field 'y' of Vec"],
    ["v.secret = 1", "cannot set field 'secret' of Vec"],
    ["v.scale = 1", "cannot set field 'scale' of Vec"],
    ["v.scale(2)", "method 'scale' must be called on a Vec, with ':'"],
    ["v.scale(date, 2)", "must be called on a Vec"],
    ["return v.broken", "no getter"],
    ["return v - v", "Vec"],
    ["Vec.made = 1", "readonly"],
  ])("%s is an error", (source, message) => {
    expect(failure(source, { v: new Vec(1, 2), date: new Date() })).toContain(message);
  });

  test("a thrown instance shows only its listed members, and any other only its message", () => {
    const raise = (value) => () => {
      throw value;
    };
    const globals = {
      listed: raise(new Vec(1, 2)),
      other: raise(Object.assign(new Error("told"), { secret: 1 })),
      data: raise({ code: 404, inner: new Vec(3, 4), date: new Date() }),
    };
    const source = `local function caught(f) return (select(2, pcall(f))) end
      local v, d = caught(listed), caught(data)
      return v.y, v.secret, caught(other), d.code, d.inner.secret, type(d.date)`;
    expect(create(globals).evalAll(source)).toEqual([
      2,
      undefined,
      "told",
      404,
      undefined,
      "userdata",
    ]);
  });
});

test("pairs, close, index, newindex and gc", () => {
  const log = [];
  const operators = {
    index: (map, key) => map.get(key),
    newindex: (map, key, value) => map.set(key, value),
    pairs: (map) => map,
    gc: () => log.push("gc"),
    close: (_, error) => log.push(error),
  };
  const lua = new Lua({
    classes: [hostClass(Map, { construct: true, read: ["size"], operators })],
  });
  const source = `pcall(function() local m <close> = Map.new() m.a = 1
      for k, v in pairs(m) do seen = k .. v .. m.a .. m.size end error("why", 0) end)
    collectgarbage() return seen`;
  expect([lua.eval(source), log]).toEqual(["a111", ["why", "gc"]]);
});

test("it serves for Date and URL", () => {
  const classes = [
    hostClass(Date, { construct: true, methods: ["toISOString"], statics: ["UTC"] }),
    hostClass(URL, {
      name: "Url",
      construct: (text) => new URL(text, "file:///"),
      write: ["pathname"],
      read: ["href"],
    }),
  ];
  const source = `local u = Url.new("a") u.pathname = "b"
    return Date.new(Date.UTC(2000, 0)):toISOString(), u.href, tostring(u):match("^%a+")`;
  expect(new Lua({ classes }).evalAll(source)).toEqual([
    "2000-01-01T00:00:00.000Z",
    "file:///b",
    "Url",
  ]);
});

test("instances count as memory", () => {
  const lua = new Lua({ classes: [VEC], limits: { memoryBytes: 1e6, steps: 1e5 } });
  expect(() => lua.eval("local t = {} while true do t[#t + 1] = Vec.new() end")).toThrow(
    "memory limit",
  );
});

test.each([
  [() => hostClass({}), "takes a class"],
  [() => hostClass(Vec, { method: [] }), "did you mean 'methods'?"],
  [() => hostClass(Vec, { read: "x" }), "must be a list of names"],
  [() => hostClass(Vec, { operators: { __add() {} } }), "did you mean 'add'?"],
  [() => hostClass(Vec, { operators: { add: 1 } }), "must be a function"],
  [() => hostClass(Vec, { operators: null }), "must be an object of functions"],
  [() => hostClass(Vec, { construct: "no" }), "must be true, false, a function or { params }"],
  [
    () => new Lua({ classes: [VEC, hostClass(URL, { name: "Vec", construct: true })] }),
    "two classes are named Vec",
  ],
  [() => new Lua({ classes: [Vec] }), "what hostClass gives"],
  [() => new Lua({ classes: [VEC, VEC] }), "listed twice"],
])("a mistake in describing a class is a LuaError (%#)", (action, message) => {
  expect(action).toThrow(LuaError);
  expect(action).toThrow(message);
});

test("an exposed object's this is the exposed value again", async () => {
  const builder = {
    secret: 1,
    add() {
      return this;
    },
    async wrapped() {
      return { inner: this };
    },
  };
  const lua = new Lua({ globals: { b: expose(builder, ["add", "wrapped"]) } });
  expect(await lua.evalAllAsync("return b:add():add() == b, b:wrapped().inner == b")).toEqual([
    true,
    true,
  ]);
});

test.each([
  "select(2, pcall(o.raise, o))",
  "select(2, pcall(o.reject, o)).inner",
  "o:visit(function(inner) return { inner } end)[1]",
  "identity(o)",
  "Vec.new(o).x",
])("an exposed object is not copied whole by %s", async (expression) => {
  const object = {
    secret: 1,
    raise() {
      throw this;
    },
    async reject() {
      throw { inner: this };
    },
    visit(visitor) {
      return visitor(this);
    },
  };
  const globals = { o: expose(object, ["raise", "reject", "visit"]), identity: (value) => value };
  const lua = new Lua({ classes: [VEC], globals });
  expect(await lua.evalAsync(`return ${expression} == o`)).toBe(true);
  expect(lua.eval("return whole.secret", { env: { whole: object } })).toBe(1);
});

test("a listed error that no script catches tells its message", () => {
  class Refusal extends Error {}
  const refuse = () => {
    throw new Refusal("sold out");
  };
  const lua = new Lua({
    classes: [hostClass(Refusal, { read: ["message"] })],
    globals: { refuse },
  });
  expect(() => lua.eval("refuse()")).toThrow("Refusal: sold out");
});
