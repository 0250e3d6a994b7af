import { Table } from "../../runtime/table.js";
import type { Single } from "../control/suspension.js";
import { varargsAt, type Frame } from "../model/frame.js";
import type { Expression } from "./node.js";

/** A function's `...` in a table, with their number as `n`. */
export class PackedVarargs implements Expression {
  constructor(private readonly slot: number) {}

  evaluate(frame: Frame): Single {
    return Table.packed(varargsAt(frame, this.slot));
  }
}
