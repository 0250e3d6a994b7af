import type { Dialect } from "../../interpreter/model/dialect.js";
import { utf8Sequence } from "../../lexer/literals.js";
import { substring } from "../../runtime/strings.js";
import { isHighSurrogate, isLowSurrogate } from "../../runtime/surrogates.js";
import type { LuaNumber, Value } from "../../runtime/values.js";
import { pay, Price, type NativeCall } from "../native.js";
import * as Byte from "./characters.js";
import { PORTION_BYTES } from "./characters.js";
import { JSON_NULL } from "./null.js";
import { Output } from "./output.js";

export type Token =
  "[" | "]" | "{" | "}" | "," | ":" | "string" | "number" | "boolean" | "null" | "end";

/** A lexical error. */
export type Flaw =
  | "unknown token"
  | "invalid number"
  | "number out of range"
  | "unfinished string"
  | "control character"
  | "invalid escape"
  | "invalid Unicode escape";

export interface TokenSettings {
  /** A sticky regular expression that accepts at least the numerals of RFC 8259. */
  numeral: RegExp;
  /** Undefined if the number is out of range. */
  parseNumeral(numeral: string, dialect: Dialect): LuaNumber | undefined;
  /** The fast path reads a whole number below this magnitude as a float. */
  leastInteger: number;
  /** Whether a string may contain unescaped bytes below 0x20. */
  allowsControlCharacters: boolean;
  /** If true, an escaped lone surrogate is decoded to its three-byte form. */
  allowsLoneSurrogates: boolean;
}

/** Up to this many digits, both the digits and their power-of-ten divisor are exact in a double. */
const MAX_EXACT_DIGITS = 15;
const FOUR_HEX_DIGITS = /^[\da-f]{4}$/i;

function isDigit(byte: number): boolean {
  return byte >= Byte.ZERO && byte <= Byte.ZERO + 9;
}

export class JsonScanner {
  /** Where the last token starts, or where its flaw is. */
  start = 0;
  /** The value of the last string, number, boolean or null. */
  value: Value = undefined;
  private position = 0;
  private portionEnd = 0;
  /** The text so far of a string that is long or has escapes. */
  private partial: Output | undefined = undefined;

  constructor(
    private readonly call: NativeCall,
    private readonly text: string,
    private readonly settings: TokenSettings,
  ) {}

  startPortion(): void {
    this.portionEnd = Math.min(this.position + PORTION_BYTES, this.text.length);
    pay(Price.glance * (this.portionEnd - this.position));
  }

  /** Undefined at the end of a portion. */
  next(): Token | Flaw | undefined {
    if (this.partial !== undefined) return this.restOfString(this.partial);
    const { text, portionEnd } = this;
    while (this.position < portionEnd) {
      // prettier-ignore
      switch (text.charCodeAt((this.start = this.position++))) {
        case Byte.QUOTE: return this.string();
        case Byte.COMMA: return ",";
        case Byte.COLON: return ":";
        case Byte.OPEN_BRACKET: return "[";
        case Byte.CLOSE_BRACKET: return "]";
        case Byte.OPEN_BRACE: return "{";
        case Byte.CLOSE_BRACE: return "}";
        case Byte.SPACE: case Byte.LINE_FEED: case Byte.CARRIAGE_RETURN: case Byte.TAB: continue;
        default: return this.shortNumber() ?? this.word() ?? this.number();
      }
    }
    this.start = this.position;
    return this.position < text.length ? undefined : "end";
  }

  /** The fast path, for a few digits with no exponent. */
  private shortNumber(): "number" | undefined {
    const { text, start } = this;
    const isNegative = text.charCodeAt(start) === Byte.MINUS;
    const first = isNegative ? start + 1 : start;
    const limit = Math.min(first + MAX_EXACT_DIGITS, text.length);
    let digits = 0;
    let scale = 0;
    let end = first;
    for (; end < limit; end++) {
      const byte = text.charCodeAt(end);
      if (isDigit(byte)) {
        if (end === first + 1 && digits === 0) return undefined;
        digits = 10 * digits + (byte - Byte.ZERO);
        scale *= 10;
      } else if (byte === Byte.POINT && scale === 0 && end > first) scale = 1;
      else break;
    }
    if (end === first || scale === 1 || !this.isDelimiter(end)) return undefined;
    const magnitude = scale === 0 ? digits : digits / scale;
    const number = isNegative ? -magnitude : magnitude;
    const isInteger = scale === 0 && digits >= this.settings.leastInteger && !Object.is(number, -0);
    this.value = isInteger ? number : this.call.float(number);
    this.position = end;
    return "number";
  }

