/** The hints under an error, and that there is none where it would mislead. */
import { describe, expect, test } from "vitest";
import { Lua } from "../src/embed/index.js";
import { DIALECT_NAMES, findMistakes } from "../src/node/session/index.js";
import { fromText, toText } from "../src/runtime/strings.js";

/** The source must fail. */
function hintFor(source, dialect = "lua", limits = {}) {
  try {
    new Lua({ dialect: dialect as never, limits }).eval(source);
  } catch (error) {
    return error.hint ?? "";
  }
  expect.unreachable();
}

/** Running and `check` both give the hint. */
function expectSyntaxHint(source, advice, dialect = "lua") {
  const hint = hintFor(source, dialect);
  expect(hint, dialect).toContain(advice);
  const [{ message }] = findMistakes(fromText(source), dialect as never, undefined);
  expect(toText(message)).toContain(` (${hint})`);
}

describe("a labeled loop", () => {
  const LABEL =
    "put '::outer::' before the loop to label it, then write 'break outer' or 'continue outer'";
  const ADVICE = {
    lua: LABEL,
    luau: LABEL,
    lua54: "'goto done'",
    lua55: "'goto done'",
    lua51: "set a flag",
  };

  test.each([
    "outer: for i = 1, 2 do end",
    "local n = 0\nouter:\n  while true do end",
    "outer: for (let i = 0; i < 2; i++) {}",
    "outer:for i = 1, 2 do end",
    "outer: -- a comment\nrepeat until true",
    "outer@ for i = 1, 2 do end",
    "outer := for i = 1, 2 do end",
    "outer:: for i = 1, 2 do end",
    ":outer: for i = 1, 2 do end",
    "outer = for i = 1, 2 do end",
    "print(1) outer = while true do end",
    "local n = 1\nouter = repeat until true",
    "'outer: for i = 1, 2 do end",
    "print(1)\n'outer: loop {\n}",
    "do 'outer: while true do break 'outer end end",
    "while true do break 2 end",
    "while true do break(2) end",
    "while true do continue 2; end",
    "while true do break 'outer end",
    "while true do continue 'outer;\nend",
    'while true do break "outer" end',
    "while true do break@outer end",
    "while true do break :outer end",
    "while true do break (outer) end",
  ])("is explained, in each dialect's terms, for %j", (source) => {
    for (const dialect of DIALECT_NAMES) expectSyntaxHint(source, ADVICE[dialect], dialect);
  });

  test.each([
    ["::outer:: while true do break ::outer:: end", LABEL],
    ["::outer:: while true do continue ::outer:: end", LABEL],
    ["::outer:: while true do break ::outer:: end", "'goto done'", "lua54"],
    ["while true do continue ::outer:: end", "'goto done'", "lua55"],
    ["::outer: while true do end", LABEL],
    ["::outer while true do end", LABEL],
    ["while true do break outer end", LABEL],
    ["Rows = for i = 1, 2 do end", "'continue Rows'; or name it by 'local Rows = for ...'"],
    ["local rows = for i = 1, 2 do break row end", "did you mean 'rows'?"],
    ["::top:: goto ::top::", "write 'goto top'"],
    ["local outer = for i = 1, 2 do end", "the default dialect, 'lua', has it", "lua54"],
    ["while true do break outer end", "the default dialect, 'lua', has it", "lua54"],
  ])("is explained for %j", (source, advice, dialect = "lua") => {
    expectSyntaxHint(source, advice, dialect);
  });

  test("whose label is taken can be named with local, where the dialect has that", () => {
    const source = "::outer:: for i = 1, 2 do end\n::outer::\nwhile true do end";
    expectSyntaxHint(source, "another name; or name it by 'local outer = while ...'");
    expect(hintFor(source, "lua54")).toMatch(/another name$/);
  });
});

