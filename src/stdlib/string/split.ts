import { substring } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { pay, Price, runPausable, SUSPEND } from "../native.js";
import type { NativeCall, Outcome, Pausable } from "../native.js";
import { search, searchNearby, UNDECIDED } from "./plain-search.js";

/** How many pieces are cut between chances to pause. */
const PIECES_PER_LOT = 4096;

class Splitter {
  readonly pieces = new Table();
  private start = 0;

  constructor(
    private readonly call: NativeCall,
    private readonly text: string,
    private readonly separator: string,
  ) {}

  /** Cuts off pieces until a pause is due. True once it has cut the last. */
  cutNearby(): boolean {
    const { text, separator } = this;
    for (let count = 0; count < PIECES_PER_LOT; count++) {
      if (separator === "" && this.start === text.length) return true;
      const end = separator === "" ? this.start + 1 : searchNearby(text, separator, this.start);
      if (end === UNDECIDED) return false;
      if (this.cut(end)) return true;
    }
    return false;
  }

  *cutRest(): Pausable {
    const { call, text, separator } = this;
    do {
      if (call.pace(0) === SUSPEND) yield;
      const isFar = separator !== "" && searchNearby(text, separator, this.start) === UNDECIDED;
      if (isFar && this.cut(yield* search(call, text, separator, this.start))) break;
    } while (!this.cutNearby());
    return this.pieces;
  }

  /** Cuts off one piece. True if it is the last. */
  private cut(separatorAt: number): boolean {
    const { call, text, pieces, start } = this;
    const end = separatorAt < 0 ? text.length : separatorAt;
    pay(Price.key);
    const piece = substring(text, start, end);
    call.reserve(piece);
    pieces.append(piece);
    this.start = end + this.separator.length;
    return separatorAt < 0;
  }
}

export function split(call: NativeCall): Outcome {
  const text = call.string(1);
  const splitter = new Splitter(call, text, call.string(2, ","));
  call.reserve(text.length);
  call.keep(splitter.pieces);
  return splitter.cutNearby() ? splitter.pieces : runPausable(call, splitter.cutRest());
}
