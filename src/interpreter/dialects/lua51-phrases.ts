/** Translates the parser's and the libraries' messages from Lua 5.4's wording to 5.1's. */

type Phrase = [inLua54: RegExp, inLua51: string];

function rephrased(message: string, phrases: Phrase[]): string {
  return phrases.reduce((text, [from, to]) => text.replace(from, to), message);
}

function nearByte(_: string, digits: string): string {
  const code = Number(digits);
  return code === 0 ? "" : ` near '${code > 127 ? String.fromCharCode(code) : `char(${code})`}'`;
}

export function rephraseCompileError(message: string): string {
  return rephrased(message.replace(/ near '<\\(\d+)>'$/, nearByte), [
    [/^<eof> expected/, "'<eof>' expected"],
    [/^<name> expected/, "'<name>' expected"],
    [/^(unfinished long \w+) \(starting at line \d+\)/, "$1"],
    [/^decimal escape too large( near '.*)\\\d{3}.?'$/s, "escape sequence too large$1'"],
    [/^ambiguous syntax: .*?\)/, "ambiguous syntax (function call x new statement)"],
    [/^chunk has too many syntax levels.*/s, "chunk has too many syntax levels"],
    [/^too many (local variables|upvalues) \(limit is (\d+)\) in (.*)/, "$3 has more than $2 $1"],
    [/ near <eof>$/, " near '<eof>'"],
  ]);
}

export function rephraseRuntimeError(message: string): string {
  return rephrased(message, [
    [/^'__index' chain too long; possible loop$/, "loop in gettable"],
    [/^'__newindex' chain too long; possible loop$/, "loop in settable"],
    [/^index is (nil|NaN)$/, "table index is $1"],
    [/^invalid capture index %\d( in \w+( string)?)?$/, "invalid capture index"],
    [/^malformed pattern \(missing arguments to '%b'\)$/, "unbalanced pattern"],
    [/^resulting string too large$/, "not enough memory"],
    [/^default (input|output) file is closed$/, "standard $1 file is closed"],
  ]);
}
