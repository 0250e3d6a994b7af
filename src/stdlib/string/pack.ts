/** `string.pack`, `unpack` and `packsize`, for a little-endian 64-bit platform. */
import type { NativeCall } from "../../interpreter/native-call.js";
import { Fault } from "../../runtime/fault.js";
import { fromBigInt, toBigInt } from "../../runtime/long.js";
import { fromBytes, substring, toBytes } from "../../runtime/strings.js";
import type { Value } from "../../runtime/values.js";
import { TextBuilder } from "../text-builder.js";
import { startOffset } from "./positions.js";

type Kind =
  "signed" | "unsigned" | "float" | "fixed" | "counted" | "terminated" | "padding" | "nothing";

interface Field {
  kind: Kind;
  size: number;
  alignment: number;
  isLittle: boolean;
}

const MAX_SIZE = 2 ** 31 - 1;
const SIZES: Record<string, number | undefined> = {
  b: 1,
  h: 2,
  l: 8,
  j: 8,
  t: 8,
  f: 4,
  d: 8,
  n: 8,
};

function* fieldsOf(call: NativeCall): Generator<Field> {
  const format = call.string(1).split("\0")[0];
  // Luau fixes the sizes that differ between platforms at 32 bits.
  const wordSize = call.machine.dialect.hasIntegers ? 8 : 4;
  call.charge(format.length);
  let position = 0;
  let isLittle = true;
  let maxAlignment = 1;
  const readNumber = () => {
    let number: number | undefined;
    while (/\d/.test(format.charAt(position)) && (number ?? 0) <= (MAX_SIZE - 9) / 10) {
      number = (number ?? 0) * 10 + Number(format[position++]);
    }
    if (wordSize === 4 && (number ?? 0) > 2 ** 30) throw new Fault("size specifier is too large");
    if (wordSize === 4 && /\d/.test(format.charAt(position)))
      throw new Fault("size specifier is too large");
    return number;
  };
  const readSize = (fallback: number) => {
    const size = readNumber() ?? fallback;
    if (size < 1 || size > 16) throw new Fault(`integral size (${size}) out of limits [1,16]`);
    return size;
  };
  const readOption = (): [Kind, number] => {
    const option = format[position++];
    if ("bhlj".includes(option)) return ["signed", option === "j" ? wordSize : SIZES[option]!];
    if ("BHLJT".includes(option))
      return ["unsigned", "JT".includes(option) ? wordSize : SIZES[option.toLowerCase()]!];
    if ("fdn".includes(option)) return ["float", SIZES[option]!];
    if (option === "i" || option === "I")
      return [option === "i" ? "signed" : "unsigned", readSize(4)];
    if (option === "s") return ["counted", readSize(wordSize)];
    if (option === "z") return ["terminated", 0];
    if (option === "x") return ["padding", 1];
    if (option === "c") {
      const size = readNumber();
      if (size === undefined) throw new Fault("missing size for format option 'c'");
      return ["fixed", size];
    }
    if ("<>=".includes(option)) isLittle = option !== ">";
    else if (option === "!") maxAlignment = readSize(8);
    else if (option !== " " && option !== "X") throw new Fault(`invalid format option '${option}'`);
    return ["nothing", 0];
  };
  while (position < format.length) {
    const alignsToNext = format[position] === "X";
    const [kind, size] = readOption();
    const [alignedKind, alignedSize] =
      alignsToNext && position < format.length ? readOption() : [kind, size];
    if (alignsToNext && (alignedKind === "fixed" || alignedSize === 0))
      throw call.badArgument(1, "invalid next option for option 'X'");
    const alignment = kind === "fixed" ? 1 : Math.max(1, Math.min(alignedSize, maxAlignment));
    if ((alignment & (alignment - 1)) !== 0)
      throw call.badArgument(1, "format asks for alignment not power of 2");
    yield { kind, size, alignment, isLittle };
  }
}

function paddingAt(offset: number, { alignment }: Field): number {
  return (alignment - (offset % alignment)) % alignment;
}

function integerBytes(value: bigint, { size, isLittle }: Field): string {
  const bytes = Uint8Array.from({ length: size }, (_, index) =>
    Number((value >> BigInt(8 * index)) & 0xffn),
  );
  return fromBytes(isLittle ? bytes : bytes.reverse());
}

