import type { Shape } from "../../runtime/shape.js";
import { noteConstructed } from "../../runtime/table-sizes.js";
import { NO_ELEMENTS, Table } from "../../runtime/table.js";
import { blankList, partOf, type Value } from "../../runtime/values.js";
import { SUSPEND, type Single } from "../control/suspension.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import { rawSet } from "../operations/operations.js";
import { ListOperation, type Expression, type Operand, type OperandList } from "./node.js";

export class MakeEmptyTable implements Expression {
  evaluate(): Single {
    return new Table();
  }
}

/** The most fields for which `MakeTable` has a fast path. A larger constructor costs steps. */
export const MAX_SIMPLE_FIELDS = 64;

/** A constructor with only positional fields, or with only named ones, which make `shape`. */
export class MakeTable extends ListOperation<Single> implements Expression {
  readonly fields: Operand[];

  /** @param notesHoles whether the dialect's `#` needs to know of a nil among the elements */
  constructor(
    fields: Operand[],
    readonly shape: Shape | undefined,
    readonly notesHoles = false,
  ) {
    super({ operands: fields, rest: undefined });
    this.fields = fields;
  }

  evaluate(frame: Frame): Single {
    const { fields } = this;
    const vector = blankList(fields.length);
    for (let index = 0; index < fields.length; index++) {
      const value = fields[index].read(frame);
      if (value === SUSPEND) return this.pauseWith(frame, vector.slice(0, index));
      vector[index] = value;
    }
    return this.apply(frame, vector);
  }

  apply(_frame: Frame, vector: Value[]): Single {
    if (this.shape !== undefined) return new Table(NO_ELEMENTS, this.shape, vector);
    const table = new Table(vector);
    return this.notesHoles === true ? noteConstructed(table, vector.length, 0) : table;
  }
}

/** How a field gets its key: from its position, from the operand before its value, or from a name. */
export type FieldKey =
  { kind: "positional" } | { kind: "computed"; site: Site } | { kind: "named"; name: string };

export class MakeMixedTable extends ListOperation<Single> implements Expression {
  /** @param keys one per field, except a final call or `...` */
  constructor(
    list: OperandList,
    readonly keys: FieldKey[],
    readonly site: Site,
  ) {
    super(list);
  }

  evaluate(frame: Frame): Single {
    return this.gather(frame);
  }

  apply(frame: Frame, values: Value[]): Single {
    const { keys } = this;
    if (values.length > MAX_SIMPLE_FIELDS) this.site.machine.memory.noteList(values.length);
    if (keys.length === 0)
      return noteConstructed(new Table(partOf(values, 0, values.length)), values.length, 0);
    const elements: Value[] = [];
    let position = 0;
    let keyedCount = 0;
    for (const { kind } of keys) {
      if (kind === "positional") elements.push(values[position]);
      else keyedCount++;
      position += kind === "computed" ? 2 : 1;
    }
    while (position < values.length) elements.push(values[position++]);
    const positionalCount = elements.length;
    const table = new Table(elements);
    position = 0;
    for (const key of keys) {
      const value = values[position++];
      if (key.kind === "named") table.setName(key.name, value);
      if (key.kind !== "computed") continue;
      // As in Lua, a positional field wins over a computed key that names the same element.
      const isTaken =
        typeof value === "number" &&
        Number.isInteger(value) &&
        value >= 1 &&
        value <= positionalCount;
      if (!isTaken && rawSet(frame, key.site, table, value, values[position]) === SUSPEND)
        return SUSPEND;
      position++;
    }
    return noteConstructed(table, positionalCount, keyedCount);
  }
}
