import { Table } from "../../runtime/table.js";
import { partOf } from "../../runtime/values.js";
import type { Single } from "../control/suspension.js";
import { varargsAt, type Frame } from "../model/frame.js";
import type { Expression } from "./node.js";

/** A function's `...` in a table, with their number as `n`. */
export class PackedVarargs implements Expression {
  constructor(private readonly slot: number) {}

  evaluate(frame: Frame): Single {
    const values = varargsAt(frame, this.slot);
    const packed = new Table(partOf(values, 0, values.length));
    packed.setName("n", values.length);
    return packed;
  }
}