test.each([
  ["x = { a: 1 }", "'a = value'"],
  ["{ a: 1 }", "'a = value'"],
  ["x = {a:true}", "'a = value'"],
  ["x = { 1,\n  name: 'Ada' }", "'name = value'"],
  ["x = { a: b, c: d }", "'a = value'"],
  ["x = { a: b.c }", "'a = value'"],
  ["x = { a: { 1 } }", "'a = value'"],
  ["x = {a:function() end}", "'a = value'"],
  ["x = { f = function() if x then end end, --[[ ( ]] a: -1 }", "'a = value'"],
  ["x = { d:keys }", "'d = keys' for a field, or 'd:keys()'"],
  ['x = { "a": 1 }', `'["key"] = value'`],
  ["x = { 1: 2 }", "'[1] = value'"],
  ["x = { [k]: 2 }", `'["key"] = value'`],
  ["x = [1, 2, 3]", "braces"],
  ["[1, 2, 3]", "braces"],
  ["local x = []", "braces"],
  ["f(1, ['a'])", "braces"],
  ["return [\n1]", "braces"],
  ["for _, n in [1] do end", "braces"],
  ["x = { [1, 2], [3, 4] }", "braces"],
  ["print(t.true)", `write '["true"]' instead of '.true'`],
  ["t.end = 1", `'["end"]'`],
  ["t:repeat(3)", `'object["repeat"]'`],
  ["t:for()", `'object["for"]'`],
  ["x = { end = 1 }", `'["end"] = value'`],
  ["x = { start = 1, end: 2 }", `'["end"] = value'`],
  ["x = { true = 1 }", `'["true"] = value'`],
  ["x = { function = 1 }", `'["function"] = value'`],
  ["local end = 1", "'end' is a keyword; choose another name"],
  ["function f(start, end) end", "'end' is a keyword; choose another name"],
  ["print(d:keys)", "write ':keys()' to call the method, or '.keys'"],
  ["local f = d:keys", "':keys()'"],
  ["for k in d.e:keys do end", "':keys()'"],
  ["local größe = 1", "names are ASCII letters, digits and '_', so 'ö'"],
  ["t.名前 = 1", "so '名'"],
  ["function 𝑓() end", "so '𝑓'"],
  ["x = “a”", "curly double quote"],
  ["if a != b then end", "'~='"],
  ["i++", "write 'x = x + 1'"],
  ["if a = b then end", "'=='"],
  ["function f()\n  if x then -- end\n    y([[\nend]])\nend\n", "line 2 lacks its 'end'"],
])("in every dialect, %j gets Lua's spelling", (source, advice) => {
  for (const dialect of DIALECT_NAMES) expectSyntaxHint(source, advice, dialect);
});

test("'+=' is offered only where it exists", () => {
  expectSyntaxHint("i++", "or 'x += 1'");
  expect(hintFor("i++", "lua54")).not.toContain("+=");
});

test("goto is called a keyword only where it is one", () => {
  expectSyntaxHint("x = { goto: 1 }", "'goto' is a keyword");
  expectSyntaxHint("x = { goto: 1 }", "'goto = value'", "luau");
});

test.each([
  "x =\nfor i = 1, 2 do end",
  "print('usage: for each file)",
  "x =\n'note: while it runs",
  "::a:: ::a::",
  "goto nowhere",
  "x = 1 2",
  "x = t[1, 2]",
  "x = 'abc'[1]",
  "x = s[a:b]",
  "f(a, b: 1)",
  "x = { f(a, b: 1) }",
  "x = { function() local a, b: 1 end }",
  "x = { 'a':upper() }",
  "x = { d:keys(1 2) }",
  "type T = { a: 1 }",
  "do x = t.\nend",
  "if x: y = 1",
  "if x:return 1",
  "local function (a) end",
  "x = a ≠ b",
  "x = '\\é'",
  "x = 'größe",
  "x = 'a: for' + + 1 -- t.end",
])("%j gets no hint", (source) => {
  expect(hintFor(source).replace(/^this syntax is not.*/, "")).toBe("");
});

test("hints take time in proportion to the source", () => {
  const many = (text) => text.repeat(100_000);
  const start = performance.now();
  hintFor(`x = '${many("if ")} do' = 1`);
  hintFor(`do x() until ${many("--[[ ")}`);
  hintFor(`x = { ${many("a")}: ${many("b")}${many(" ")}}`);
  hintFor(`${many("a")} ${many("b")} ${many("c")}`);
  expect(findMistakes("goto a ".repeat(5000), "lua", undefined)).toHaveLength(5000);
  expect(performance.now() - start).toBeLessThan(10_000);
});

