import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { moonwalk, oracle } from "./helpers.js";
import { DEBIAN_LUA_PATH, needs } from "./optional.js";

const COUNT = Number(process.env.RANDOM_PROGRAMS ?? 300);

let seed = 1;
const pick = (...choices) => choices[(seed = (seed * 48271) % 2147483647) % choices.length];
const leaf = () =>
  pick(
    "a",
    "b",
    "f()",
    "0",
    "1",
    "-1",
    "7",
    "63",
    "0.5",
    "-0.0",
    "3.0",
    "2^53",
    "(1<<53)",
    "0x7fffffff",
    "0xffffffff",
    "math.maxinteger",
    "math.mininteger",
    "1e308",
    "0x123456789abcdef",
  );
const operator = () => pick("+", "-", "*", "/", "//", "%", "&", "|", "~", "<<", ">>");

function number(depth) {
  if (depth === 0) return leaf();
  const inner = () => number(depth - 1);
  return pick(
    () => `(${inner()} ${operator()} ${inner()})`,
    () => `(${inner()} ${operator()} ${leaf()})`,
    () => `(${inner()} ${pick("<", "<=", "==")} ${inner()} and ${leaf()} or ${leaf()})`,
    () => `math.${pick("abs", "floor", "ceil")}(${inner()})`,
  )();
}

const pattern = () =>
  [1, 2, 3]
    .map(() => pick("a", "%d", "[a-c]", ".", "%s", "(%a)", "()") + pick("", "", "*", "+", "-", "?"))
    .join("");

/** A statement, with labeled jumps and with their translation to `goto`. */
function statement(depth) {
  const inner = () => statement(depth + 1);
  const same = (text) => [text, text];
  const loop = () => {
    const [first, second] = [inner(), inner()];
    const [keyword, target] = [pick("break", "continue"), pick(0, depth)];
    const text = (form, jump) =>
      `for i = 1, 3 do do ${first[form]} if i == 2 then ${jump} end ${second[form]} end`;
    return [
      `do ::l${depth}:: ${text(0, `${keyword} l${target}`)} end end`,
      `do ${text(1, `goto ${keyword}${target}`)} ::continue${depth}:: end ::break${depth}:: end`,
    ];
  };
  if (depth === 0) return loop();
  return pick(
    () => same(`try(function() a = ${number(2)} return a end);`),
    () =>
      same(`try(function() return ("ab 12 cab3"):${pick("find", "match")}("${pattern()}") end);`),
    () => same(`try(string.gsub, "ab 12 cab3", "${pattern()}", "<%0>");`),
    () => same(`try(coroutine.wrap(function() b = ${number(1)} coroutine.yield(b) end));`),
    () => (depth < 3 ? loop() : same("try(f);")),
  )();
}

const programs = Array.from({ length: COUNT }, () => statement(0));
const script = (form) => `local function try(...)
    local results = table.pack(pcall(...))
    for i = 2, results[1] and results.n or 0 do io.write(results[i] ~= results[i] and "nan" or tostring(results[i]), " ") end
    print(results[1])
  end
  ${programs.map((forms) => `load([[local try = ... local a, b = 3, 5 local function f() return b end ${forms[form]}]])(try);`).join("\n")}`;

test("labeled break and continue agree with their goto translations", () => {
  const { stdout, status } = moonwalk(["-"], { input: script(0) });
  expect([status, stdout]).toEqual([0, moonwalk(["-"], { input: script(1) }).stdout]);
});

test("random programs agree with lua5.4", (context) => {
  needs(context, "lua5.4");
  const [actual, expected] = [moonwalk, oracle].map((run) =>
    run(["-"], { input: script(1) }).stdout.split("\n"),
  );
  expect(expected.length).toBeGreaterThan(COUNT);
  expect(
    expected
      .flatMap((line, index) => (line === actual[index] ? [] : [[line, actual[index]]]))
      .slice(0, 5),
  ).toEqual([]);
});

/** The same programs within Lua 5.1: no jumps, and doubles and their operators in place of integers. */
const inLua51 = (source) =>
  source
    .replace(/goto \w+|::\w+::/g, "")
    .replace(/\(1<<53\)|math\.m(ax|in)integer/g, "(2^63)")
    .replace(/\/\/|<<|>>|&|\||~(?!=)/g, "%")
    // Lua 5.1 keeps one constant for both zeros.
    .replaceAll("-0.0", "0")
    .replace("table.pack", "(function(...) return arg end)")
    .replaceAll("load(", "loadstring(");

test("random programs agree with lua5.1", (context) => {
  needs(context, "lua5.1");
  const input = inLua51(script(1));
  const { stdout } = spawnSync("lua5.1", ["-"], { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  expect(stdout.split("\n").length).toBeGreaterThan(COUNT);
  expect(moonwalk(["--dialect", "lua51", "-"], { input }).stdout).toBe(stdout);
});

test("Debian's libraries behave as under lua5.4", (context) => {
  needs(context, "lua-dkjson", "lua-argparse", "lua-inspect");
  const args = ["tests/fixtures/debian-libraries.lua"];
  const options = { env: { ...process.env, LUA_PATH: DEBIAN_LUA_PATH } };
  const { stdout } = oracle(args, options);
  expect(stdout).toContain("Usage: tool");
  expect(moonwalk(args, options)).toMatchObject({ status: 0, stdout });
});
