import { Table } from "./table.js";
import type { Value } from "./values.js";

/** Copies tables at any depth, keeping cycles and sharing, also from one call of `of` to the next. */
export class DeepCopier {
  /** By original. A table that is put here beforehand stands for itself or for another. */
  readonly copies = new Map<Table, Table>();

  /**
   * @param copyOne makes a shallow copy
   * @param finish sees to the parts of a copy other than its values
   */
  constructor(
    private readonly copyOne: (table: Table) => Table,
    private readonly finish?: (
      copy: Table,
      original: Table,
      visit: (value: Value) => Value,
    ) => void,
  ) {}

  of(root: Value): Value {
    const { copies } = this;
    const unfinished: Table[] = [];
    const visit = (value: Value): Value => {
      if (!(value instanceof Table)) return value;
      if (!copies.has(value)) {
        copies.set(value, this.copyOne(value));
        unfinished.push(value);
      }
      return copies.get(value);
    };
    const result = visit(root);
    for (const original of unfinished) {
      const copy = copies.get(original)!;
      for (const vector of [copy.array, copy.values])
        vector.forEach((value, index) => (vector[index] = visit(value)));
      this.finish?.(copy, original, visit);
    }
    return result;
  }
}
