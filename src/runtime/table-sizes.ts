/**
 * Keeps a table's `Sizing`, which `#` needs to pick the same border as C Lua. A table has one only
 * after getting an index out of order, and only while it is small. So appending costs nothing extra.
 */
import { LuauSizing, Sizing } from "./border.js";
import { running } from "./running.js";
import { Shape } from "./shape.js";
import { countUsed, NO_ELEMENTS, Table } from "./table.js";
import type { Value } from "./values.js";

/** A table resized with more entries than this drops its `Sizing`, and `#` gives the first border. */
const MAX_TRACKED_ENTRIES = 256;

const dialectSizing = () => running.supervisor.dialect?.Sizing ?? Sizing;

export function isTracked({ array, shape }: Table): boolean {
  return array.length + shape.keys.length <= MAX_TRACKED_ENTRIES;
}

/** To be called before an index is added out of order. */
export function noteScattered(table: Table): void {
  const { array, shape } = table;
  if (shape.sizing?.isScattered) return;
  if (array.length > (shape.sizing?.arraySize ?? -1) && isTracked(table)) {
    const Sizing = dialectSizing();
    const fields = countUsed(table.values);
    const isWhole = countUsed(array) === array.length;
    if (isWhole) (shape.sizing ??= new Sizing(0, fields)).appendUpTo(array.length, fields);
    else shape.sizing = new Sizing(array.length, fields);
  }
  if (shape.sizing) shape.sizing.isScattered = true;
}

/** To be called after a key has been added. */
export function trackSize(table: Table, newKey: Value): void {
  const { sizing } = table.shape;
  if (sizing === undefined || sizing.takeRoomFor(newKey)) return;
  if (isTracked(table)) sizing.resize(table);
  else table.shape.sizing = undefined;
}

/** For a constructor, which makes room for all its fields at once. */
export function noteConstructed(table: Table, positionalCount: number, keyedCount: number): Table {
  const Sizing = dialectSizing();
  const hasHolesToFind = Sizing.findsInnerHoles && table.array.includes(undefined);
  if (table.shape.sizing === undefined && !hasHolesToFind) return table;
  const shape = table.ownShape();
  shape.sizing = new Sizing(positionalCount, keyedCount);
  shape.sizing.isScattered = shape.hasNumberKeys = true;
  return table;
}

/** A table whose `#` acts as if it was preallocated with these sizes. Adopts `elements`. */
export function tableWithRoomFor(sizing: Sizing, elements = NO_ELEMENTS): Table {
  const shape = new Shape([]);
  shape.sizing = sizing;
  return new Table(elements, shape);
}

/** As `Table.clear`, but the table keeps room for as many elements as it had. */
export function clearKeepingRoom(table: Table): void {
  const size = Math.max(table.array.length, table.shape.sizing?.arraySize ?? 0);
  table.clear();
  if (size > 0 && !table.isList) table.shape = tableWithRoomFor(new LuauSizing(size, 0)).shape;
}
