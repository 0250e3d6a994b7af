/**
 * Every library function and operator must pay for work that grows with its input. Each is called with
 * a string, a table, a buffer and a count, in many shapes and at two sizes. If it accepts one of those
 * kinds, its steps must grow with the size in some shape, unless it is listed as taking constant time.
 */
import { expect, test } from "vitest";
import { INTERNALS } from "../../src/embed/bridge.js";
import { LuaError } from "../../src/embed/index.js";
import { NativeFunction } from "../../src/interpreter/model/native-function.js";
import { CMSGPACK } from "../../src/redis/cmsgpack.js";
import { redisLibrary } from "../../src/redis/library.js";
import { STRUCT } from "../../src/redis/struct.js";
import { defineModule } from "../../src/stdlib/library.js";
import { C_MODULES } from "../../src/stdlib/c-modules/c-modules.js";
import { BUILTIN_MODULES } from "../../src/stdlib/modules/modules.js";
import { Lua } from "../sandbox/engine.js";

const words = (text) => text.trim().split(/\s+/);

/** These pass their arguments on, or ask only what they are or how long. */
const INDIFFERENT = [
  ...words(`assert coroutine.running gcinfo getmetatable ipairs math.max math.min math.type os.clock pairs pcall
    rawlen table.pack tostring type typeof Array.new array-module.new Dictionary.new cjson.new cjson.safe.new`),
  ...words("redis.acl_check_cmd redis.breakpoint redis.debug redis.replicate_commands"),
  // What `..` joins is paid for when it is first read.
  ...["#a", "not a", "a and b", "a or b", "a .. b", "`{a}{b}`"],
];

const BUFFER_ACCESS = words("i8 u8 i16 u16 i32 u32 f32 f64 bits")
  .flatMap((type) => [`buffer.read${type}`, `buffer.write${type}`])
  .concat("buffer.len");
/** These know a table or a buffer by its address. */
const BY_ADDRESS = [
  "a == b",
  "a ~= b",
  "({ [a] = 1 })[b]",
  ...words("print rawequal tonumber warn"),
];

/** By kind, what looks at only a fixed part of such an argument, or at none of it. */
const CONSTANT_TIME = {
  string: [
    ...INDIFFERENT,
    ...BUFFER_ACCESS,
    ...words("string.len utf8.codes Array.isArray inspect newproxy xpcall"),
  ],
  table: [
    ...INDIFFERENT,
    ...words(`math.tointeger next rawget rawset setmetatable xpcall table.clear
      table.freeze table.getn table.isfrozen Array.binarySearch Array.choice Array.clear Array.isEmpty
      Array.iterate Array.last Array.mipairs Array.pick Array.reverse Array.swap SortedArray.Find SortedArray.Iterator`),
    ...BY_ADDRESS,
    "a[b]",
    "package.seeall",
    ...words("redis.error_reply redis.pcall redis.set_repl redis.sha1hex redis.status_reply"),
    "cjson.safe.decode",
  ],
  buffer: [
    ...INDIFFERENT,
    ...BY_ADDRESS,
    ...BUFFER_ACCESS,
    ...words("buffer.writestring Array.isArray inspect cjson.safe.decode cjson.safe.encode"),
  ],
  count: [],
};

// prettier-ignore
const OPERATORS = [
  "a + b", "a - b", "a * b", "a / b", "a // b", "a % b", "a ^ b", "-a", "a & b", "a | b", "a ~ b", "a << b",
  "a >> b", "~a", "a == b", "a ~= b", "a < b", "a <= b", "a > b", "a >= b", "a and b", "a or b", "not a", "#a",
  "a .. b", "`{a}{b}`", "a[b]", "({ [a] = 1 })[b]",
];

