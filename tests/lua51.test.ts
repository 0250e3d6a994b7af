/** What the scripts in `conformance/lua51` cannot reach. */
import { expect, test } from "vitest";
import { Lua } from "../src/embed/index.js";
import { moonwalk } from "./helpers.js";

test("-v shows the dialect's version, and the REPL reads on after an unfinished line", () => {
  const { stdout } = moonwalk(["--dialect", "lua51", "-i"], { input: "x = {\n1 }\n=#x + 41\n" });
  expect(stdout).toMatch(/^Moonwalk \S+ \(Lua 5\.1\)\n> >> > 42\n/);
});

test("a call with env in lua51 leaves the shared globals and functions as they are", () => {
  const printed: string[] = [];
  const lua = new Lua({ dialect: "lua51", stdout: (text) => printed.push(text) });
  lua.eval("x = 'shared' function shared() return x end");
  const source = `print(x, (pcall(setfenv, shared, {})))
    setfenv(0, { tostring = tostring })
    module("m")`;
  lua.eval(source, { env: { x: "own" } });
  expect(printed.join("")).toBe("own\tfalse\n");
  expect(lua.evalAll("return shared(), loadstring('return x')(), package.loaded.m")).toEqual([
    "shared",
    "shared",
    undefined,
  ]);
});

test("a script waits for a promise where it cannot yield", async () => {
  const lua = new Lua({ dialect: "lua51", globals: { later: () => Promise.resolve(7) } });
  const source = "return coroutine.wrap(function() return select(2, pcall(later)) end)()";
  expect(await lua.evalAsync(source)).toBe(7);
});

test("an error in __gc ends the call that collects, and the instance works on", () => {
  const lua = new Lua({ dialect: "lua51", limits: { steps: 1e7 } });
  const source = `local function litter() getmetatable(newproxy(true)).__gc = function() error("late", 0) end end
    litter()
    while true do local _ = {} end`;
  expect(() => lua.eval(source)).toThrow("late");
  expect(lua.eval("return 6 * 7")).toBe(42);
});

test("the command ends without a word at an error of nil, which busted raises to exit", () => {
  const run = (dialect) => moonwalk(["--dialect", dialect, "-e", "error()"]);
  expect(run("lua51")).toMatchObject({ status: 1, stderr: "" });
  expect(run("lua54").stderr).toContain("error object is a nil value");
});
