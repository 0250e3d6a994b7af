/**
 * Source text to tokens. The text is a byte string: one code unit per byte.
 *
 * Lexing never fails. Bad input ends the list with a `Stray` or `Malformed` token, so that errors
 * come out in the order of the source, as they do from Lua's one-pass compiler.
 */
import {
  createToken,
  createTokenInstance,
  Lexer,
  type CustomPatternMatcherReturn,
  type IToken,
  type TokenType,
} from "chevrotain";
import type { DialectName } from "./dialect-name.js";
import { LexicalFault, QuotedReader, readLongBracket, readNumeral } from "./literals.js";
import * as Token from "./tokens.js";

/** More tokens than this would exhaust Node's default heap before the program could run. */
const MAX_TOKENS = 12_000_000;

/** What a reader found: the token's true type, its end, and a string's value or a fault. */
interface Found {
  type: TokenType;
  end: number;
  value?: string | LexicalFault;
}

/** Chevrotain hands its matchers no context, so `tokenize` sets these for the length of its call. */
let dialect: DialectName = "lua";
/** For each open brace, whether it is a hole in an interpolated string. */
let openBraces: boolean[] = [];

function irregular(
  name: string,
  firstCharacters: string,
  read: (text: string, start: number) => Found | undefined,
): TokenType {
  const exec = (text: string, start: number, tokens: IToken[]) => {
    if (!firstCharacters.includes(text[start])) return null;
    let found: Found | undefined;
    try {
      if (tokens.length > MAX_TOKENS) {
        throw new LexicalFault(`too many tokens (limit is ${MAX_TOKENS})`, text[start], start);
      }
      found = read(text, start);
    } catch (fault) {
      if (!(fault instanceof LexicalFault)) throw fault;
      found = { type: Token.Malformed, end: text.length, value: fault };
    }
    if (found === undefined) return null;
    const match: CustomPatternMatcherReturn = [text.slice(start, found.end)];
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
const Comment: TokenType = irregular("Comment", "-", (text, start) => {
  if (text[start + 1] !== "-") return undefined;
  const long = readLongBracket(text, start + 2, "comment");
  if (long) return { type: Comment, end: long.end };
  REST_OF_LINE.lastIndex = start;
  REST_OF_LINE.test(text);
  return { type: Comment, end: REST_OF_LINE.lastIndex };
});

const NumeralText = irregular("NumeralText", "0123456789.", (text, start) => {
  const end = readNumeral(text, start, dialect !== "lua54");
  return end > start ? { type: Token.Numeral, end } : undefined;
});

const StringText = irregular("StringText", `"'[`, (text, start) => {
  const literal =
    text[start] === "["
      ? readLongBracket(text, start, "string")
      : new QuotedReader(text, start, dialect === "luau").read(text[start]);
  return literal && { type: Token.StringLiteral, end: literal.end, value: literal.value };
});

const BraceOrTemplate = irregular("BraceOrTemplate", "{}`", (text, start) => {
  const first = text[start];
  if (first === "{") {
    openBraces.push(false);
    return { type: Token.LeftBrace, end: start + 1 };
  }
  if (first === "}" && !openBraces.pop()) return { type: Token.RightBrace, end: start + 1 };
  if (dialect === "lua54") return undefined;
  const { value, end } = new QuotedReader(text, start, true).read("`");
  if (text[end - 1] === "`") {
    return { type: first === "`" ? Token.TemplateWhole : Token.TemplateTail, end, value };
  }
  if (text[end] === "{") {
    throw new LexicalFault("double braces in an interpolated string (write '\\{')", "{{", end);
  }
  openBraces.push(true);
  return { type: first === "`" ? Token.TemplateHead : Token.TemplateMiddle, end, value };
});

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

/** A string token's payload is its value. */
export function tokenize(
  text: string,
  name: DialectName,
): { tokens: IToken[]; comments: IToken[] } {
  dialect = name;
  openBraces = [];
  const { tokens, errors } = (lexer ??= createLexer(false)).tokenize(text);
  const comments: IToken[] = [];
  let kept = 0;
  for (const token of tokens) {
    if (token.tokenType === Word) {
      const keyword = Token.keywords.get(token.image);
      const isName = keyword === undefined || (keyword === Token.Goto && name === "luau");
      retype(token, isName ? Token.Name : keyword);
    } else if (token.payload !== undefined) {
      const { type, value } = token.payload as Found;
      retype(token, type);
      token.payload = value;
    }
    if (token.tokenType === Comment) comments.push(token);
    else tokens[kept++] = token;
  }
  tokens.length = kept;
  for (const { offset } of errors) tokens.push(syntheticToken(Token.Stray, text[offset], offset));
  return { tokens, comments };
}
