import { Table } from "../runtime/table.js";
import { END, isSequence, keyAt, seek, valueAt } from "../runtime/traversal.js";
import type { Value } from "../runtime/values.js";
import { pay, Price, SUSPEND, type NativeCall, type Pausable } from "../stdlib/native.js";
import { TextBuilder } from "../stdlib/text-builder.js";
import { floatBytes, integerBytes } from "./numbers.js";

/** A table this deep is written as nil, which also ends a cycle. */
const MAX_NESTING = 16;

const byte = String.fromCharCode;

/** Writes a tag and a value. Each tag after `firstTag` is for a value of twice as many bytes. */
function tagged(firstTag: number, firstSize: number, value: number): string {
  let [tag, size] = [firstTag, firstSize];
  while (value >= 256 ** size || value < -(256 ** size) / 2) [tag, size] = [tag + 1, 2 * size];
  return byte(tag) + integerBytes(BigInt(value), size);
}

function numberBytes(value: number): string {
  if (!Number.isInteger(value) || value >= 2 ** 63 || value < -(2 ** 63))
    return Math.fround(value) === value
      ? `\xca${floatBytes(value, 4)}`
      : `\xcb${floatBytes(value, 8)}`;
  if (value >= -32 && value < 128) return byte(value & 0xff);
  return tagged(value > 0 ? 0xcc : 0xd0, 1, value);
}

/** A value that MessagePack cannot represent is written as nil. */
function addScalar(output: TextBuilder, value: Value): void {
  if (typeof value === "string") {
    output.add(value.length < 32 ? byte(0xa0 + value.length) : tagged(0xd9, 1, value.length));
    output.add(value);
  } else if (typeof value === "number") {
    output.add(numberBytes(value));
  } else {
    output.add(value === true ? "\xc3" : value === false ? "\xc2" : "\xc0");
  }
}

/** Writes a table's header, and gives what is to follow it. */
function openTable(output: TextBuilder, table: Table): Value[] {
  const isArray = isSequence(table);
  const content: Value[] = [];
  for (let cursor = seek(table, 0); cursor !== END; cursor = seek(table, cursor + 1)) {
    if (!isArray) content.push(keyAt(table, cursor));
    content.push(valueAt(table, cursor));
  }
  const count = isArray ? content.length : content.length / 2;
  const [shortTag, longTag] = isArray ? [0x90, 0xdc] : [0x80, 0xde];
  output.add(count < 16 ? byte(shortTag + count) : tagged(longTag, 2, count));
  return content;
}

export function* pack(call: NativeCall): Pausable {
  if (call.args.length === 0) throw call.badArgument(0, "MessagePack pack needs input.");
  const output = new TextBuilder(call);
  const levels = [{ content: call.args, next: 0 }];
  for (let level; (level = levels.at(-1));) {
    if (level.next === level.content.length) {
      levels.pop();
      continue;
    }
    const value = level.content[level.next++];
    pay(Price.object);
    if (value instanceof Table && levels.length <= MAX_NESTING)
      levels.push({ content: openTable(output, value), next: 0 });
    else addScalar(output, value);
    if (call.pace(0) === SUSPEND) yield;
  }
  return output.toString();
}
