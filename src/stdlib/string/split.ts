/** `string.split`. */
import { breathe, runResumable, type Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { SUSPEND, type Outcome } from "../../interpreter/control/suspension.js";
import { substring } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { search, searchNearby, UNDECIDED } from "./plain-search.js";

const PIECES_PER_LOT = 4096;
const PIECE_BYTES = 40;
const UNITS_PER_PIECE = 8;

class Splitter {
  readonly pieces = new Table();
  private start = 0;

  constructor(
    private readonly call: NativeCall,
    private readonly text: string,
    private readonly separator: string,
  ) {}

  /** Cuts off pieces for as long as that needs no pause. True once it has the last. */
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

  *cutRest(): Steps {
    const { call, text, separator } = this;
    do {
      if (breathe(call) === SUSPEND) yield;
      const isFar = separator !== "" && searchNearby(text, separator, this.start) === UNDECIDED;
      if (isFar && this.cut(yield* search(call, text, separator, this.start))) break;
    } while (!this.cutNearby());
    return this.pieces;
  }

  /** True for the last piece, which ends at no separator. */
  private cut(separatorAt: number): boolean {
    const { call, text, pieces, start } = this;
    const end = separatorAt < 0 ? text.length : separatorAt;
    call.toil(UNITS_PER_PIECE);
    pieces.append(substring(text, start, end));
    if (pieces.array.length % PIECES_PER_LOT === 0) call.reserve(PIECES_PER_LOT * PIECE_BYTES);
    call.machine.memory.noteString(end - start);
    this.start = end + this.separator.length;
    return separatorAt < 0;
  }
}

export function split(call: NativeCall): Outcome {
  const text = call.string(1);
  const splitter = new Splitter(call, text, call.string(2, ","));
  call.reserve(text.length);
  call.keep(splitter.pieces);
  return splitter.cutNearby() ? splitter.pieces : runResumable(call, splitter.cutRest());
}
