/** What the scripts in `conformance/lua55` cannot show. */
import { expect, test } from "vitest";
import { Lua, parse } from "../src/embed/index.js";
import { moonwalk } from "./helpers.js";

const dialect = "lua55";

test.each(["global x", "global <const> *", "local <const> x = 1", "function f(...rest) end"])(
  "the default dialect refuses `%s`, and names lua55",
  (source) => {
    const { status, stderr } = moonwalk(["-e", source]);
    expect(status).toBe(1);
    expect(stderr).toContain("the dialect 'lua55' has it");
  },
);

test("check takes a declared global for known, and reports an undeclared one once", () => {
  const input = "do global print, host; print(host, other) end\nglobal *\nprint(host, typo)";
  expect(moonwalk(["check", "--dialect", dialect, "-"], { input }).stdout).toBe(
    "-:1:36: error: variable 'other' not declared\n-:3:13: warning: unknown global 'typo'; did you mean 'type'?\n",
  );
});

test("the syntax tree has the declarations", () => {
  const source = "global <const> a, b = 1 global * global function f(...rest) end";
  const constant = (name) => ({ name: { kind: "Name", name }, attribute: "const" });
  expect(parse(source, { dialect }).body).toMatchObject([
    { kind: "Global", variables: [constant("a"), constant("b")], values: [{ text: "1" }] },
    { kind: "AllGlobals", attribute: undefined },
    { kind: "GlobalFunction", name: { name: "f" }, function: { varargTable: { name: "rest" } } },
  ]);
  expect(JSON.stringify(parse("function f(...) end", { dialect }))).not.toContain("varargTable");
});

test("`...` pays for the length that its table claims", () => {
  const lua = new Lua({ dialect, limits: { steps: 10_000 } });
  const source = "local function f(...t) t.n = 9e5 // 1 | 0 return select('#', ...) end return f()";
  expect(() => lua.eval(source)).toThrow("step limit");
});

test("a coroutine can close itself while a host function is awaited", async () => {
  const lua = new Lua({ dialect });
  lua.set("later", async () => "closed");
  const source = `
    local log
    coroutine.wrap(function()
      local guard <close> = setmetatable({}, { __close = function() log = later() end })
      coroutine.close()
      log = "went on"
    end)()
    return log`;
  expect(await lua.evalAsync(source)).toBe("closed");
});
