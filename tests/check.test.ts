import { describe, expect, test } from "vitest";
import { folderWith, moonwalk } from "./helpers.js";

const check = (input, ...flags) => moonwalk(["check", ...flags, "-"], { input });

test("a folder is checked file by file, and an error sets the status", () => {
  const head = "type T = { a: number, b: string? }\nlocal t: T = {}\n";
  const cwd = folderWith({
    "good.luau": `${head}if arg then t.a = 1 else t.a = 2 end\nprint(t)`,
    "late.luau": `${head}print(t)\nt.a = 1`,
    "never.luau": `${head}prnt()`,
    "node_modules/passed-over.lua": "(",
    ".hidden/passed-over.lua": "(",
  });
  const { status, stdout } = moonwalk(["check"], { cwd });
  expect(status).toBe(1);
  expect(stdout.split("\n")).toEqual([
    "./late.luau:3:7: error: 't' is used at line 3 without its field 'a' (set later, at line 4)",
    "./never.luau:2:7: error: 't' lacks the required field 'a', never set",
    "./never.luau:3:1: warning: unknown global 'prnt'; did you mean 'print'?",
    "",
  ]);
});

test("every error of labels and constants is reported, and nothing runs", () => {
  expect(check("print('ran')\nlocal c <const> = 1\nc = 2\ngoto away\n::idle::").stdout).toBe(
    `-:3:1: error: attempt to assign to const variable 'c'
-:4:1: error: no visible label 'away' for <goto> at line 4
-:5:1: warning: unused label 'idle'
`,
  );
});

test("a file that cannot be read does not stop the others", () => {
  const cwd = folderWith({ "bad.lua": "x =" });
  const { status, stdout } = moonwalk(["check", "missing.lua", "bad.lua"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^missing.lua:1:1: error: cannot open.*\nbad.lua:1:4: error: /);
});

test("--globals takes lists, and warnings leave the status 0", () => {
  const script = "print(game, script, workspace, other)";
  expect(check(script, "--globals", "game, script", "--globals", "workspace")).toMatchObject({
    status: 0,
    stdout: "-:1:32: warning: unknown global 'other'\n",
  });
});

test("--format json gives each finding, with columns in characters", () => {
  expect(JSON.parse(check("print('é', nothing)", "--format", "json").stdout)).toEqual([
    { file: "-", line: 1, column: 12, severity: "warning", message: "unknown global 'nothing'" },
  ]);
  expect(check("print()", "--format", "json").stdout).toBe("[]\n");
  expect(check("x =", "--format", "text").stdout).toMatch(/^-:1:4: error: /);
  expect(check("", "--format", "xml")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("text, json"),
  });
});

test("--syntax-only reports only what would not compile", () => {
  const script = "local t: { a: number } = {} ::idle:: prnt(t)";
  expect(check(script, "--syntax-only")).toMatchObject({ status: 0, stdout: "" });
  expect(check(`${script} continue`, "--syntax-only")).toMatchObject({
    status: 1,
    stdout: "-:1:46: error: continue outside a loop\n",
  });
});

test("--dialect chooses the syntax and the library", () => {
  expect(check("local x = 1 x += 1").status).toBe(0);
  expect(check("local x = 1 x += 1", "--dialect", "lua54").status).toBe(1);
  expect(check("print(buffer)").stdout).toContain("unknown global 'buffer'");
  expect(check("print(buffer)", "--dialect", "luau").stdout).toBe("");
});

describe("a typed table", () => {
  const NEVER = "'z' lacks the required field 'b', never set";
  const LATER = "'z' is used at line 1 without its field 'b' (set later, at line 1)";
  const SOMETIMES = "'z' is used at line 1 without its field 'b' (not set on every path)";
  const messagesFor = (script) => {
    const input = `type T = { a: number, b: number } ${script}`;
    const findings = JSON.parse(check(input, "--format", "json").stdout);
    return findings.map(({ message }) => message);
  };

  test.each([
    ["local z: T z = { a = 1 } print(z)", NEVER],
    ["local z: T = nil z = { a = 1 }", NEVER],
    ["local z: T = { a = 1, b = 2 } z.b = 3 z = { a = 1 } print(z)", NEVER],
    ["local z: T = arg z = { a = 1, b = nil }", NEVER],
    ["local y, z: T y, z = 1, ({ a = 1 })", NEVER],
    ["local z: T if arg then z = { a = 1 } else z = { a = 1, b = 2 } end print(z)", NEVER],
    ["local z: T z = if arg then { a = 1, b = 2 } else { a = 1 }", NEVER],
    ["local function f(z: T) z = z or { a = 1 } return z end", NEVER],
    ["local z: T local function reset() z = { a = 1 } end", NEVER],
    ["local z: T z = { a = 1 } print(z) z.b = 2", LATER],
    ["local z: T if arg then z = { a = 1 } else z = { a = 2 } end print(z) z.b = 2", LATER],
    ["local z: T for _ = 1, 2 do z = { a = 1 } end print(z.b) z.b = 2", LATER],
    ["local z: T = arg while arg do print(z) z = { a = 1 } end z.b = 2", LATER],
    ["local z: T = arg ::again:: print(z) z = { a = 1 } if arg then goto again end z.b = 2", LATER],
    ["local z: T repeat z = { a = 1 } if arg then continue end z.b = 2 until print(z)", LATER],
    ["local z: T = { a = 1 } print(z) z = { a = 1, b = 2 }", SOMETIMES],
  ])("is refused in %s", (script, message) => {
    expect(messagesFor(script)).toEqual([message]);
  });

  test.each([
    "local z: T print(z)",
    "local z: T z = { a = 1 } print(z.a) z.b = 2 print(z)",
    "local z: T = {} z = { a = 1, b = 2 } print(z)",
    "local z: T z = { a = 1 } z = arg print(z)",
    "local z: T if arg then z = { a = 1 } else z = { a = 2 } end z.b = 2 print(z)",
    "local z: T for _ = 1, 2 do z = { a = 1 } z.b = 2 print(z) end print(z)",
    "local z: T = { a = 1 } repeat if arg then z.b = 2 break end until false print(z)",
    "local z: T z = { a = 1 } for key, value in pairs(arg) do z[key] = value end print(z)",
    "local z: T = {} local function fill() z = arg end fill() print(z)",
    "local z: T local function start() z = { a = 1 } end start() z.b = 2 print(z)",
    "local z: T do local z z = { a = 1 } print(z) end",
    "local z: Elsewhere z = {} print(z)",
  ])("is accepted in %s", (script) => {
    expect(messagesFor(script)).toEqual([]);
  });
});
