/**
 * Source text to Chevrotain's tokens. The text is a byte string: one code unit per byte.
 *
 * Lexing never fails. Bad input ends the list with a `Stray` or `Malformed` token, so that errors
 * come out in the order of the source, as they do from Lua's one-pass compiler.
 *
 * Chevrotain's own lexer is not used: Lua's strings, numerals and comments need code anyway, and
 * building it would take a tenth of the time of starting.
 */
import type { IToken, TokenType } from "chevrotain";
import { LexicalFault, QuotedReader, readLongBracket, readNumeral } from "./literals.js";
import type { Syntax } from "./syntax.js";
import * as Token from "./tokens.js";

/** With more tokens, the syntax tree would exhaust Node's default heap. */
const MAX_TOKENS = 12_000_000;
/** Tokens are made for this much text at a time, so that they are garbage soon after. */
const BATCH_LENGTH = 4096;

const REST_OF_LINE = /[^\r\n]*/y;
const TEMPLATE_ESCAPES = { lenientEscapes: true, extendedEscapes: true };

const isSpace = (code: number) => code === 32 || (code >= 9 && code <= 13);
const isDigit = (code: number) => code >= 48 && code <= 57;
/** Or an underscore. */
const isLetter = (code: number) =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;

/** Only offsets are tracked. `Lines` turns them into lines and columns. */
export function tokenOf(
  type: TokenType,
  image: string,
  startOffset: number,
  payload?: string | LexicalFault,
): IToken {
  return {
    tokenType: type,
    tokenTypeIdx: type.tokenTypeIdx!,
    image,
    startOffset,
    payload,
  } as IToken;
}

export function retype(token: IToken, type: TokenType): void {
  token.tokenType = type;
  token.tokenTypeIdx = type.tokenTypeIdx!;
}

/** Reads a text in batches of tokens. A string token's payload is its value. */
export class Scanner {
  /** Where the next token is looked for. */
  offset = 0;
  /** Of tokens and comments. */
  count = 0;
  /** How many strings follow a string. Such a token is a whole call, so it counts as three tokens. */
  chainedStrings = 0;
  /** For each open brace, whether it belongs to an interpolated string. */
  private readonly openBraces: boolean[] = [];

  /** @param comments collects the comments, if they are wanted */
  constructor(
    private readonly text: string,
    private readonly syntax: Syntax,
    private readonly comments?: IToken[],
  ) {}

  get isAtEnd(): boolean {
    return this.offset === this.text.length;
  }

  /** Adds the next batch, which may have no tokens. */
  readInto(list: IToken[]): void {
    const { text } = this;
    const limit = Math.min(this.offset + BATCH_LENGTH, text.length);
    try {
      if (this.count > MAX_TOKENS) {
        const message = `too many tokens (limit is ${MAX_TOKENS})`;
        throw new LexicalFault(message, text[this.offset], this.offset);
      }
      while (this.offset < limit) {
        if (isSpace(text.charCodeAt(this.offset))) this.offset++;
        else this.add(this.read(), list);
      }
    } catch (fault) {
      if (!(fault instanceof LexicalFault)) throw fault;
      this.add(this.take(Token.Malformed, text.length, fault), list);
    }
  }

  private add(token: IToken, list: IToken[]): void {
    const type = token.tokenType;
    if (type === Token.Stray) this.offset = this.text.length;
    else this.count++;
    if (type === Token.StringLiteral && list.at(-1)?.tokenType === type) this.chainedStrings++;
    if (type === Token.Comment) this.comments?.push(token);
    else list.push(token);
  }

  private take(type: TokenType, end: number, payload?: string | LexicalFault): IToken {
    const start = this.offset;
    this.offset = end;
    return tokenOf(type, this.text.slice(start, end), start, payload);
  }

  /** The token or comment that starts at `offset`. */
  private read(): IToken {
    const { text, offset, syntax } = this;
    const code = text.charCodeAt(offset);
    if (isLetter(code)) return this.word();
    const first = text[offset];
    if (isDigit(code) || (first === "." && isDigit(text.charCodeAt(offset + 1))))
      return this.take(Token.Numeral, readNumeral(text, offset, syntax));
    switch (first) {
      case '"':
      case "'": {
        const { end, value } = new QuotedReader(text, offset, syntax).read(first);
        return this.take(Token.StringLiteral, end, value);
      }
      case "[": {
        const long = readLongBracket(text, offset, "string", syntax);
        return long ? this.take(Token.StringLiteral, long.end, long.value) : this.symbol();
      }
      case "-":
        return text[offset + 1] === "-" ? this.comment() : this.symbol();
      case "{":
        this.openBraces.push(false);
        return this.symbol();
      case "}":
        return this.openBraces.pop() ? this.template() : this.symbol();
      case "`":
        return syntax.interpolation ? this.template() : this.symbol();
      default:
        return this.symbol();
    }
  }

  private word(): IToken {
    const { text } = this;
    let end = this.offset + 1;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (!isLetter(code) && !isDigit(code)) break;
    }
    const token = this.take(Token.Name, end);
    const keyword = Token.keywords.get(token.image);
    if (keyword && (keyword !== Token.Goto || this.syntax.reservesGoto)) retype(token, keyword);
    return token;
  }

  private comment(): IToken {
    const { text, offset } = this;
    const long = readLongBracket(text, offset + 2, "comment", this.syntax);
    if (long) return this.take(Token.Comment, long.end);
    REST_OF_LINE.lastIndex = offset;
    REST_OF_LINE.test(text);
    return this.take(Token.Comment, REST_OF_LINE.lastIndex);
  }

  /** The longest symbol that the dialect has. */
  private symbol(): IToken {
    const { text, offset } = this;
    for (const { image, type, feature } of Token.symbols.get(text[offset]) ?? []) {
      const isHere = image.length === 1 || text.startsWith(image, offset);
      if (!isHere || (feature !== undefined && !this.syntax[feature])) continue;
      this.offset += image.length;
      return tokenOf(type, image, offset);
    }
    return this.take(Token.Stray, offset + 1);
  }

  /** A piece of an interpolated string, which starts at a backtick or at the `}` that ends a hole. */
  private template(): IToken {
    const { text, offset } = this;
    const isFirst = text[offset] === "`";
    const { value, end } = new QuotedReader(text, offset, TEMPLATE_ESCAPES).read("`");
    if (text[end - 1] === "`")
      return this.take(isFirst ? Token.TemplateWhole : Token.TemplateTail, end, value);
    if (text[end] === "{")
      throw new LexicalFault("double braces in an interpolated string (write '\\{')", "{{", end);
    this.openBraces.push(true);
    return this.take(isFirst ? Token.TemplateHead : Token.TemplateMiddle, end, value);
  }
}