function packField(call: NativeCall, position: number, field: Field): string {
  const { kind, size } = field;
  if (kind === "float") {
    const view = new DataView(new ArrayBuffer(size));
    view[size === 4 ? "setFloat32" : "setFloat64"](0, call.double(position), field.isLittle);
    return fromBytes(new Uint8Array(view.buffer));
  }
  if (kind === "signed" || kind === "unsigned") {
    const value = toBigInt(call.exactInteger(position));
    const fit = kind === "signed" ? BigInt.asIntN : BigInt.asUintN;
    if (size < 8 && fit(8 * size, value) !== value)
      throw call.badArgument(position, `${kind === "signed" ? "integer" : kind} overflow`);
    return integerBytes(fit(64, value), field);
  }
  const text = call.string(position);
  if (kind === "terminated") {
    if (text.includes("\0")) throw call.badArgument(position, "string contains zeros");
    return `${text}\0`;
  }
  if (kind === "fixed") {
    if (text.length > size) throw call.badArgument(position, "string longer than given size");
    return text.padEnd(size, "\0");
  }
  if (text.length >= 256 ** size)
    throw call.badArgument(position, "string length does not fit in given size");
  return integerBytes(BigInt(text.length), field) + text;
}

export function pack(call: NativeCall): string {
  const output = new TextBuilder(call);
  let position = 1;
  for (const field of fieldsOf(call)) {
    output.makeRoom(field.size);
    output.add("\0".repeat(paddingAt(output.length, field)));
    const takesValue = field.kind !== "padding" && field.kind !== "nothing";
    output.add(takesValue ? packField(call, ++position, field) : "\0".repeat(field.size));
  }
  return output.toString();
}

export function packsize(call: NativeCall): number {
  const limit = call.machine.dialect.hasIntegers ? MAX_SIZE : 2 ** 30;
  let total = 0;
  for (const field of fieldsOf(call)) {
    if (field.kind === "counted" || field.kind === "terminated")
      throw call.badArgument(1, "variable-length format");
    total += paddingAt(total, field) + field.size;
    if (total > limit) throw call.badArgument(1, "format result too large");
  }
  return total;
}

function readInteger(text: string, { kind, size, isLittle }: Field): bigint {
  const bytes = toBytes(text);
  const unsigned = (isLittle ? bytes.reverse() : bytes).reduce(
    (value, byte) => (value << 8n) | BigInt(byte),
    0n,
  );
  const fit = kind === "signed" ? BigInt.asIntN : BigInt.asUintN;
  const value = fit(8 * size, unsigned);
  if (fit(64, value) !== value)
    throw new Fault(`${size}-byte integer does not fit into Lua Integer`);
  return value;
}

export function unpack(call: NativeCall): Value[] {
  const data = call.string(2);
  let offset = startOffset(call.integer(3, 1), data.length);
  if (offset > data.length) throw call.badArgument(3, "initial position out of string");
  const take = (size: number) => {
    if (offset + size > data.length) throw call.badArgument(2, "data string too short");
    return substring(data, offset, (offset += size));
  };
  const values: Value[] = [];
  for (const field of fieldsOf(call)) {
    take(paddingAt(offset, field));
    const bytes = take(field.size);
    if (field.kind === "fixed") {
      values.push(bytes);
    } else if (field.kind === "counted") {
      values.push(take(Number(readInteger(bytes, field))));
    } else if (field.kind === "float") {
      const view = new DataView(toBytes(bytes).buffer);
      values.push(
        call.float(view[field.size === 4 ? "getFloat32" : "getFloat64"](0, field.isLittle)),
      );
    } else if (field.kind === "terminated") {
      const end = data.indexOf("\0", offset);
      if (end < 0) throw call.badArgument(2, "unfinished string for format 'z'");
      values.push(take(end - offset));
      offset++;
    } else if (field.kind === "signed" || field.kind === "unsigned") {
      const value = readInteger(bytes, field);
      values.push(call.machine.dialect.hasIntegers ? fromBigInt(value) : Number(value));
    }
  }
  values.push(offset + 1);
  return values;
}
