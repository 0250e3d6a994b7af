import { Long } from "../runtime/long.js";
import { isSmallInteger, toDouble } from "../runtime/numbers.js";
import { members } from "./library.js";
import { Fault, withQuickPath, type NativeCall, type NativeFunction } from "./native.js";

function bits(call: NativeCall, position: number): number {
  const number = call.number(position);
  return (number instanceof Long ? number.low : toDouble(number)) >>> 0;
}

function reduce(
  call: NativeCall,
  result: number,
  combine: (a: number, b: number) => number,
): number {
  for (let position = 1; position <= call.args.length; position++)
    result = combine(result, bits(call, position));
  return result >>> 0;
}

function folding(start: number, combine: (a: number, b: number) => number): NativeFunction {
  return withQuickPath(
    (a, b, c, count) => {
      if (typeof a !== "number" || typeof b !== "number") return undefined;
      if (count === 2) return combine(a, b) >>> 0;
      return count === 3 && typeof c === "number" ? combine(combine(a, b), c) >>> 0 : undefined;
    },
    (call) => reduce(call, start, combine),
  );
}

function shifting(shift: (value: number, count: number) => number): NativeFunction {
  return withQuickPath(
    (value, count) =>
      typeof value === "number" && isSmallInteger(count)
        ? shift(value >>> 0, count) >>> 0
        : undefined,
    (call) => shift(bits(call, 1), call.integer(2)) >>> 0,
  );
}

function shiftLeft(value: number, count: number): number {
  return Math.abs(count) >= 32 ? 0 : count >= 0 ? value << count : value >>> -count;
}

function rotateLeft(value: number, count: number): number {
  return (value << count) | (value >>> -count);
}

/** The start and the mask of a bit field. */
function fieldArguments(call: NativeCall, position: number): [number, number] {
  const start = call.integer(position);
  const width = call.integer(position + 1, 1);
  if (start < 0) throw call.badArgument(position, "field cannot be negative");
  if (width <= 0) throw call.badArgument(position + 1, "width must be positive");
  if (start + width > 32) throw new Fault("trying to access non-existent bits");
  return [start, 2 ** width - 1];
}

export const BIT32 = members({
  arshift: shifting((value, count) =>
    count < 0 ? shiftLeft(value, -count) : value >> Math.min(count, 31),
  ),
  band: folding(-1, (a, b) => a & b),
  bnot: (call) => ~bits(call, 1) >>> 0,
  bor: folding(0, (a, b) => a | b),
  btest: (call) => reduce(call, -1, (a, b) => a & b) !== 0,
  bxor: folding(0, (a, b) => a ^ b),
  byteswap(call) {
    const value = bits(call, 1);
    return ((rotateLeft(value, 8) & 0x00ff00ff) | (rotateLeft(value, 24) & 0xff00ff00)) >>> 0;
  },
  countlz: (call) => Math.clz32(bits(call, 1)),
  countrz: (call) => 32 - Math.clz32(~bits(call, 1) & (bits(call, 1) - 1)),
  extract(call) {
    const value = bits(call, 1);
    const [start, mask] = fieldArguments(call, 2);
    return ((value >>> start) & mask) >>> 0;
  },
  lrotate: shifting(rotateLeft),
  lshift: shifting(shiftLeft),
  replace(call) {
    const value = bits(call, 1);
    const field = bits(call, 2);
    const [start, mask] = fieldArguments(call, 3);
    return ((value & ~(mask << start)) | ((field & mask) << start)) >>> 0;
  },
  rrotate: shifting((value, count) => rotateLeft(value, -count)),
  rshift: shifting((value, count) => shiftLeft(value, -count)),
});
