import { expect, test } from "vitest";
import { folderWith, moonwalk } from "./helpers.js";

test("arguments after the script are the script's", () => {
  const cwd = folderWith({ test: "#!/usr/bin/env lua\nprint(x, arg[0], arg[-1], ...) os.exit(3)" });
  expect(moonwalk(["run", "-e", "x=1", "test", "-v", "é"], { cwd })).toMatchObject({
    status: 3,
    stdout: "1\ttest\tx=1\t-v\té\n",
  });
});

test.each([
  ["x = “a”", "left curly double quote"],
  ['x = "a" ..50.. "b"', "a space is needed"],
  ["if a != b then end", "'~='"],
  ["if a && b then end", "'and'"],
  ["if a || b then end", "'or'"],
  ["i++", "no '++'"],
  ['x = "a”\n', "right curly double quote"],
  ["local\u00a0x", "no-break space"],
  ["goto don ::done::", "did you mean 'done'?"],
  ["for _ in ipairs(args) do end", "did you mean 'arg'?"],
  ["--!strict\npritn(1)", "did you mean 'print'?"],
  ["('a'):uper()", "did you mean 'upper'?"],
  ["local o = {} function o:f(p) return p.x end o.f({})", "with ':'"],
  ["local s = 'a' s.upper()", "with ':'"],
  ["if x then\n  y()\n\n", " 2 |   y()\n   |      ^\n"],
  ["\tx = '日本' .. nil", "\n   | \t           ^\n"],
  ["if a = 1 then end", "'=='"],
  ["function f()\n  if x then\n    y()\nend\n", "line 2 lacks its 'end'"],
  ["pritn(1)", "did you mean 'print'?"],
  ["string.uper('a')", "did you mean 'upper'?"],
  ["local o = {} function o:f() return self.x end o.f()", "with ':'"],
  ["game:GetService('x')", "Roblox"],
  [`x = ${"(".repeat(10_000)}`, "too many syntax levels"],
  ["\x7fELF\0\0", "unexpected symbol"],
])("error %# explains itself", (input, advice) => {
  expect(moonwalk(["-"], { input })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(advice),
  });
});

test("files as people save them give the same result", () => {
  const clean = "print('é')\nprint(debug.getinfo(1).currentline)";
  const utf16 = (text) => Buffer.from(text, "utf16le");
  for (const content of [
    `\ufeff${clean}`,
    clean.replace("\n", "\r"),
    utf16(`\ufeff${clean}`),
    utf16(clean).swap16(),
  ]) {
    expect(moonwalk([`${folderWith({ "a.lua": content })}/a.lua`]).stdout).toBe("é\n2\n");
  }
});

test("modules are found by name, steps, path and alias, and run once", () => {
  const cwd = folderWith({
    "main.lua": `require("Shop") print(require("Bag") == require("Shop", "Bag"), require("./modules/Shop/Bag") == require("@shop/Bag"))
      print(select(2, pcall(require, "A")):match("cyclic.*"), select(2, pcall(require, "Bog")):match("did.*"))`,
    ".luaurc": '{ "aliases": { "shop": "modules/Shop", } }',
    "modules/Shop/Bag.lua": "print('loaded') return {}",
    "modules/Shop/init.lua": "",
    "modules/A.lua": "require('B')",
    "modules/B/init.luau": "require('A')",
  });
  expect(moonwalk(["main.lua"], { cwd }).stdout).toBe(
    "loaded\ntrue\ttrue\ncyclic require: A -> B -> A\tdid you mean 'Bag'?\n",
  );
});

test("an error in a task lets the others go on", () => {
  expect(moonwalk(["-e", "task.spawn(error, 'x') task.delay(0, print, 'on')"])).toMatchObject({
    status: 1,
    stdout: "on\n",
  });
});

test("the REPL keeps locals and continues unfinished input", () => {
  const env = { ...process.env, MOONWALK_HISTORY: `${folderWith({})}/history` };
  expect(moonwalk(["-i"], { env, input: "local t = {\n1 }\nt, #t\n" }).stdout).toContain(
    "{ 1 }\t1\n",
  );
});

test("the REPL shows an error in an expression as it was typed, and goes on", () => {
  const env = { ...process.env, MOONWALK_HISTORY: `${folderWith({})}/history` };
  const { stdout, stderr } = moonwalk(["-i"], { env, input: "nothing()\ntask.wait(0) >= 0\n" });
  expect(stderr).toContain(" 1 | nothing()\n   |        ^\n");
  expect(stdout).toContain("true\n");
});

test("the REPL takes `=` and its prompts as Lua's does, and reports input that never ends", () => {
  const input = "=6 * 7\n_PROMPT, _PROMPT2 = 'é ', '… '\nif x then\n";
  const { stdout, stderr, status } = moonwalk(["-i"], { input });
  expect(stdout).toMatch(/\n> 42\n> é … \n$/);
  expect(stderr).toMatch(/^stdin:1: 'end' expected near <eof>\n/);
  expect(status).toBe(0);
});

test("debug.debug runs lines until one says cont", () => {
  const input = "x = 1\nerror('no', 0)\ncont\nx = 2\n";
  expect(moonwalk(["-e", "debug.debug() print(x)"], { input })).toMatchObject({
    stdout: "1\n",
    stderr: "lua_debug> lua_debug> no\nlua_debug> ",
  });
});

test("a mistyped option gets a suggestion", () => {
  expect(moonwalk(["--sandbx"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--sandbox"),
  });
});

test("ast prints JSON", () => {
  expect(
    JSON.parse(moonwalk(["ast", "-"], { input: "return 'é'" }).stdout).body[0].values[0].value,
  ).toBe("é");
});
