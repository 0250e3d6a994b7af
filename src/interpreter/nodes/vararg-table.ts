import { isPlainInteger } from "../../runtime/numbers.js";
import { pay, Price } from "../../runtime/prices.js";
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import type { Outcome } from "../control/suspension.js";
import { raise } from "../model/failure.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import type { Expression, Operand } from "./node.js";

/** The largest valid `n`. */
const MAX_COUNT = 2 ** 30 - 1;
/** As many as Lua's stack holds. */
const MAX_VALUES = 999_990;

/** `...` in a function with `...name`: that table's current elements, from 1 to its `n`. */
export class TableVarargs implements Expression<Outcome> {
  /** @param table reads a local, so it cannot suspend */
  constructor(
    private readonly table: Operand,
    private readonly givesAll: boolean,
    private readonly site: Site,
  ) {}

  evaluate(frame: Frame): Outcome {
    const { site } = this;
    const table = this.table.read(frame);
    // The debug library can put anything in the variable.
    const count = table instanceof Table ? table.get("n") : undefined;
    if (!(table instanceof Table) || !isPlainInteger(count) || count < 0 || count > MAX_COUNT)
      return raise(frame, site, "vararg table has no proper 'n'");
    if (!this.givesAll) return count > 0 ? table.get(1) : undefined;
    if (count > MAX_VALUES) return raise(frame, site, "stack overflow");
    pay(Price.element * count);
    site.machine.memory.noteList(count);
    const values: Value[] = [];
    while (values.length < count) values.push(table.get(values.length + 1));
    return values;
  }
}
