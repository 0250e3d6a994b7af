/**
 * Source text to tokens. The text is a byte string: one code unit per byte.
 *
 * Lexing never fails. Bad input ends the list with a `Stray` or `Malformed` token, so that errors
 * come out in the order of the source, as they do from Lua's one-pass compiler.
 *
 * Chevrotain gets one window of the text at a time, so that tokens are garbage soon after they are
 * made. A window is cut where only a token with a custom matcher can cross the cut.
 */
import { createToken, createTokenInstance, Lexer } from "chevrotain";
import type { CustomPatternMatcherReturn, ILexingResult, IToken, TokenType } from "chevrotain";
import { LexicalFault, QuotedReader, readLongBracket, readNumeral } from "./literals.js";
import type { Syntax } from "./syntax.js";
import * as Token from "./tokens.js";

/** With more tokens, the syntax tree would exhaust Node's default heap. */
const MAX_TOKENS = 12_000_000;
const WINDOW_LENGTH = 4096;

/** What a reader found: the token's true type, its end, and a string's value or a fault. */
interface Found {
  type: TokenType;
  end: number;
  value?: string | LexicalFault;
}

/** Chevrotain hands its matchers no context, so this is set for the length of each call to it. */
let scanner: Scanner | undefined;

function irregular(
  name: string,
  firstCharacters: string,
  read: (text: string, start: number, scanner: Scanner) => Found | undefined,
): TokenType {
  const exec = (window: string, start: number) => {
    if (scanner === undefined || !firstCharacters.includes(window[start])) return null;
    const { text, offset } = scanner;
    let found: Found | undefined;
    try {
      found = read(text, offset + start, scanner);
    } catch (fault) {
      if (!(fault instanceof LexicalFault)) throw fault;
      found = { type: Token.Malformed, end: text.length, value: fault };
    }
    if (found === undefined) return null;
    const match: CustomPatternMatcherReturn = [window.slice(start, found.end - offset)];
    match.payload = found;
    return match;
  };
  return createToken({
    name,
    pattern: { exec },
    line_breaks: false,
    start_chars_hint: [...firstCharacters],
  });
}

const Whitespace = createToken({ name: "Whitespace", pattern: /[ \t-\r]+/, group: Lexer.SKIPPED });
const Word = createToken({ name: "Word", pattern: /[A-Za-z_][A-Za-z0-9_]*/ });

const REST_OF_LINE = /[^\r\n]*/y;
const Comment: TokenType = irregular("Comment", "-", (text, start, { syntax }) => {
  if (text[start + 1] !== "-") return undefined;
  const long = readLongBracket(text, start + 2, "comment", syntax);
  if (long) return { type: Comment, end: long.end };
  REST_OF_LINE.lastIndex = start;
  REST_OF_LINE.test(text);
  return { type: Comment, end: REST_OF_LINE.lastIndex };
});

const NumeralText = irregular("NumeralText", "0123456789.", (text, start, { syntax }) => {
  const end = readNumeral(text, start, syntax);
  return end > start ? { type: Token.Numeral, end } : undefined;
});

const StringText = irregular("StringText", `"'[`, (text, start, { syntax }) => {
  const literal =
    text[start] === "["
      ? readLongBracket(text, start, "string", syntax)
      : new QuotedReader(text, start, syntax).read(text[start]);
  return literal && { type: Token.StringLiteral, end: literal.end, value: literal.value };
});

const TEMPLATE_ESCAPES = { lenientEscapes: true, extendedEscapes: true };

const BraceOrTemplate = irregular(
  "BraceOrTemplate",
  "{}`",
  (text, start, { syntax, openBraces }) => {
    const first = text[start];
    if (first === "{") {
      openBraces.push(false);
      return { type: Token.LeftBrace, end: start + 1 };
    }
    if (first === "}" && !openBraces.pop()) return { type: Token.RightBrace, end: start + 1 };
    if (!syntax.interpolation) return undefined;
    const { value, end } = new QuotedReader(text, start, TEMPLATE_ESCAPES).read("`");
    if (text[end - 1] === "`") {
      return { type: first === "`" ? Token.TemplateWhole : Token.TemplateTail, end, value };
    }
    if (text[end] === "{") {
      throw new LexicalFault("double braces in an interpolated string (write '\\{')", "{{", end);
    }
    openBraces.push(true);
    return { type: first === "`" ? Token.TemplateHead : Token.TemplateMiddle, end, value };
  },
);

