import { EmbeddedActionsParser, EOF, tokenLabel } from "chevrotain";
import type { IOrAlt, IToken, OrMethodOpts, TokenType } from "chevrotain";
import { Scanner, tokenOf } from "../lexer/lexer.js";
import { Lines } from "../lexer/lines.js";
import type { LexicalFault } from "../lexer/literals.js";
import type { Syntax } from "../lexer/syntax.js";
import * as Token from "../lexer/tokens.js";
import type { Identifier, Span } from "./ast.js";
import { CompileError, near, nearToken } from "./compile-error.js";
import { NEXT_TOKEN_LOOKAHEAD } from "./lookahead.js";

/** C Lua's limit on nested syntax (`LUAI_MAXCCALLS`). */
const MAX_NESTING = 200;
const END = tokenOf(EOF, "", NaN);

/** Called with the token count so far, after every few thousand bytes. It may throw. */
export type Progress = (tokens: number) => void;

/**
 * What every part of the grammar shares: positions, the nesting count, and Lua's error messages.
 *
 * Chevrotain first runs each rule once on dummy values to record the grammar. These helpers do
 * nothing harmful then, which keeps `ACTION` wrappers out of the rules.
 */
export abstract class TokenStream extends EmbeddedActionsParser {
  protected lines = new Lines("");
  /** Each parse sets it. While the grammar is being recorded, no feature matters. */
  protected syntax = {} as Syntax;
  private nesting = 0;
  private scanner!: Scanner;
  private progress: Progress | undefined;
  /** The last token consumed, at `position`, and those that have been read ahead. */
  private tokens = [END];
  private position = 0;
  /** How many tokens have been dropped from the front of `tokens`. */
  private dropped = 0;

  // Chevrotain's own types infer the result from the alternatives, which loses each node's literal `kind`.
  declare protected OR: <Result>(choice: IOrAlt<Result>[] | OrMethodOpts<Result>) => Result;
  declare protected OR1: TokenStream["OR"];
  declare protected or: <Result>(
    index: number,
    choice: OrMethodOpts<Result> | IOrAlt<Result>[],
  ) => Result;

