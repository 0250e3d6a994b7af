import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { INTERNALS } from "../src/embed/bridge.js";
import { Lua, LuaError } from "../src/embed/index.js";
import { EMPTY_SHAPE } from "../src/runtime/shape.js";
import { PORTION_BYTES } from "../src/stdlib/json/characters.js";

const withJson = (options = {}) => new Lua({ ...options, json: true });

const lua = withJson();
const luau = withJson({ dialect: "luau" });
const SEEDED = { seed: 8259, numRuns: 1000 };

const rewrite = (text, state = lua) =>
  state.eval("return json.encode(json.decode(...))", { args: [text] });
const decodeError = (text) =>
  lua.eval("return select(2, pcall(json.decode, ...))", { args: [text] });
const encodeError = (value) => lua.eval(`return select(2, pcall(json.encode, ${value}))`);

describe("decode", () => {
  test("keeps nulls, and tells empty arrays from empty objects", () => {
    const source = `local v = json.decode(' { "a": null, "b" : [1, null, 3]}\\t\\r\\n')
      return v.a == json.null, #v.b, v.b[2] == json.null`;
    expect(lua.evalAll(source)).toEqual([true, 3, true]);
    expect(rewrite("[[ ], { }, [null], false]")).toBe("[[],{},[null],false]");
    expect(lua.eval("local t = json.decode('[1]') t[1] = nil return json.encode(t)")).toBe("[]");
  });

  test.each([
    ["0", "integer", "0"],
    ["-12", "integer", "-12"],
    ["9007199254740993", "integer", "9007199254740993"],
    ["9223372036854775807", "integer", "9223372036854775807"],
    ["-9223372036854775808", "integer", "-9223372036854775808"],
    ["9223372036854775808", "float", "9223372036854776000.0"],
    ["1.0", "float", "1.0"],
    ["1E2", "float", "100.0"],
    ["-0", "float", "-0.0"],
    ["0.30000000000000004", "float", "0.30000000000000004"],
    ["1e21", "float", "1e+21"],
    ["5e-324", "float", "5e-324"],
  ])("%s is a number of the kind %s, written as %s", (text, kind, written) => {
    expect(lua.eval("return math.type(json.decode(...))", { args: [text] })).toBe(kind);
    expect(rewrite(text)).toBe(written);
  });

  test("gives doubles in Luau", () => {
    expect(rewrite("[1.0,-0,0,9007199254740993,0.5]", luau)).toBe("[1,-0,0,9007199254740992,0.5]");
  });

  test.each([
    [String.raw`\"\\\/\b\f\n\r\t`, String.raw`\"\\/\b\f\n\r\t`],
    [String.raw`\u0000\u00e9\u20AC`, String.raw`\0é€`],
    [String.raw`\ud83d\ude00`, "😀"],
    [String.raw`\ude00\ud83d\u0041`, String.raw`\u{de00}\u{d83d}A`],
  ])("reads the escapes %s", (escapes, literal) => {
    expect(lua.eval(`return json.decode([["${escapes}"]]) == "${literal}"`)).toBe(true);
  });

  test("takes the last of two equal keys, and keeps digits in a key a string", () => {
    expect(rewrite('{"a":1,"1":2,"a":3,"":4}')).toBe('{"a":3,"1":2,"":4}');
  });

  test.each([
    ["", "expected a value but found the end of the text", 1],
    ["[1,]", "expected a value but found ']'", 4],
    ["[1 2]", "expected ',' or ']' but found a number", 4],
    ["[1}", "expected ',' or ']' but found '}'", 3],
    ['{"a":1,}', "expected a key in double quotes but found '}'", 8],
    ["{a:1}", "expected a key in double quotes but found 'a'", 2],
    ['{"a" null}', "expected ':' but found null", 6],
    ['{"a":1 "b"', "expected ',' or '}' but found a string", 8],
    ["1 true", "expected the end of the text but found a boolean", 3],
    ["\ufeff1", "expected a value but found byte 0xef", 1],
    ["NaN", "expected a value but found 'N'", 1],
    ["+1", "expected a value but found '+'", 1],
    ["[01]", "invalid number", 2],
    ["1.", "invalid number", 1],
    ["-.5", "invalid number", 1],
    ["12e+", "invalid number", 1],
    ["1e999", "number out of range", 1],
    ['"abc', "unfinished string", 5],
    ['"a\tb"', "unescaped byte 0x09 in a string", 3],
    ['"a\\x"', "invalid escape", 3],
    ['"\\ud800\\u12"', "invalid Unicode escape", 8],
    ["[".repeat(1001), "nesting deeper than 1000 levels", 1001],
  ])("refuses bad input (%#)", (text, reason, position) => {
    expect(decodeError(text)).toBe(
      `cannot decode JSON: ${reason} at position ${position} (line 1, column ${position})`,
    );
  });

  test("names the line and the column", () => {
    expect(decodeError("[\n  1,\n  ?]")).toContain("position 10 (line 3, column 3)");
  });

  test("shares the shapes that source has made, and makes none", () => {
    lua.eval(`known = { north = 1, east = 2 }
      same, other = json.decode('{"north":3,"east":4}'), json.decode('{"only in data":5}')`);
    const shapeOf = (name) => lua[INTERNALS].machine.ownRealm.globals.get(name).shape;
    expect(shapeOf("same")).toBe(shapeOf("known"));
    expect(shapeOf("other").isShared).toBe(false);
    expect(lua[INTERNALS].machine.shapes.known(EMPTY_SHAPE, "only in data")).toBeUndefined();
  });
});

