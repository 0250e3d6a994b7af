import { expose, hostClass, hostFunction, Lua, LuaError, parse } from "moonwalk-lua";
import { check, definitions } from "moonwalk-lua/tools";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { folderWith, moonwalk } from "../helpers.js";

class Vec {
  static zero() {}
  scale() {}
}

function shop() {
  const rateFor = hostFunction(
    {
      params: { country: "string", weight: "number?" },
      returns: "number",
      description: "The rate for a parcel.",
    },
    () => 1,
  );
  const order = z.object({
    items: z.array(z.number()),
    speed: z.enum(["slow", "fast"]).optional(),
  });
  const vec = hostClass(Vec, {
    description: "A point.",
    construct: { params: { x: "number" } },
    write: { x: "number" },
    methods: { scale: { params: { factor: "number" }, returns: Vec } },
    statics: { zero: { returns: Vec } },
    operators: { mul: hostFunction({ params: { v: Vec, by: "number" }, returns: Vec }, () => {}) },
  });
  return new Lua({
    classes: [vec],
    globals: {
      shop: {
        rateFor,
        place: hostFunction({ params: { order } }, () => {}),
        key: "s3cret",
        sizes: [1, 2],
      },
      origin: new Vec(),
      till: expose({ total: 1, open: hostFunction({ params: { pin: "integer" } }, () => {}) }, [
        "total",
        "open",
      ]),
    },
  });
}