  constructor(validate: boolean) {
    super(Token.vocabulary, {
      maxLookahead: 1,
      lookaheadStrategy: NEXT_TOKEN_LOOKAHEAD,
      skipValidations: !validate,
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected }) => `${tokenLabel(expected)} expected`,
        buildNoViableAltMessage: (options) => options.customUserDescription ?? "unexpected symbol",
        buildEarlyExitMessage: (options) => options.customUserDescription ?? "<name> expected",
        buildNotAllInputParsedMessage: () => "<eof> expected",
      },
    });
  }

  /** Runs `rule` on the text, and then drops all references to the text. */
  protected read<T>(lines: Lines, syntax: Syntax, rule: () => T, progress?: Progress): T {
    this.start(lines, syntax, progress);
    try {
      const result = rule();
      for (const { message, token } of this.errors) throw this.errorAt(token, message);
      return result;
    } finally {
      this.start(new Lines(""), syntax);
    }
  }

  private start(lines: Lines, syntax: Syntax, progress?: Progress): void {
    this.progress = progress;
    this.reset();
    this.lines = lines;
    this.syntax = syntax;
    this.scanner = new Scanner(lines.text, syntax);
    this.tokens = [END];
    this.nesting = this.position = this.dropped = 0;
  }

  // These four are how Chevrotain reaches its input.

  protected override LA(distance: number): IToken {
    const index = this.position + distance;
    return index < this.tokens.length ? this.tokens[index] : this.readAhead(distance);
  }

  protected override LA_FAST(distance: number): IToken {
    return this.LA(distance);
  }

  protected consumeToken(): void {
    this.position++;
  }

  protected getLexerPosition(): number {
    return this.dropped + this.position;
  }

  private readAhead(distance: number): IToken {
    const tokens = (this.tokens = this.tokens.slice(this.position));
    this.dropped += this.position;
    this.position = 0;
    while (tokens.length <= distance) {
      if (this.scanner.isAtEnd) tokens.push(END);
      else this.scanner.readInto(tokens);
      this.progress?.(this.scanner.count + 2 * this.scanner.chainedStrings);
    }
    return tokens[distance];
  }

  protected peek(distance = 1): TokenType {
    return this.LA(distance).tokenType;
  }

  /**
   * A quick test to put before an optional part that is usually absent, which saves the cost of
   * entering Chevrotain's `OPTION` or `MANY`. True while the grammar is recorded.
   */
  protected sees(type: TokenType): boolean {
    return this.RECORDING_PHASE || this.peek() === type;
  }

  /** As `sees`, for a part of the type syntax. */
  protected seesType(type: TokenType): boolean {
    return this.sees(type) && (this.syntax.types || this.RECORDING_PHASE);
  }

  /** The offset of the next token. */
  protected get offset(): number {
    return this.LA(1).startOffset;
  }

  /** The span from `start` to the end of the last token consumed. */
  protected spanFrom(start: number): Span {
    if (this.RECORDING_PHASE) return { start: 0, end: 0, line: 0, column: 0 };
    const last = this.LA(0);
    const end = last.startOffset + last.image.length;
    return { start, end, line: this.lines.lineAt(start), column: this.lines.columnAt(start) };
  }

  /** Whether the next token is on the line where the previous one ended. */
  protected onSameLine(): boolean {
    const last = this.LA(0);
    return (
      this.lines.lineAt(last.startOffset + last.image.length) === this.lines.lineAt(this.offset)
    );
  }

  protected identifier(index = 0): Identifier {
    const { image, startOffset } = this.consume(index, Token.Name);
    return { kind: "Identifier", name: image, span: this.spanFrom(startOffset) };
  }

  /** Consumes the token that closes `opener`, and names the opener if it is on another line. */
  protected close(type: TokenType, opener: IToken, index = 0): void {
    if (!this.sees(type)) {
      const line = this.lines.lineAt(opener.startOffset);
      if (line !== this.lines.lineAt(this.startOf(this.LA(1)))) {
        this.fail(`${tokenLabel(type)} expected (to close '${opener.image}' at line ${line})`);
      }
    }
    this.consume(index, type);
  }

  /** Turns the next token, of two characters, into two tokens. */
  protected splitToken(first: TokenType, second: TokenType): void {
    const { image, startOffset } = this.LA(1);
    // The first half takes the place of the token just consumed, so that nothing has to move.
    if (this.position === 0) this.tokens.unshift(END);
    else this.position--;
    this.tokens[this.position + 1] = tokenOf(first, image[0], startOffset);
    this.tokens[this.position + 2] = tokenOf(second, image[1], startOffset + 1);
  }

  /** Enters one level of nesting. Chevrotain has no limit of its own. */
  protected descend(): void {
    if (++this.nesting > MAX_NESTING) {
      this.fail(`chunk has too many syntax levels (limit is ${MAX_NESTING})`);
    }
  }

  protected ascend(): void {
    this.nesting--;
  }

  /** Stops with `message` near the next token. */
  protected fail(message: string): void {
    if (!this.RECORDING_PHASE) throw this.errorAt(this.LA(1), message);
  }

  /** Stops with a message that quotes no token. */
  protected failAt(offset: number, message: string): void {
    if (!this.RECORDING_PHASE) throw new CompileError(message, this.lines, offset);
  }

  private startOf(token: IToken): number {
    return token.tokenType === EOF ? this.lines.text.length : token.startOffset;
  }

  private errorAt(token: IToken, message: string): CompileError {
    const type = token.tokenType;
    if (type === Token.Malformed) {
      const fault = token.payload as LexicalFault;
      return new CompileError(fault.message + near(fault.near), this.lines, fault.offset);
    }
    // Lua 5.4 would have seen `+=` and `->` as two tokens.
    const isCompound = type === Token.Arrow || type.CATEGORIES?.includes(Token.CompoundAssign);
    const quoted =
      isCompound && !this.syntax.compoundAssignment
        ? near(token.image.slice(0, -1))
        : nearToken(token);
    const start = this.startOf(token);
    const line = this.lines.lineAt(start + token.image.length);
    return new CompileError(message + quoted, this.lines, start, line);
  }
}