export function createLexer(validate: boolean): Lexer {
  const types = [Whitespace, Word, Comment, NumeralText, StringText, BraceOrTemplate];
  return new Lexer([...types, ...Token.punctuation], {
    positionTracking: "onlyOffset",
    ensureOptimizations: true,
    recoveryEnabled: false,
    skipValidations: !validate,
  });
}

let lexer: Lexer | undefined;

export function retype(token: IToken, type: TokenType): void {
  token.tokenType = type;
  token.tokenTypeIdx = type.tokenTypeIdx!;
}

/** A token that the lexer did not match by itself. Only offsets are tracked. */
export function syntheticToken(type: TokenType, image: string, offset: number): IToken {
  return createTokenInstance(type, image, offset, NaN, NaN, NaN, NaN, NaN);
}

/** Splits a symbol that the dialect lacks, such as `//`, into the tokens that it would see. */
function withKnownSymbols(token: IToken, syntax: Syntax): IToken[] {
  const { image, startOffset } = token;
  const isKnown = image === "::" ? syntax.gotoStatements : syntax.integerOperators;
  const parts = isKnown ? undefined : Token.earlierReadings.get(token.tokenType);
  return parts?.map((type, at) => syntheticToken(type, image[at], startOffset + at)) ?? [token];
}

/**
 * Where a window may end: before white space, a bracket, a quote or a word, or in a run of operators
 * too long to be valid.
 */
const CUT = /[ \t-\r(){}\],;"'`]|(?<![\w.])\w|(?<=\.)[A-Za-z_]|[^\w \t-\r(){}\],;"'`]{256}|$/g;

/** Reads a text in batches of tokens. A string token's payload is its value. */
export class Scanner {
  /** Where the next window starts. */
  offset = 0;
  /** For each open brace, whether it belongs to an interpolated string. */
  readonly openBraces: boolean[] = [];
  count = 0;
  /** How many strings follow a string. Such a token is a whole call, so it counts as three tokens. */
  chainedStrings = 0;

  /** @param comments collects the comments, if they are wanted */
  constructor(
    readonly text: string,
    readonly syntax: Syntax,
    private readonly comments?: IToken[],
  ) {}

  get isAtEnd(): boolean {
    return this.offset === this.text.length;
  }

  /** Adds the tokens of the next window, which may have none. */
  readInto(list: IToken[]): void {
    const { text, offset } = this;
    if (this.count > MAX_TOKENS) {
      const message = `too many tokens (limit is ${MAX_TOKENS})`;
      return this.stopAt(
        offset,
        Token.Malformed,
        list,
        new LexicalFault(message, text[offset], offset),
      );
    }
    CUT.lastIndex = Math.min(offset + WINDOW_LENGTH, text.length);
    let end = CUT.exec(text)!.index;
    const { tokens, errors } = tokenizeWindow(this, text.slice(offset, end));
    const hasAllSymbols = this.syntax.integerOperators && this.syntax.gotoStatements;
    for (const token of tokens) {
      token.startOffset += offset;
      if (token.tokenType === Word) {
        retype(token, this.typeOfWord(token.image));
      } else if (token.payload !== undefined) {
        const found = token.payload as Found;
        retype(token, found.type);
        token.payload = found.value;
        if (found.type === Token.StringLiteral && list.at(-1)?.tokenType === found.type)
          this.chainedStrings++;
        if (found.end > end) token.image = text.slice(token.startOffset, (end = found.end));
      }
      if (token.tokenType === Comment) this.comments?.push(token);
      else if (hasAllSymbols) list.push(token);
      else list.push(...withKnownSymbols(token, this.syntax));
    }
    this.count += tokens.length;
    this.offset = end;
    if (errors.length > 0) this.stopAt(offset + errors[0].offset, Token.Stray, list);
  }

  private typeOfWord(word: string): TokenType {
    const keyword = Token.keywords.get(word);
    const isName = keyword === undefined || (keyword === Token.Goto && !this.syntax.reservesGoto);
    return isName ? Token.Name : keyword;
  }

  private stopAt(offset: number, type: TokenType, list: IToken[], payload?: LexicalFault): void {
    list.push({ ...syntheticToken(type, this.text[offset], offset), payload });
    this.offset = this.text.length;
  }
}

function tokenizeWindow(reader: Scanner, window: string): ILexingResult {
  scanner = reader;
  try {
    return (lexer ??= createLexer(false)).tokenize(window);
  } finally {
    scanner = undefined;
  }
}
