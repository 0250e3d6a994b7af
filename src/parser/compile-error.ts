import { EOF, type IToken } from "chevrotain";
import type { Lines } from "../lexer/lines.js";
import type { Syntax } from "../lexer/syntax.js";

/** An error in source text, worded as Lua words it but without the `chunk:line:` prefix. */
export class CompileError {
  /** The syntax that the source was parsed with. */
  syntax: Syntax | undefined;

  /**
   * @param offset where the error is
   * @param line the line in Lua's message, where Lua notices the error, which can be later
   */
  constructor(
    readonly message: string,
    readonly lines: Lines,
    readonly offset: number,
    readonly line = lines.lineAt(offset),
  ) {}

  inWordsOf(syntax: Syntax): CompileError {
    const message = syntax.rephrase?.(this.message) ?? this.message;
    const error = new CompileError(message, this.lines, this.offset, this.line);
    return Object.assign(error, { syntax });
  }

  /** The whole message, for a chunk shown under `chunkName`. */
  describe(chunkName: string): string {
    return `${chunkName}:${this.line}: ${this.message}`;
  }
}

/** The ending of a message that quotes the input: some text, or undefined for its end. */
export function near(text: string | undefined): string {
  if (text === undefined) return " near <eof>";
  const isUnprintable = text.length === 1 && (text < " " || text > "~");
  return ` near '${isUnprintable ? `<\\${text.charCodeAt(0)}>` : text}'`;
}

export function nearToken(token: IToken): string {
  return near(token.tokenType === EOF ? undefined : token.image);
}