describe("a name from elsewhere", () => {
  const LIST = "local list = { 1, 2 } ";

  test.each([
    ["list.push(3)", "write 'table.insert(list, value)'"],
    ["list:append(3)", "write 'table.insert(list, value)'"],
    ["local o = { items = {} } o.items:push(3)", "write 'table.insert(o.items, value)'"],
    ["local g, y = { { list } }, 1 g[y][1].push(3)", "write 'table.insert(g[y][1], value)'"],
    ["list.pop()", "write 'table.remove(list)'"],
    ["list:join(',')", "write 'table.concat(list, separator)'"],
    ["list:forEach(print)", "write 'for index, value in ipairs(list) do ... end'"],
    ["list:sort()", "a table has no methods; pass it to 'table.sort'"],
    ["return list.length - 1", "write '#list'"],
    ["for i = 1, list.length do end", "write '#list'"],
    ["if 0 < list.size then end", "write '#list'"],
    ["list:len()", "write '#list'"],
    ["local d = { a = 1 } d:keys()", "write 'for key, value in pairs(d) do ... end'"],
    ["local s = 'a' return s.length + 1", "write '#s'"],
    ["local s = 'a' s:toUpperCase()", "write 'string.upper(s)'"],
    ["table.push(list, 3)", "write 'table.insert(list, value)'"],
    ["table.length(list)", "write '#list'"],
    ["table.insret(list, 3)", "did you mean 'insert'?"],
    ["x = { size: tostring(1) }", "a field is written 'size = value', not 'size: value'"],
    ["local o = { copy = print } o.Copy()", "did you mean 'copy'?"],
    ["function Wait() end wait()", "did you mean 'Wait'?"],
    ["tick()", "write 'os.time()'"],
  ])("in every dialect, %s", (source, advice) => {
    for (const dialect of DIALECT_NAMES)
      expect(hintFor(LIST + source, dialect), dialect).toBe(advice);
  });

  test.each([
    ["table.filter(list, print)", "table.where"],
    ["list:filter(print)", "table.where"],
    ["table.map(list, print)", "table.transform"],
    ["table.indexOf(list, 1)", "table.find"],
    ["table.index_of(list, 1)", "table.find"],
    ["table.includes(list, 1)", "table.find"],
    ["list:contains(1)", "table.find"],
    ["list:find(print)", "table.first"],
    ["table.some(list, print)", "table.contains"],
    ["table.any(list, print)", "table.contains"],
    ["table.every(list, print)", "table.count"],
    ["table.copy(list)", "table.clone"],
    ["wait(1)", "task.wait"],
    ["spawn(print)", "task.spawn"],
    ["delay(1, print)", "task.delay"],
  ])("%s leads to %s, in the dialects that have it", (source, name) => {
    for (const dialect of ["lua", "luau"])
      expect(hintFor(LIST + source, dialect)).toContain(`write '${name}(`);
    for (const dialect of ["lua51", "lua54", "lua55"])
      expect(hintFor(LIST + source, dialect)).toContain(`'${name}' is not in Lua 5.`);
  });

  test.each([
    "local stack = { top = 0 } stack:push(1)",
    "setmetatable(list, {}) list:push(1)",
    "local box = { width = 1 } return box.length + 1",
    "local record = {} return record.size + 1",
    "return list.map.x",
    "list.push = 1 list.push(1)",
    "list:frobnicate()",
    "table.where = nil table.filter(list, print)",
    "return delay * 2",
    "local wait wait(1)",
    "spawn() function spawn() end",
    "delay() local delay = print",
    "x = { thing:method(1) }",
  ])("is not suspected in %s", (source) => {
    expect(hintFor(LIST + source)).toBe("");
  });
});

describe("at the memory limit", () => {
  const limits = { memoryBytes: 2e6 };
  const atDepth = (depth, code) =>
    `local function f(n, t) if n == 0 then ${code} end f(n - 1, t) end f(${depth}, {})`;

  test.each([
    "local function f(n) return 1 + f(n + 1) end f(1)",
    "local function f(n) local t = { n, ('x'):rep(2000) .. n } f(n + 1) end f(1)",
    "local function f(s) f(s .. 'x') end f('')",
    "local function f(parent) f({ parent = parent }) end f()",
    "local t = setmetatable({}, { __index = function(t, k) return t[k + 1] + 1 end }) return t[1]",
    "function a() b() end function b() a() end coroutine.wrap(a)()",
  ])("the depth of the stack is told for %s", (source) => {
    for (const dialect of ["lua", "luau"])
      expect(hintFor(source, dialect, limits)).toMatch(/^the stack was \d{3,} calls deep/);
  });

  test.each([
    "local t = {} while true do t[#t + 1] = {} end",
    atDepth(1000, "while true do t[#t + 1] = {} end"),
    atDepth(1000, "local own = {} while true do own[#own + 1] = {} end"),
    atDepth(1000, "string.rep('x', 1e8)"),
  ])("the stack is not blamed for %s", (source) => {
    expect(hintFor(source, "lua", limits)).toBe("");
  });

  test("and at no other limit", () => {
    expect(hintFor(atDepth(1000, "while true do end"), "lua", { steps: 1e4 })).toBe("");
  });
});

describe("check", () => {
  const warningsFor = (source, dialect = "lua") =>
    findMistakes(source, dialect as never, new Set(["table", "t"])).map(({ message }) => message);

  test.each([
    "table.find(t, function(x) return x end)",
    "return table['find'](t, (function() end), 2)",
    "local find = table.find find(t, function() end)",
  ])("warns of %s, where there is table.first", (source) => {
    for (const dialect of ["lua", "luau"])
      expect(warningsFor(source, dialect)).toEqual([expect.stringContaining("use 'table.first'")]);
    expect(warningsFor(source, "lua54")).toEqual([]);
  });

  test.each([
    "local function listener() end table.find(t, listener)",
    "table.first(t, function() end)",
    "t.find(t, function() end)",
    "local table = t table.find(t, function() end)",
    "table.find(t, function() end) function table.find() end",
    "local find = table.find find = t find(t, function() end)",
  ])("accepts %s", (source) => {
    expect(warningsFor(source)).toEqual([]);
  });

  test("explains a label that was meant as the name of a loop", () => {
    expect(warningsFor("local outer = while t do break ::outer:: end")).toEqual([
      "unused label 'outer'; did you mean 'break outer'?",
    ]);
    expect(warningsFor("while t do break end ::outer::")).toEqual(["unused label 'outer'"]);
  });

  test("gives hints for the first ten errors of a file", () => {
    const messages = warningsFor(`::done:: goto done ${"goto don ".repeat(11)}`);
    expect(messages.filter((message) => message.includes("did you mean"))).toHaveLength(10);
  });
});
