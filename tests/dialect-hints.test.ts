import { expect, test } from "vitest";
import { moonwalk } from "./helpers.js";

function hintFor(dialect, source, ...flags) {
  const { stderr, status } = moonwalk(["--dialect", dialect, ...flags, "-e", source]);
  expect(status).toBe(1);
  return /^hint: (.*)/m.exec(stderr)?.[1];
}

const IN_DEFAULT = "the default dialect, 'lua', has it";

test.each([
  ["lua", "setfenv(1, {})", "'setfenv' is not in Lua 5.4; the dialects 'lua51' and 'luau' have it"],
  ["lua", "module('m', package.seeall)", "'module' is not in Lua 5.4; the dialect 'lua51' has it"],
  ["luau", "math.mod(1, 2)", "'math.mod' is not in Luau; the dialect 'lua51' has it"],
  ["lua", "('x'):gfind('x')", "'string.gfind' is not in Lua 5.4; the dialect 'lua51' has it"],
  ["lua54", "local unpack = unpack unpack({})", `'unpack' is not in Lua 5.4; ${IN_DEFAULT}`],
  ["lua54", "table.getn({})", `'table.getn' is not in Lua 5.4; ${IN_DEFAULT}`],
  ["lua51", "table.unpack({})", `'table.unpack' is not in Lua 5.1; ${IN_DEFAULT}`],
  ["lua51", "utf8.char(1)", `'utf8' is not in Lua 5.1; ${IN_DEFAULT}`],
  ["lua51", "_ENV.x = 1", `'_ENV' is not in Lua 5.1; ${IN_DEFAULT}`],
  ["lua51", "goto done ::done::", `this syntax is not in Lua 5.1; ${IN_DEFAULT}`],
  ["lua", "x = '\\xyz'", "this syntax is not in Lua 5.4; the dialect 'lua51' has it"],
])("in %s, %s names the dialect that has it", (dialect, source, hint) => {
  expect(hintFor(dialect, source)).toBe(hint);
});

test.each([
  ["what no dialect has", "x = = 1"],
  ["what the script has removed", "rawget = nil rawget()"],
  ["a table that is no library", "local t = {} t.getn()"],
  ["what the sandbox leaves out", "dofile()", "--sandbox"],
])("no dialect is named for %s", (_, source, ...flags) => {
  expect(hintFor("lua54", source, ...flags) ?? "").not.toContain("dialect");
});
