import * as int64 from "../../runtime/long.js";
import { highHalf, lowHalf, type Integer } from "../../runtime/long.js";
import { substring } from "../../runtime/strings.js";
import type { Value } from "../../runtime/values.js";
import { Fault, pay, Price } from "../native.js";
import type { Machine, NativeBody, NativeCall, Outcome } from "../native.js";
import { inPortions } from "../portions.js";
import { TextBuilder } from "../text-builder.js";
import { MAX_CACHED_LENGTH } from "./cache.js";
import { formatReader, type Field, type PackFormat, type Packing } from "./pack-format.js";
import { startOffset } from "./positions.js";

/** The memory reserved for each option of a format that is too long to cache. */
const FIELD_BYTES = 64;
const floatBits = new DataView(new ArrayBuffer(8));

type Reader = (machine: Machine, text: string) => PackFormat;

function forEachField(
  call: NativeCall,
  read: Reader,
  visit: (field: Field) => void,
  finish: () => Outcome,
): Outcome {
  const text = call.string(1);
  if (text.length > MAX_CACHED_LENGTH) call.reserve(text.length * FIELD_BYTES);
  else pay(Price.element * text.length);
  const { fields, mistake } = read(call.machine, text);
  const visitSome = (start: number, end: number) => {
    for (let index = start; index < end; index++) visit(fields[index]);
  };
  return inPortions(call, fields.length, Price.object, visitSome, () => {
    if (mistake === undefined) return finish();
    throw mistake.blamesArgument
      ? call.badArgument(1, mistake.message)
      : new Fault(mistake.message);
  });
}

function paddingAt(offset: number, { alignment }: Field): number {
  return -offset & (alignment - 1);
}

function writeInteger(high: number, low: number, { kind, size, isLittle }: Field): string {
  const extension = kind === "signed" ? high >> 31 : 0;
  let text = "";
  for (let index = 0; index < size; index++) {
    const word = index < 4 ? low : index < 8 ? high : extension;
    const byte = String.fromCharCode((word >> (8 * index)) & 0xff);
    text = isLittle ? text + byte : byte + text;
  }
  return text;
}

function readInteger(bytes: string, { kind, size, isLittle }: Field): Integer {
  const byteAt = (index: number) => bytes.charCodeAt(isLittle ? index : size - 1 - index);
  const extension = kind === "signed" && byteAt(Math.min(size, 8) - 1) >= 0x80 ? 0xff : 0;
  const wordAt = (start: number) => {
    let word = 0;
    for (let index = start + 3; index >= start; index--) {
      word = (word << 8) | (index < size ? byteAt(index) : extension);
    }
    return word;
  };
  for (let index = 8; index < size; index++) {
    if (byteAt(index) !== extension)
      throw new Fault(`${size}-byte integer does not fit into Lua Integer`);
  }
  return int64.fromHalves(wordAt(4), wordAt(0));
}

function packInteger(call: NativeCall, position: number, field: Field): string {
  const value = call.exactInteger(position);
  const bits = 8 * field.size;
  const bias = field.kind === "signed" ? int64.shiftLeft(1, bits - 1) : 0;
  if (int64.shiftRight(int64.add(value, bias), bits) !== 0) {
    throw call.badArgument(
      position,
      `${field.kind === "signed" ? "integer" : "unsigned"} overflow`,
    );
  }
  return writeInteger(highHalf(value), lowHalf(value), field);
}

function packFloat(value: number, field: Field): string {
  // V8 gives a NaN either sign, depending on how far it has optimised. This is `0/0` on x86.
  if (Number.isNaN(value))
    return field.size === 4
      ? writeInteger(0, 0xffc00000 | 0, field)
      : writeInteger(0xfff80000 | 0, 0, field);
  if (field.size === 4) floatBits.setFloat32(4, value);
  else floatBits.setFloat64(0, value);
  return writeInteger(floatBits.getInt32(0), floatBits.getInt32(4), field);
}

