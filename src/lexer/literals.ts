/** Readers for strings and numerals, with Lua's messages for malformed ones. */
import { lineBreakLength } from "./lines.js";
import type { Syntax } from "./syntax.js";

/** A malformed token. `near` is the text that Lua quotes, or undefined at the end of the input. */
export class LexicalFault {
  constructor(
    readonly message: string,
    readonly near: string | undefined,
    readonly offset: number,
  ) {}
}

export interface Literal {
  value: string;
  end: number;
}

const SIMPLE_ESCAPES = new Map(
  Object.entries({ a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" }),
);
const HEX_DIGIT = /[\da-f]/i;
const BACKSLASH = 92;
const LEFT_BRACE = 123;

/** The bytes of a code point, in the original UTF-8 that reaches 2^31. */
export function utf8Sequence(codePoint: number): string {
  if (codePoint < 0x80) return String.fromCharCode(codePoint);
  let tail = "";
  let leadCapacity = 0x3f;
  do {
    tail = String.fromCharCode(0x80 | (codePoint & 0x3f)) + tail;
    codePoint >>>= 6;
    leadCapacity >>= 1;
  } while (codePoint > leadCapacity);
  return String.fromCharCode(((~leadCapacity << 1) & 0xff) | codePoint) + tail;
}

/** Reads a quoted string, or one piece of an interpolated string up to its `{` or backtick. */
export class QuotedReader {
  private value = "";
  private position: number;

  constructor(
    private readonly text: string,
    private readonly start: number,
    private readonly syntax: Pick<Syntax, "lenientEscapes" | "extendedEscapes">,
  ) {
    this.position = start + 1;
  }

  read(quote: string): Literal {
    const { text } = this;
    const closer = quote.charCodeAt(0);
    const otherCloser = quote === "`" ? LEFT_BRACE : closer;
    for (let plainFrom = this.position; ;) {
      if (this.position >= text.length) {
        throw new LexicalFault("unfinished string", undefined, text.length);
      }
      const code = text.charCodeAt(this.position);
      if (
        code !== closer &&
        code !== otherCloser &&
        code !== BACKSLASH &&
        code !== 10 &&
        code !== 13
      ) {
        this.position++;
        continue;
      }
      this.value += text.slice(plainFrom, this.position);
      if (code === 10 || code === 13) {
        throw new LexicalFault("unfinished string", text[this.start] + this.value, this.position);
      }
      if (code !== BACKSLASH) return { value: this.value, end: this.position + 1 };
      this.value += this.escape(this.position++);
      plainFrom = this.position;
    }
  }

  private escape(backslash: number): string {
    const breakLength = lineBreakLength(this.text, this.position);
    if (breakLength > 0) {
      this.position += breakLength;
      return "\n";
    }
    const letter = this.text.charAt(this.position);
    if (letter >= "0" && letter <= "9") return this.decimalEscape(backslash);
    if (letter === "") return "";
    if (!this.syntax.lenientEscapes && !"abfnrtvxuz\\\"'".includes(letter)) {
      this.fail("invalid escape sequence", backslash);
    }
    this.position++;
    if (!this.syntax.extendedEscapes) return SIMPLE_ESCAPES.get(letter) ?? letter;
    if (letter === "x") {
      return String.fromCharCode(this.hexDigit(backslash) * 16 + this.hexDigit(backslash));
    }
    if (letter === "u") return this.unicodeEscape(backslash);
    if (letter !== "z") return SIMPLE_ESCAPES.get(letter) ?? letter;
    while (/[ \t-\r]/.test(this.text.charAt(this.position))) this.position++;
    return "";
  }

  private decimalEscape(backslash: number): string {
    const digits = this.text.slice(this.position, this.position + 3).replace(/\D.*/s, "");
    this.position += digits.length;
    if (Number(digits) > 255) this.fail("decimal escape too large", backslash);
    return String.fromCharCode(Number(digits));
  }

  private unicodeEscape(backslash: number): string {
    this.expect("{", backslash);
    let codePoint = this.hexDigit(backslash);
    while (HEX_DIGIT.test(this.text.charAt(this.position))) {
      // One more digit would reach 2^31.
      if (codePoint > 0x7ffffff) this.fail("UTF-8 value too large", backslash);
      codePoint = codePoint * 16 + this.hexDigit(backslash);
    }
    this.expect("}", backslash);
    return utf8Sequence(codePoint);
  }

  private expect(brace: string, backslash: number): void {
    if (this.text[this.position] !== brace) this.fail(`missing '${brace}'`, backslash);
    this.position++;
  }

  private hexDigit(backslash: number): number {
    const digit = this.text.charAt(this.position);
    if (!HEX_DIGIT.test(digit)) this.fail("hexadecimal digit expected", backslash);
    this.position++;
    return parseInt(digit, 16);
  }

  private fail(message: string, backslash: number): never {
    const near = this.text[this.start] + this.value + this.text.slice(backslash, this.position + 1);
    throw new LexicalFault(message, near, this.position);
  }
}

/** Reads `[==[ … ]==]` at `start`. Undefined if no long bracket opens there. */
export function readLongBracket(
  text: string,
  start: number,
  what: "string" | "comment",
  { nestedLongBrackets }: Syntax,
): Literal | undefined {
  if (text[start] !== "[") return undefined;
  let position = start + 1;
  while (text[position] === "=") position++;
  const level = position - start - 1;
  if (text[position] !== "[") {
    if (level === 0 || what === "comment") return undefined;
    throw new LexicalFault("invalid long string delimiter", text.slice(start, position), start);
  }
  const from = position + 1 + lineBreakLength(text, position + 1);
  const to = text.indexOf(`]${"=".repeat(level)}]`, from);
  const nested =
    nestedLongBrackets || level > 0 ? -1 : text.slice(from, to < 0 ? undefined : to).indexOf("[[");
  if (nested >= 0) throw new LexicalFault("nesting of [[...]] is deprecated", "[", from + nested);
  if (to < 0) {
    const line = text.slice(0, start).split(/\r\n?|\n\r?/).length;
    const message = `unfinished long ${what} (starting at line ${line})`;
    throw new LexicalFault(message, undefined, text.length);
  }
  const value = what === "string" ? text.slice(from, to).replace(/\r\n?|\n\r/g, "\n") : "";
  return { value, end: to + level + 2 };
}

// Like Lua, take everything that looks like a numeral, and only then ask whether it is one.
const NUMERAL_EXTENT = /0x(?:p[+-]?|[\da-f.])*[a-z_]?|\.?\d(?:e[+-]?|[\da-f.])*[a-z_]?/iy;
const EXTENDED_NUMERAL_EXTENT =
  /0_*x(?:p[+-]?|[\da-f._])*[a-z]?|\.?\d(?:e[+-]?|[\da-f._])*[a-z]?/iy;
const PLAIN_NUMERAL_EXTENT = /\.?\d[\d.]*(?:e[+-]?)?\w*/iy;
const NUMERAL =
  /^(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|0x(?:[\da-f]+(?:\.[\da-f]*)?|\.[\da-f]+)(?:p[+-]?\d+)?)$/i;
const BINARY_NUMERAL = /^0b[01]+$/i;

/** The end of the numeral that starts at `start`, with a digit or with a point and a digit. */
export function readNumeral(text: string, start: number, syntax: Syntax): number {
  const extended = syntax.extendedNumerals;
  const standard = syntax.hexadecimalFractions ? NUMERAL_EXTENT : PLAIN_NUMERAL_EXTENT;
  const extent = extended ? EXTENDED_NUMERAL_EXTENT : standard;
  extent.lastIndex = start;
  extent.test(text);
  const numeral = text.slice(start, extent.lastIndex);
  if (NUMERAL.test(numeral)) return extent.lastIndex;
  const digits = numeral.replaceAll("_", "");
  if (extended && (NUMERAL.test(digits) || BINARY_NUMERAL.test(digits))) return extent.lastIndex;
  throw new LexicalFault("malformed number", numeral, start);
}
