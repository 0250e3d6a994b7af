/** Lua BitOp 1.0.2: operations on signed 32-bit integers. */
import { Table } from "../../runtime/table.js";
import { addMembers, members } from "../library.js";
import { withQuickPath, type NativeCall, type NativeFunction } from "../native.js";

/** Adding this to a double rounds it to an integer, held in the low bits of the sum's mantissa. */
const BIAS = 2 ** 52 + 2 ** 51;
const MAX_HEX_DIGITS = 8;

let scratch: DataView | undefined;

function toBits(number: number): number {
  if ((number | 0) === number) return number | 0;
  scratch ??= new DataView(new ArrayBuffer(8));
  scratch.setFloat64(0, number + BIAS);
  return scratch.getInt32(4);
}

const bits = (call: NativeCall, position: number) => toBits(call.double(position));

function unary(operate: (value: number) => number): NativeFunction {
  return withQuickPath(
    (value) => (typeof value === "number" ? operate(toBits(value)) : undefined),
    (call) => operate(bits(call, 1)),
  );
}

function shifting(shift: (value: number, count: number) => number): NativeFunction {
  return withQuickPath(
    (value, count) =>
      typeof value === "number" && typeof count === "number"
        ? shift(toBits(value), toBits(count)) | 0
        : undefined,
    (call) => shift(bits(call, 1), bits(call, 2)) | 0,
  );
}

function folding(combine: (a: number, b: number) => number): NativeFunction {
  return withQuickPath(
    (a, b, _c, count) =>
      count === 2 && typeof a === "number" && typeof b === "number"
        ? combine(toBits(a), toBits(b))
        : undefined,
    (call) => {
      let result = bits(call, 1);
      // Right to left, so that of two bad arguments the same one is blamed as in C.
      for (let position = call.args.length; position > 1; position--)
        result = combine(result, bits(call, position));
      return result;
    },
  );
}

const rotateLeft = (value: number, count: number) => (value << count) | (value >>> -count);

function tohex(call: NativeCall): string {
  const digits = (bits(call, 1) >>> 0).toString(16).padStart(MAX_HEX_DIGITS, "0");
  const width = call.args.length < 2 ? MAX_HEX_DIGITS : bits(call, 2);
  const kept = digits.slice(Math.max(0, MAX_HEX_DIGITS - Math.abs(width)));
  return width < 0 ? kept.toUpperCase() : kept;
}

export function createBit(): Table {
  return addMembers(
    new Table(),
    members({
      tobit: unary((value) => value),
      bnot: unary((value) => ~value),
      bswap: unary(
        (value) => (rotateLeft(value, 8) & 0x00ff00ff) | (rotateLeft(value, 24) & 0xff00ff00),
      ),
      band: folding((a, b) => a & b),
      bor: folding((a, b) => a | b),
      bxor: folding((a, b) => a ^ b),
      lshift: shifting((value, count) => value << count),
      rshift: shifting((value, count) => value >>> count),
      arshift: shifting((value, count) => value >> count),
      rol: shifting(rotateLeft),
      ror: shifting((value, count) => rotateLeft(value, -count)),
      tohex,
    }),
  );
}