describe("encode", () => {
  test.each([
    ["nil", "null"],
    ["{}", "{}"],
    ["json.array()", "[]"],
    ["{ [3] = 'c', [2] = 'b', [1] = 'a' }", '["a","b","c"]'],
    ["{ 1, nil }", "[1]"],
    ["setmetatable({ a = 1 }, { __index = error, __pairs = error, __len = error })", '{"a":1}'],
    ["(function(t) return { t, t } end)({ 1 })", "[[1],[1]]"],
    ["(function(t) t.a = 1 return t end)(json.array())", '{"a":1}'],
    [String.raw`"/\0\31\127\n\"é"`, '"/\\u0000\\u001f\x7f\\n\\"é"'],
    [String.raw`"\u{dc00}\u{d800}\u{d7ff}"`, '"\\udc00\\ud800\ud7ff"'],
  ])("writes %s", (value, text) => {
    expect(lua.eval(`return json.encode(${value})`)).toBe(text);
  });

  test.each([
    ["print", "a function"],
    ["{ items = { {}, { name = print } } }", "a function at items[2].name"],
    ["{ ['a \"b\"'] = { 0 / 0 } }", 'NaN at ["a \\"b\\""][1]'],
    ["{ -math.huge }", "an infinite number at [1]"],
    ["{ coroutine.create(print) }", "a thread at [1]"],
    ["{ a = { 1, nil, 3 } }", "a hole in an array at a[2]"],
    ["{ [1e12] = 1 }", "a hole in an array at [1]"],
    ["{ a = { 1, b = 2 } }", "a table with mixed keys at a"],
    ["{ a = { [0] = 1 } }", "a table with the key 0 at a"],
    ["{ [true] = 1 }", "a table with a boolean as a key"],
    ["(function(t) t.a.b = t return t end)({ a = {} })", "a cycle at a.b"],
    ["{ [('k'):rep(99)] = print }", `a function at ["${"k".repeat(64)}..."]`],
    [
      "{ json.decode(('['):rep(1000) .. (']'):rep(1000)) }",
      `nesting deeper than 1000 levels at ${"[1]".repeat(12)} ... ${"[1]".repeat(12)}`,
    ],
  ])("refuses %s", (value, reason) => {
    expect(encodeError(value)).toBe(`cannot encode JSON: ${reason}`);
  });
});

test("array marks and returns its table, and refuses one with other keys", () => {
  expect(lua.evalAll("local t = {} return json.array(t) == t, json.encode(t)")).toEqual([
    true,
    "[]",
  ]);
  for (const table of ["{ a = 1 }", "{ 1, nil, 3 }"])
    expect(() => lua.eval(`json.array(${table})`)).toThrow("table has keys other than 1..n");
  expect(lua.eval("return require('json') == json")).toBe(true);
});