describe("check", () => {
  const messages = (source, options) =>
    check(source, { lua: shop(), ...options }).map(({ message }) => message);

  test("finds what the command does", () => {
    const source = "type B = { a: number }\nlocal é = 1";
    for (const text of [source, "local s = 'é😀' pirnt(io, arg) ::a:: local b <const> = 1 b = 2"]) {
      const cwd = folderWith({ "a.lua": text });
      const expected = JSON.parse(moonwalk(["check", "--format", "json", "a.lua"], { cwd }).stdout);
      expect(expected).not.toEqual([]);
      expect(check(text).map(({ span: _, ...finding }) => ({ file: "a.lua", ...finding }))).toEqual(
        expected,
      );
    }
  });

  test("gives spans in the JavaScript string", () => {
    const source = "\ufefflocal s = '😀' pirnt(s)\nshop.rateFor(1 , 'é') shop.plaec()";
    const culprits = check(source, { lua: shop() }).map(({ span }) =>
      source.slice(span.start, span.end),
    );
    expect(culprits).toEqual(["pirnt", "1", "'é'", "plaec"]);
  });

  test.each([
    ["io.write()", "unknown global 'io'"],
    ["shop.ratefor('NZ')", "unknown member 'ratefor'; did you mean 'rateFor'?"],
    ["return shop.siezs", "unknown member 'siezs'; did you mean 'sizes'?"],
    ["return string.uper('a')", "unknown member 'uper'; did you mean 'upper'?"],
    ["return origin.y", "unknown member 'y'"],
    ["local v = Vec.zero():scale(2) v:scael(1)", "unknown member 'scael'; did you mean 'scale'?"],
    ["till:shut()", "unknown member 'shut'"],
    ["shop.rateFor()", "bad argument #1 to 'rateFor' (string expected, got no value)"],
    ["local f = shop.rateFor f('NZ', '2')", "bad argument #2 to 'f' (number expected, got string)"],
    ["shop.rateFor({ x })", "bad argument #1 to 'rateFor' (string expected, got table)"],
    ["origin:scale(nil)", "bad argument #1 to 'scale' (number expected, got nil)"],
    ["Vec:new(function() end)", "bad argument #1 to 'new' (number expected, got function)"],
    ["till:open(-1.5)", "bad argument #1 to 'open' (number has no integer representation)"],
    [
      "shop.place({ items = { 1, 'x' } })",
      expect.stringMatching(/^bad argument #1 to 'place' \(items\[2\]: /),
    ],
  ])("knows the instance: %s", (source, message) => {
    expect(messages(source, { globals: ["x"] })).toEqual([message]);
  });

  test.each([
    "shop.rateFor(...) shop.rateFor(tostring(1)) shop.rateFor(`{1}`, 2, 3)",
    "local shop = {} shop.other() shop.rateFor()",
    "shop = {} shop.rateFor()",
    "function string.trim() end return string.trim()",
    "local f = shop.rateFor f = print f()",
    "return shop.discount, table.unpack or unpack, math.tointeger2 and 1",
    "shop.place({ items = {} }) shop.place({ items = { tonumber('1') } })",
    "return _G.anything()",
  ])("finds nothing in: %s", (source) => {
    expect(messages(source)).toEqual([]);
  });

  test("knows a scope's globals, a prelude's, and those that it is given", () => {
    const lua = shop();
    const scope = lua.scope({ user: {}, shop: null });
    const options = {
      lua: scope,
      prelude: lua.compile("function helper() end"),
      globals: { order: 1 },
    };
    expect(messages("return user, helper, order, origin, shop", options)).toEqual([
      "unknown global 'shop'",
    ]);
  });

  test("takes its dialect from the instance, or else from the name", () => {
    expect(check("x += 1", { lua: new Lua({ dialect: "lua54" }) })[0].severity).toBe("error");
    expect(
      [check("return vector"), check("return vector", { name: "a.luau" })].map(
        ({ length }) => length,
      ),
    ).toEqual([1, 0]);
  });

  test.each([[5], ["", { lua: {} }], ["", { globals: "a" }], ["", { prelude: "a" }]])(
    "refuses %j %j",
    (...args) => {
      expect(() => check(...args)).toThrow(LuaError);
    },
  );
});

describe("definitions", () => {
  test("has the host's globals, functions and classes, and none of its data", () => {
    const text = definitions(shop());
    expect(text).toMatch(/^---@meta\n/);
    expect(text).toContain(`--- The rate for a parcel.
---@param country string
---@param weight? number
---@return number
function shop.rateFor(country, weight) end`);
    expect(text).toContain('---@param order { items: number[], speed?: "slow"|"fast" }');
    expect(text).toContain(
      "--- A point.\n---@class Vec\n---@field x number\n---@operator mul(number): Vec\nVec = {}",
    );
    expect(text).toContain(
      "---@param factor number\n---@return Vec\nfunction Vec:scale(factor) end",
    );
    expect(text).toContain("---@return Vec\nfunction Vec.new(x) end");
    expect(text).toContain("---@type Vec\norigin = nil");
    expect(text).toContain("---@type number[]\nshop.sizes = nil");
    expect(text).toContain("function till:open(pin) end");
    expect(text).not.toContain("s3cret");
  });

  test("is Lua, whatever the names and descriptions hold", () => {
    const description = "a\nos.exit()\r@class X\u2028]] --[[\n| b";
    const odd = hostFunction({ params: { end: "any" }, description }, () => {});
    const cyclic = { "a b": odd, 'x"\n': 1 };
    cyclic.self = cyclic;
    const lua = new Lua({
      libraries: [],
      classes: [hostClass(Vec, { name: "a\nb", statics: ["zero"] })],
      globals: { "é!": cyclic, odd },
    });
    const text = definitions(lua);
    expect(
      parse(text, { dialect: "lua54" }).body.filter(({ kind }) => kind === "CallStatement"),
    ).toEqual([]);
    expect(text).toContain("--- a\n--- os.exit()\n--- \\@class X\n--- ]] --[[\n--- \\| b\n");
  });

  test.each(["lua", "luau"])("describes all that %s adds to Lua 5.4", (dialect) => {
    const paths = (lua) =>
      lua.eval(`local all = {}
        for name, value in next, _G do
          if type(value) ~= "table" then all[#all + 1] = name
          elseif name ~= "_G" and name ~= "package" then for key in next, value do all[#all + 1] = name .. "." .. key end end
        end
        return all`);
    const standard = [...paths(new Lua({ dialect: "lua54" })), "debug.traceback"];
    const lua = new Lua({ dialect, json: true });
    const described = [...definitions(lua).matchAll(/^(?:function )?([\w.]+)(?:\(| = nil)/gm)].map(
      (match) => match[1],
    );
    expect(described.sort()).toEqual(
      paths(lua)
        .filter((path) => !standard.includes(path))
        .sort(),
    );
  });

  test("moonwalk --definitions prints that part", () => {
    expect(moonwalk(["--definitions"]).stdout).toBe(definitions(new Lua()));
    expect(moonwalk(["--dialect", "lua54", "--definitions"]).stdout).toBe("---@meta\n");
  });
});
