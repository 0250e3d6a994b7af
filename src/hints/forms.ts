/**
 * Recognises a mistake by the code around a syntax error.
 *
 * Patterns are matched against a "sketch": a few tokens before the error and a little text after it, so
 * their time does not grow with the source. In the sketch, white space is reduced to one space or line
 * feed. Before the error, comments are removed, a string is `""`, and the source starts with `;`.
 */
import type { IToken } from "chevrotain";
import { Scanner } from "../lexer/lexer.js";
import type { Syntax } from "../lexer/syntax.js";
import { Malformed } from "../lexer/tokens.js";
import type { CompileError } from "../parser/compile-error.js";

/** Enough for the longest form, with a long name in it. */
const TOKENS_BEFORE = 6;
const BYTES_AFTER = 120;

const OPENERS = new Set(["(", "[", "{", "function", "do", "if", "repeat"]);
const CLOSERS = new Set([")", "]", "}", "end", "until"]);

/** A recognisable piece of wrong syntax. */
export interface Form {
  /** Starts with `^`. It is tried at each token, and counts if the match reaches the error. */
  pattern: RegExp;
  /** Must match Lua's error message. */
  message?: RegExp;
  /** Must match the innermost open bracket or block keyword after the first token, or "" if none. */
  within?: RegExp;
  /** @param groups the pattern's capture groups */
  advice(groups: string[], syntax: Syntax): string | undefined;
}

/** A token of the sketch, with the space after it. */
interface Piece {
  text: string;
  /** The innermost bracket or block that is open after it. */
  within: string;
}

export function* tokensOf(source: string, syntax: Syntax): Generator<IToken> {
  for (const scanner = new Scanner(source, syntax); !scanner.isAtEnd;) {
    const tokens: IToken[] = [];
    scanner.readInto(tokens);
    yield* tokens;
  }
}

const shortened = (space: string) => (/[\r\n]/.test(space) ? "\n" : space && " ");

/** The pieces before the token in error, and the text from that token on. */
function sketchOf({ lines: { text }, offset }: CompileError, syntax: Syntax): [Piece[], string] {
  const pieces: Piece[] = [{ text: ";", within: "" }];
  const open: string[] = [];
  let end = 0;
  for (const { image, startOffset, tokenType, payload } of tokensOf(text, syntax)) {
    pieces.at(-1)!.text += shortened(text.slice(end, startOffset));
    end = startOffset + image.length;
    if (end > offset || tokenType === Malformed) {
      const after = text.slice(startOffset, startOffset + BYTES_AFTER);
      return [pieces, after.replace(/[ \t-\r]+/g, shortened)];
    }
    if (OPENERS.has(image)) open.push(image);
    else if (CLOSERS.has(image)) open.pop();
    pieces.push({ text: typeof payload === "string" ? '""' : image, within: open.at(-1) ?? "" });
    if (pieces.length > TOKENS_BEFORE) pieces.shift();
  }
  return [pieces, "\n<eof>"];
}

/** The advice of the first of `forms` that fits. */
export function adviceOn(forms: Form[], error: CompileError, syntax: Syntax): string | undefined {
  const [pieces, after] = sketchOf(error, syntax);
  const starts = pieces.map(({ within }, index) => ({
    within,
    before: pieces.slice(index).reduce((text, piece) => text + piece.text, ""),
  }));
  for (const form of forms) {
    if (form.message?.test(error.message) === false) continue;
    for (const { within, before } of starts) {
      const match = form.within?.test(within) === false ? null : form.pattern.exec(before + after);
      const advice =
        match && match[0].length > before.length && form.advice(match.slice(1), syntax);
      if (advice) return advice;
    }
  }
  return undefined;
}
