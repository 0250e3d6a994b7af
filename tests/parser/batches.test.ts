import { expect, test } from "vitest";
import { Lua, parse } from "../../src/embed/index.js";

// The lexer reads about 4,096 bytes at a time. The padding moves that edge through each sample.
const paddings = Array.from({ length: 70 }, (_, index) => " ".repeat(4096 - index));

test.each([
  ["return [[a b\nc d]] .. 'e f' --[==[ g h ]==] .. 1 -- i j", "a b\nc de f1"],
  ["return `a { `b { ({ 1 })[1] } c` } d`", "a b 1 c d"],
  ["local x: Map< K, List< V >>= 'a \\z  b' return x", "a b"],
  ["local y = 1 local x = y ::done:: return x", 1],
])("%j is read alike wherever a batch ends", (source, result) => {
  const lua = new Lua();
  for (const padding of paddings) expect(lua.eval(padding + source)).toBe(result);
});

test.each([
  ["x = 1\ny = 'a b c\n", "a:2: unfinished string near ''a b c'"],
  ["x = 1\ny = 2 $ z = 3", "a:2: unexpected symbol near '$'"],
  ["x = [[a b\nc", "a:2: unfinished long string (starting at line 1) near <eof>"],
])("%j is refused alike wherever a batch ends", (source, message) => {
  const lua = new Lua();
  for (const padding of paddings)
    expect(() => lua.eval(padding + source, { name: "a" })).toThrow(message);
});

test.each([
  ["return {", "{...},", "}"],
  ["return ''", ",''", ""],
  ["local a = 1 return a", "+1e+5-.5//0x1p-1>>a~a", ""],
  ["local a return a", ".b[1]:c[[]]", ""],
  ["", "--[[]]", ""],
])("source with no white space is cut between tokens (%#)", (head, piece, tail) => {
  for (let shift = 0; shift < piece.length; shift++)
    expect(() => parse(" ".repeat(shift) + head + piece.repeat(2000) + tail)).not.toThrow();
});