/** In a shape, `x` and `y` are equal but not the same, and `n` is their size. */
// prettier-ignore
const KINDS = {
  string: {
    sizes: [2 ** 16, 2 ** 18],
    make: `("0"):rep(n)`,
    shapes: ["x", "x, y", "x, 2, -1", "x, 'b'", "x, 'b', 'c'", "x, n", "x, 2", "'z', x .. '\\0'", "('x'):rep(n)", "newBuffer(n), 0, x", "messagePack(x), 1"],
  },
  table: {
    sizes: [2 ** 13, 2 ** 15],
    make: `numbersUpTo(n)`,
    shapes: [
      "x", "x, y", "x, 0", "x, 1", "x, n", "x, 1, 1", "x, 1, n / 8", "x, 1, n, 2", "x, ','", "x, yes", "x, no", "x, pair", "x, nothing", "x, no, 1",
      "keyed(x)", "keyed(x), 0", "keyed(x), keyed(y)", "keyed(x), no",
    ],
  },
  buffer: {
    sizes: [2 ** 16, 2 ** 18],
    make: `newBuffer(n)`,
    shapes: ["x", "x, 0", "x, 0, 0", "x, 0, n", "x, 0, y", "x, 0, 8, 0"],
  },
  // Most functions that take a number do not take it for a size. Those do whose result is that large.
  count: { sizes: [2 ** 14, 2 ** 16], make: "n", shapes: ["n", "n, 1", "1, n", "'a', n", "{}, n", "{}, 1, n", "{}, n, 1"] },
};

/** The least that the larger size must add. */
const MORE_STEPS = 32;
const limits = { steps: 10_000 };

const PRELUDE = `
  local numbers = {}
  for i = 1, 2 ^ 15 do numbers[i] = i end
  function numbersUpTo(n)
    if table.move then return table.move(numbers, 1, n, 1, {}) end
    local list = {}
    for i = 1, n do list[i] = i end
    return list
  end
  pack = table.pack or function(...) return arg end
  function yes() return true end
  function no() return false end
  function nothing() end
  function pair(key, value) return key, value end
  function keyed(list) local map = {} for i = 1, #list do map[-i] = i end return map end
  function messagePack(s) return string.char(0xdb, 0, math.floor(#s / 65536), math.floor(#s / 256) % 256, #s % 256) .. s end
  function newBuffer(n) return buffer ~= nil and buffer.create(n) end

  functions, owners = {}, {}
  local seen = { [_G] = true, [package.loaded] = true }
  local function discover(name, value, owner)
    if seen[value] then return end
    if type(value) == "function" then
      seen[value], functions[name], owners[name] = true, value, owner
    elseif type(value) == "table" then
      seen[value] = true
      local keys = {}
      for key in next, value do keys[#keys + 1] = key end
      table.sort(keys)
      for _, key in ipairs(keys) do discover(name .. "." .. key, value[key], owner and value) end
    end
  end
  for _, name in ipairs(globalNames) do discover(name, _G[name]) end
  for _, name in ipairs(moduleNames) do
    local isThere, module = pcall(require, name)
    if isThere then discover(name, module, true) end
  end
  discover("string", getmetatable(""))
  for _, operator in ipairs(operators) do
    local make = (loadstring or load)("return function(a, b) return " .. operator .. " end")
    functions[operator] = make and make()
  end

  local left, right = ("a"):rep(2e5), ("a"):rep(2e5)
  local pack, unpack, pcall = pack, table.unpack or unpack, pcall
  function measured()
    -- Uses up the work that a call gets for nothing.
    for _ = 1, 8 do local _ = left == right end
    outcome = pack(pcall(callee, unpack(arguments, 1, arguments.n)))
    return outcome[1]
  end
  function resultSize()
    local result = outcome[2]
    if type(result) == "buffer" then return buffer.len(result) end
    return outcome.n + ((type(result) == "string" or type(result) == "table") and (rawlen and rawlen(result) or #result) or 0)
  end`;