function unpackFloat(bytes: string, field: Field): number {
  const bits = readInteger(bytes, field);
  floatBits.setInt32(0, highHalf(bits));
  floatBits.setInt32(4, lowHalf(bits));
  return field.size === 4 ? floatBits.getFloat32(4) : floatBits.getFloat64(0);
}

function packField(call: NativeCall, position: number, field: Field): string {
  const { kind, size } = field;
  if (kind === "float") return packFloat(call.double(position), field);
  if (kind === "signed" || kind === "unsigned") return packInteger(call, position, field);
  const text = call.string(position);
  if (kind === "terminated") {
    if (text.includes("\0")) throw call.badArgument(position, "string contains zeros");
    return `${text}\0`;
  }
  if (kind === "fixed") {
    if (text.length > size) throw call.badArgument(position, "string longer than given size");
    return text.padEnd(size, "\0");
  }
  if (size < 4 && text.length >= 1 << (8 * size)) {
    throw call.badArgument(position, "string length does not fit in given size");
  }
  return writeInteger(0, text.length, field) + text;
}

function pack(call: NativeCall, read: Reader): Outcome {
  const output = new TextBuilder(call);
  let position = 1;
  const visit = (field: Field) => {
    if (field.kind === "fixed") output.makeRoom(field.size);
    if (field.alignment > 1) output.add("\0".repeat(paddingAt(output.length, field)));
    if (field.kind === "padding") output.add("\0");
    else if (field.kind !== "nothing") output.add(packField(call, ++position, field));
  };
  return forEachField(call, read, visit, () => output.toString());
}

function packsize(call: NativeCall, read: Reader, limit: number): Outcome {
  let total = 0;
  const visit = (field: Field) => {
    if (field.kind === "counted" || field.kind === "terminated")
      throw call.badArgument(1, "variable-length format");
    total += paddingAt(total, field) + field.size;
    if (total > limit) throw call.badArgument(1, "format result too large");
  };
  return forEachField(call, read, visit, () => total);
}

function asUnsigned(value: Integer): number {
  return (highHalf(value) >>> 0) * 2 ** 32 + (lowHalf(value) >>> 0);
}

function unpack(call: NativeCall, read: Reader): Outcome {
  const { dialect } = call;
  const data = call.partlyReadString(2);
  let offset = startOffset(call.integer(3, 1), data.length);
  if (offset > data.length) throw call.badArgument(3, "initial position out of string");
  const take = (size: number) => {
    if (offset + size > data.length) throw call.badArgument(2, "data string too short");
    return substring(data, offset, (offset += size));
  };
  const values: Value[] = [];
  const visit = (field: Field) => {
    const { kind } = field;
    offset += paddingAt(offset, field);
    const bytes = take(field.size);
    if (kind === "signed" || kind === "unsigned") {
      const value = readInteger(bytes, field);
      values.push(
        kind === "unsigned" && !dialect.hasIntegers ? asUnsigned(value) : dialect.integer(value),
      );
    } else if (kind === "float") {
      values.push(call.float(unpackFloat(bytes, field)));
    } else if (kind === "fixed") {
      values.push(bytes);
    } else if (kind === "counted") {
      values.push(take(asUnsigned(readInteger(bytes, field))));
    } else if (kind === "terminated") {
      const end = data.indexOf("\0", offset);
      pay(Price.scan * ((end < 0 ? data.length : end) - offset));
      if (end < 0) throw call.badArgument(2, "unfinished string for format 'z'");
      values.push(take(end - offset));
      offset++;
    }
  };
  return forEachField(call, read, visit, () => [...values, offset + 1]);
}

export function packing(rules: Packing): Record<string, NativeBody> {
  const read = formatReader(rules);
  return {
    pack: (call) => pack(call, read),
    packsize: (call) => packsize(call, read, rules.maxSize),
    unpack: (call) => unpack(call, read),
  };
}
