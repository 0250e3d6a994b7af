/**
 * C Lua reports a line when it runs an instruction that has another line than the one before, or when
 * it jumps back. Moonwalk has no bytecode. So, for a function under a hook, it works out where C Lua
 * would have instructions, and which line each would have. That is the function's listing.
 *
 * An instruction mostly has the line of the last token that C Lua read before emitting it.
 */
import type { IToken } from "chevrotain";
import { Scanner } from "../../../lexer/lexer.js";
import type { Moment } from "../../builder/probes.js";
import type { Chunk } from "../../model/closure.js";

export interface Instruction {
  /**
   * - `plain` is reported by the rule above.
   * - `jump` is too, unless another jump leads to it, since C Lua then goes straight to its target.
   * - `landing` and `no landing` are only markers. They say whether a jump has led here.
   * - `silent` runs without being reported.
   */
  kind: "plain" | "jump" | "landing" | "no landing" | "silent";
  /** A source offset on the instruction's line. */
  offset: number;
  index: number;
}

const tokenEndsByChunk = new WeakMap<Chunk, number[]>();

/** The offset of the last byte of each token. The syntax tree does not say where a comma is. */
function tokenEndsOf(chunk: Chunk): number[] {
  let ends = tokenEndsByChunk.get(chunk);
  if (ends !== undefined) return ends;
  tokenEndsByChunk.set(chunk, (ends = []));
  const scanner = new Scanner(chunk.lines.text, chunk.machine.dialect.syntax);
  while (!scanner.isAtEnd) {
    const tokens: IToken[] = [];
    scanner.readInto(tokens);
    for (const { startOffset, image } of tokens) ends.push(startOffset + image.length - 1);
  }
  return ends;
}

/** The instructions of one function, each filed under the moment in the syntax tree at which it runs. */
export class Listing {
  readonly all: Instruction[] = [];
  /** Whether the last instruction loads nil. If the next does too, C Lua merges them. */
  endsInNil = false;
  /** The line of the previous instruction, if it is the same on every path. */
  private line: number | undefined;
  private readonly filed = {
    before: new Map<object, Instruction[]>(),
    after: new Map<object, Instruction[]>(),
  };
  /** Where instructions are being filed. */
  current: Instruction[] = [];
  private readonly tokenEnds: number[];

  constructor(readonly chunk: Chunk) {
    this.tokenEnds = tokenEndsOf(chunk);
  }

  at(moment: Moment, syntax: object): Instruction[] {
    return this.filed[moment].get(syntax) ?? [];
  }

  /** Files what follows under this moment, which other paths may lead to. */
  open(moment: Moment, syntax: object): void {
    this.continueAt(moment, syntax);
    this.line = undefined;
  }

  /** As `open`, for a moment that only the last instruction leads to. */
  continueAt(moment: Moment, syntax: object): void {
    this.filed[moment].set(syntax, (this.current = this.at(moment, syntax)));
  }

  /** Leaves out a plain instruction on the line of the one before, since it is never reported. */
  add(offset: number, kind: Instruction["kind"] = "plain"): Instruction {
    const instruction = { kind, offset, index: this.all.length };
    const line = this.chunk.lineAt(offset);
    if (kind !== "plain" || line !== this.line) this.current.push(instruction);
    if (!kind.endsWith("landing")) this.all.push(instruction);
    this.line = kind === "plain" ? line : undefined;
    this.endsInNil = false;
    return instruction;
  }

  addNil(offset: number): void {
    if (!this.endsInNil) this.add(offset);
    this.endsInNil = true;
  }

  /** The end of the token at `offset`, or else of the next. */
  tokenFrom(offset: number): number {
    return this.tokenEnds[this.tokensBefore(offset)] ?? offset;
  }

  /** The end of the token before `offset`. */
  tokenBefore(offset: number): number {
    return this.tokenEnds[this.tokensBefore(offset) - 1] ?? 0;
  }

  /** The last of the semicolons that follow the token at `offset`, or else that token. */
  pastSemicolons(offset: number): number {
    let next = this.tokensBefore(offset) + 1;
    while (this.chunk.lines.text[this.tokenEnds[next]] === ";") next++;
    return this.tokenEnds[next - 1];
  }

  private tokensBefore(offset: number): number {
    let [low, high] = [0, this.tokenEnds.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.tokenEnds[middle] < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
