import { forEachEntry } from "../src/runtime/traversal.js";
import fc from "fast-check";
import fs from "node:fs";
import { expect, test } from "vitest";
import { Lua, LuaError } from "../src/node/index.js";
import { Table } from "../src/runtime/table.js";

const check = (property, numRuns = 200) => fc.assert(property, { seed: 7, numRuns });
const lua = new Lua({ limits: { steps: 1e5 }, stdout() {} });
const numbers = fc.array(fc.integer({ min: 0, max: 9 }));

test("a table behaves like a map", () => {
  const key = fc.oneof(fc.integer({ min: -2, max: 40 }), fc.constantFrom("a", "b", 0.5, true));
  check(
    fc.property(
      fc.array(fc.tuple(key, fc.option(fc.nat(), { nil: undefined, freq: 3 })), {
        maxLength: 300,
        size: "max",
      }),
      (writes) => {
        const [table, model, seen] = [new Table(), new Map(), new Map()];
        for (const [name, value] of writes) {
          table.set(name, value);
          if (value === undefined) model.delete(name);
          else model.set(name, value);
          expect(
            !model.has(table.length() + 1) && (table.length() === 0 || model.has(table.length())),
          ).toBe(true);
        }
        forEachEntry(table, (name, value) => (seen.set(name, value), table.set(name, undefined)));
        expect(seen).toEqual(model);
      },
    ),
  );
});

test("the predicates and collections agree with their models", () => {
  const script = lua.compile(`local t, other = ...
    local Array, Sorted, big = require("Array"), require("SortedArray"), function(n) return n > 4 end
    local sorted, rest = Sorted.new(), table.clone(t)
    for _, n in t do sorted:Insert(n) end
    table.removeWhere(rest, big)
    return table.transform({ table.where(t, big), rest, Array.unique(t), sorted, sorted:GetIntersection(Sorted.new(other)) }, table.concat)`);
  check(
    fc.property(numbers, numbers, (list, other) => {
      const pool = [...other];
      const common = list
        .toSorted()
        .filter((n) => pool.includes(n) && pool.splice(pool.indexOf(n), 1));
      const models = [
        list.filter((n) => n > 4),
        list.filter((n) => n <= 4),
        [...new Set(list)],
        list.toSorted(),
        common,
      ];
      expect(script.run({ args: [list, other] })).toEqual(models.map((model) => model.join("")));
    }),
  );
});

test("an inconsistent comparator loses no element", () => {
  const script = lua.compile(
    "local t, seed = ... math.randomseed(seed) pcall(table.sort, t, function() return math.random(2) == 1 end) return t",
  );
  check(
    fc.property(
      numbers,
      fc.nat(),
      (list, seed) =>
        void expect(script.run({ args: [list, seed] }).toSorted()).toEqual(list.toSorted()),
    ),
  );
});

const soup = (characters) => fc.string({ unit: fc.constantFrom(...characters) });

function onlyLuaErrors(source, args) {
  try {
    lua.eval(source, { args });
  } catch (error) {
    expect(error).toBeInstanceOf(LuaError);
  }
}

test.each([
  ["local a, b = ... a:find(b) a:gsub(b, a)", "ab%[]^$()-+*?.f1"],
  ["local a, b = ... a:format(1, b, 2.5)", "%dsqxga-#0 .19"],
  ["local a, b = ... a:unpack(b:rep(3))", "<>!ibszcxXjn019"],
])("fuzzing gives only results and Lua errors: %s", (source, characters) => {
  check(
    fc.property(soup(characters), soup(characters), (a, b) => onlyLuaErrors(source, [a, b])),
    1000,
  );
});

test("damaged source and damaged dumps give only results and Lua errors", () => {
  const source = fs.readFileSync("tests/conformance/extensions/luau-syntax.lua", "latin1");
  for (const text of [source, lua.eval("return string.dump(load(...))", { args: [source] })]) {
    const damage = (at, length, inserted) => text.slice(0, at) + inserted + text.slice(at + length);
    check(
      fc.property(fc.nat(text.length), fc.nat(9), soup("<>(){}`:=,' \n1a"), (...edit) =>
        onlyLuaErrors("assert(load(...))()", [damage(...edit)]),
      ),
      500,
    );
  }
});

test("a dump of version 1 still loads", () => {
  expect(
    lua.eval("return load(...)(21)", { args: [fs.readFileSync("tests/fixtures/version-1.dump")] }),
  ).toBe(42);
});