  private isDelimiter(position: number): boolean {
    if (position === this.text.length) return true;
    const byte = this.text.charCodeAt(position);
    return (
      byte === Byte.COMMA ||
      byte === Byte.CLOSE_BRACE ||
      byte === Byte.CLOSE_BRACKET ||
      byte <= Byte.SPACE
    );
  }

  private number(): "number" | Flaw {
    const { text, start, settings } = this;
    const { numeral } = settings;
    numeral.lastIndex = start;
    if (!numeral.test(text)) {
      const byte = text.charCodeAt(start);
      return byte === Byte.MINUS || isDigit(byte) ? "invalid number" : "unknown token";
    }
    this.position = numeral.lastIndex;
    pay(Price.piece + this.position - start);
    this.value = settings.parseNumeral(text.slice(start, this.position), this.call.dialect);
    return this.value === undefined ? "number out of range" : "number";
  }

  private word(): Token | undefined {
    if (this.takeWord("true", true) || this.takeWord("false", false)) return "boolean";
    return this.takeWord("null", JSON_NULL) ? "null" : undefined;
  }

  private takeWord(word: string, value: Value): boolean {
    if (!this.text.startsWith(word, this.start)) return false;
    this.position = this.start + word.length;
    this.value = value;
    return true;
  }

  private string(): "string" | Flaw | undefined {
    const { text, position } = this;
    const limit = Math.min(position + PORTION_BYTES, text.length);
    for (let end = position; end < limit; end++) {
      const byte = text.charCodeAt(end);
      if (byte === Byte.QUOTE) return this.endString(substring(text, position, end), end);
      if (byte === Byte.BACKSLASH || byte < Byte.SPACE) break;
    }
    pay(Price.piece);
    return this.restOfString((this.partial = new Output(this.call)));
  }

  private restOfString(output: Output): "string" | Flaw | undefined {
    const { text } = this;
    while (!output.isFull) {
      const { position } = this;
      if (position === text.length) return this.flawed("unfinished string");
      const byte = text.charCodeAt(position);
      if (byte === Byte.QUOTE) return this.endString(output.toString(), position);
      if (byte === Byte.BACKSLASH) {
        const flaw = this.escape(output);
        if (flaw !== undefined) return this.flawed(flaw);
      } else if (byte >= Byte.SPACE || this.settings.allowsControlCharacters) {
        output.addByte(byte);
        this.position++;
      } else {
        return this.flawed("control character");
      }
    }
    output.flush();
    return undefined;
  }

  private endString(string: string, quotePosition: number): "string" {
    this.call.reserve(string);
    this.value = string;
    this.position = quotePosition + 1;
    this.partial = undefined;
    return "string";
  }

  private flawed(flaw: Flaw): Flaw {
    this.start = this.position;
    return flaw;
  }

  private escape(output: Output): Flaw | undefined {
    pay(Price.comparison);
    const letter = this.text.charAt(this.position + 1);
    if (letter === "u") return this.unicodeEscape(output);
    const meaning = Byte.SHORT_ESCAPES.get(letter);
    if (meaning === undefined) return "invalid escape";
    output.add(meaning);
    this.position += 2;
    return undefined;
  }

  private unicodeEscape(output: Output): Flaw | undefined {
    let code = this.escapedUnit(this.position);
    if (code < 0) return "invalid Unicode escape";
    const low = isHighSurrogate(code) ? this.escapedUnit(this.position + 6) : -1;
    if (isLowSurrogate(low)) {
      code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
      this.position += 6;
    } else if (isHighSurrogate(code) || isLowSurrogate(code)) {
      if (!this.settings.allowsLoneSurrogates) return "invalid Unicode escape";
    }
    output.add(utf8Sequence(code));
    this.position += 6;
    return undefined;
  }

  /** The code of the `\uXXXX` at `position`, or -1. */
  private escapedUnit(position: number): number {
    pay(3 * Price.comparison);
    const digits = this.text.slice(position + 2, position + 6);
    const isEscape = this.text.startsWith("\\u", position) && FOUR_HEX_DIGITS.test(digits);
    return isEscape ? parseInt(digits, 16) : -1;
  }
}