function survey(dialect, extend = (_machine) => {}) {
  const lua = new Lua({ dialect, stdout() {}, stderr() {} });
  extend(lua[INTERNALS].machine);
  const namesIn = (table) =>
    lua
      .eval(`local all = {} for name in next, ${table} do all[#all + 1] = name end return all`)
      .sort();
  // Libraries first, so that a function that is also a global is known by its library's name.
  const isLibrary = (name) => lua.eval(`return type(${name}) == "table"`);
  const globalNames = namesIn("_G").sort((a, b) => isLibrary(b) - isLibrary(a));
  const moduleNames = Object.keys({ ...BUILTIN_MODULES, ...C_MODULES });
  const lists = { globalNames, moduleNames, operators: OPERATORS };
  for (const [name, list] of Object.entries(lists)) lua.set(name, list);
  lua.eval(PRELUDE);

  const preparations = new Map();

  /** The steps of one call, or undefined if it fails. */
  function stepsOf(name, { make }, shape, size) {
    const source = `return function(name, n)
      local x, y = ${make}, ${/\by\b/.test(shape) ? make : "nil"}
      callee, arguments = functions[name], pack(${shape})
      -- The function "module" leaves its argument there.
      if name == "require" then package.loaded[tostring(arguments[1])] = nil end
      if type(owners[name]) == "table" and type(x) == "table" then setmetatable(arguments[1], owners[name]) end
    end`;
    if (!preparations.has(source)) preparations.set(source, lua.eval(source));
    preparations.get(source)(name, size);
    try {
      return lua.eval("return measured()", { limits }) ? lua.usage.steps : undefined;
    } catch (error) {
      if (!(error instanceof LuaError)) throw error;
      return error.limit === "steps" ? Infinity : undefined;
    }
  }

  function pays(name, kind, shape) {
    const [small, large] = kind.sizes.map((size) => stepsOf(name, kind, shape, size));
    return large === Infinity || large - small >= MORE_STEPS;
  }

  function isUnpaid(name, kind) {
    const accepted = kind.shapes.filter((shape) => stepsOf(name, kind, shape, 8) !== undefined);
    if (kind !== KINDS.count)
      return accepted.length > 0 && !accepted.some((shape) => pays(name, kind, shape));
    return accepted.some(
      (shape) => !pays(name, kind, shape) && lua.eval("return resultSize()") >= kind.sizes[1],
    );
  }

  const names = namesIn("functions");
  const kinds = Object.entries(KINDS).filter(
    ([kind]) => kind !== "buffer" || names.includes("buffer.create"),
  );
  const unpaidAmong = (chosen) =>
    kinds.flatMap(([kindName, kind]) =>
      chosen
        .filter((name) => !CONSTANT_TIME[kindName].includes(name) && isUnpaid(name, kind))
        .map((name) => `${name} with a ${kindName}`),
    );
  return { names, unpaidAmong };
}

test.each(["lua51", "lua54", "lua55", "lua", "luau"])(
  "in %s, steps are in proportion to size",
  (dialect) => {
    const { names, unpaidAmong } = survey(dialect);
    expect(names).toEqual(expect.arrayContaining(["string.rep", "table.sort", "a < b"]));
    expect(unpaidAmong(names)).toEqual([]);
  },
);

test("the libraries of a Redis script pay too", () => {
  const libraries = { redis: redisLibrary(() => null), cmsgpack: CMSGPACK, struct: STRUCT };
  const { names, unpaidAmong } = survey("lua54", (machine) =>
    Object.entries(libraries).forEach(([name, members]) => defineModule(machine, name, members)),
  );
  const theirs = names.filter((name) => name.split(".")[0] in libraries);
  expect(theirs).toContain("cmsgpack.pack");
  expect(unpaidAmong(theirs)).toEqual([]);
});

test("a function that forgets to pay is found", () => {
  const careless = (machine) =>
    machine.ownRealm.globals.setName(
      "careless",
      new NativeFunction((call) => call.table(1).array.includes(false)),
    );
  const { names, unpaidAmong } = survey("lua54", careless);
  expect(unpaidAmong(names.filter((name) => name.startsWith("c")))).toEqual([
    "careless with a table",
  ]);
});
