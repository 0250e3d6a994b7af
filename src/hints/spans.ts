/** Places in source as a JavaScript string has them. The compiler counts bytes. */
import type { IToken } from "chevrotain";
import { Scanner } from "../lexer/lexer.js";
import type { Lines } from "../lexer/lines.js";
import type { Syntax } from "../lexer/syntax.js";
import { pay, Price } from "../runtime/prices.js";

/** A stretch of source, as indexes into its JavaScript string. `end` is just past it. */
export interface SourceSpan {
  start: number;
  end: number;
}

/** A longer token is marked only this far. */
const MAX_TOKEN_BYTES = 1024;

/** Where the token at `offset` ends. */
export function tokenEnd({ text }: Lines, offset: number, syntax: Syntax): number {
  const tokens: IToken[] = [];
  new Scanner(text.slice(offset, offset + MAX_TOKEN_BYTES), syntax).readInto(tokens);
  let end = offset + (tokens.at(0)?.startOffset === 0 ? tokens[0].image.length : 0);
  while (isContinuation(text.charCodeAt(end))) end++;
  return end;
}

/** In UTF-8, a byte that is not the first of its character. */
const isContinuation = (byte: number) => byte >> 6 === 2;

/** Converts offsets. It counts from the last one, so offsets in order take linear time in all. */
export class Indexer {
  private offset = 0;
  private index: number;

  constructor(private readonly lines: Lines) {
    this.index = lines.skipped;
  }

  spanOf(start: number, end: number): SourceSpan {
    return { start: this.indexOf(start), end: this.indexOf(end) };
  }

  indexOf(offset: number): number {
    const { text } = this.lines;
    pay(Price.glance * Math.abs(offset - this.offset));
    // A character of four bytes is a surrogate pair.
    const width = (byte: number) => (isContinuation(byte) ? 0 : byte >= 0xf0 ? 2 : 1);
    while (this.offset < offset) this.index += width(text.charCodeAt(this.offset++));
    while (this.offset > offset) this.index -= width(text.charCodeAt(--this.offset));
    return this.index;
  }
}