describe("round trips", () => {
  const anyUnit = fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code));
  const unit = fc.oneof(anyUnit, fc.constantFrom(...'a"\\\n', "\ud83d", "\ude00"));
  const documents = fc
    .tuple(fc.jsonValue({ stringUnit: unit }), fc.constantFrom("", " ", "\t"))
    .map(([value, indent]) => JSON.stringify(value, null, indent));

  test.each([
    ["lua", lua],
    ["luau", luau],
  ])("agree with JavaScript in %s", (_, state) => {
    fc.assert(
      fc.property(documents, (text) => {
        expect(JSON.parse(rewrite(text, state))).toEqual(JSON.parse(text));
      }),
      SEEDED,
    );
  });

  test("read short decimals as JavaScript does", () => {
    fc.assert(
      fc.property(fc.stringMatching(/^-?(0|[1-9]\d{0,8})\.\d{1,10}$/), (text) => {
        expect(Number(rewrite(text))).toBe(Number(text));
      }),
      SEEDED,
    );
  });

  test("take a damaged document only if JavaScript does", () => {
    const piece = fc.constantFrom("", ...'[]{}",:\\u0-+.eE1 \n\0xn');
    const finite = (_, value) => {
      if (Math.abs(typeof value === "number" && value) === Infinity) throw new RangeError();
      return value;
    };
    fc.assert(
      fc.property(documents, fc.nat(), fc.nat(2), piece, (whole, place, cut, inserted) => {
        const characters = [...whole];
        const text = characters.toSpliced(place % characters.length, cut, inserted).join("");
        let expected;
        try {
          expected = JSON.parse(text, finite);
        } catch {
          expect(decodeError(text)).toMatch(/^cannot decode JSON: .* at position \d+/);
          return;
        }
        expect(JSON.parse(rewrite(text))).toEqual(expected);
      }),
      { ...SEEDED, numRuns: 3000 },
    );
  });

  test("keep any bytes", () => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0xed, 0xa0, 0xb0));
    const piece = fc.oneof(byte, fc.constantFrom([0xed, 0xa0, 0x80], [0xed, 0xb0, 0x80]));
    const script = lua.compile(
      "local s = ... return json.decode(json.encode({ [s] = s }))[s] == s",
    );
    fc.assert(
      fc.property(fc.array(piece), (pieces) =>
        script.run({ args: [Uint8Array.from(pieces.flat())] }),
      ),
      SEEDED,
    );
  });

  test("do not depend on where a portion ends", () => {
    const tail = '"\\ud800😀\\n",-12.5,true,{"key":[]}]';
    for (let length = PORTION_BYTES - 50; length < PORTION_BYTES + 5; length++) {
      const long = `${"x".repeat(length)}\\udc00\\n`;
      for (const text of [`["${long}",${tail}`, `{"${long}":"${long}"}`])
        expect(rewrite(text)).toBe(text);
      expect(rewrite(`[${" ".repeat(length)}${tail}`)).toBe(`[${tail}`);
    }
  });

  test("reach the full depth from deep inside Lua", () => {
    const source = `local text = ('[{"a":'):rep(500) .. 1 .. ("}]"):rep(500)
      local function descend(levels)
        assert(json.encode(json.decode(text)) == text)
        return levels == 0 or select(2, assert(pcall(descend, levels - 1)))
      end
      return descend(150)`;
    expect(lua.eval(source)).toBe(true);
  });
});

describe("limits", () => {
  const limitOf = (source, limits) => {
    try {
      withJson({ limits }).eval(source);
    } catch (error) {
      if (error instanceof LuaError) return error.limit ?? error.message;
      throw error;
    }
  };

  test("end the encoding of tables that are shared exponentially", () => {
    const source = "local t = {} for _ = 1, 99 do t = { t, t } end json.encode(t)";
    expect(limitOf(source, { steps: 1e5 })).toBe("steps");
    expect(limitOf(source, { memoryBytes: 1e6 })).toBe("memoryBytes");
  });

  test("count what has been decoded so far", () => {
    const source = "json.decode('[' .. ('{},'):rep(1e5) .. '?')";
    expect(limitOf(source, { memoryBytes: 2e6 })).toBe("memoryBytes");
  });

  test("count equal long strings one by one", () => {
    const source = `local kept, text = {}, '["' .. ("x"):rep(1e4) .. '"]'
      for i = 1, 1000 do kept[i] = json.decode(text) end`;
    expect(limitOf(source, { memoryBytes: 2e6 })).toBe("memoryBytes");
  });

  test.each([
    ["decode", "(' '):rep(2e6) .. 1"],
    ["decode", `'"' .. ([[\\n]]):rep(1e6) .. '"'`],
    ["decode", "'[' .. ('1,'):rep(2e5) .. '1]'"],
    ["encode", "('x'):rep(2e6)"],
    ["encode", "json.decode('[' .. ('1,'):rep(2e5) .. '1]')"],
  ])("json.%s pays for %s", (name, input) => {
    const state = withJson();
    state.eval(`input = ${input}`);
    state.eval(`json.${name}(input)`);
    expect(state.usage.steps).toBeGreaterThan(10_000);
  });

  test("a signal is heard in the middle of one call", async () => {
    const controller = new AbortController();
    const state = withJson({
      globals: { abortSoon: () => void setTimeout(() => controller.abort()) },
    });
    const source = "local t = {} for _ = 1, 99 do t = { t, t } end abortSoon() json.encode(t)";
    await expect(state.evalAsync(source, { signal: controller.signal })).rejects.toMatchObject({
      limit: "signal",
    });
  });

  test("a finalizer may use the codec in the middle of a call", () => {
    const source = `local text = '[' .. ('{"a":"b\\\\n"},'):rep(2e4) .. '1]'
      local runs = 0
      local function arm()
        setmetatable({}, { __gc = function()
          runs = runs + #json.decode(json.encode({ "\\n" }))
          arm()
        end })
      end
      arm()
      return json.encode(json.decode(text)) == text, runs > 0`;
    expect(withJson().evalAll(source)).toEqual([true, true]);
  });
});
