/** Numbers as the C code of Redis converts them, on x86-64. */
import { formatGeneral } from "../runtime/decimal.js";
import { formatFloat } from "../runtime/number-text.js";
import { fromBytes } from "../runtime/strings.js";
import { pay, Price } from "../stdlib/native.js";

/** `%.17g` */
export function formatExactly(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return formatFloat(value);
  if (Number.isSafeInteger(value)) return `${value}`;
  pay(Price.record);
  return (value < 0 ? "-" : "") + formatGeneral(Math.abs(value), 17);
}

/** C's cast to `long`, which gives `LONG_MIN` for a value out of range. */
export function toLong(value: number): bigint {
  return BigInt(Math.abs(value) < 2 ** 63 ? Math.trunc(value) : -(2 ** 63));
}

const scratch = new DataView(new ArrayBuffer(8));
const scratchBytes = new Uint8Array(scratch.buffer);

/** The lowest `size` bytes of 64 bits, the most significant first. */
export function integerBytes(value: bigint, size: number): string {
  scratch.setBigUint64(0, value);
  return fromBytes(scratchBytes.subarray(Math.max(0, 8 - size))).padStart(size, "\0");
}

/** A float of 4 or 8 bytes, the most significant first. */
export function floatBytes(value: number, size: number): string {
  // x86's default NaN has its sign bit set, and JavaScript's need not.
  if (Number.isNaN(value)) return (size === 4 ? "\xff\xc0" : "\xff\xf8").padEnd(size, "\0");
  if (size === 4) scratch.setFloat32(0, value);
  else scratch.setFloat64(0, value);
  return fromBytes(scratchBytes.subarray(0, size));
}

/** Copies the last eight bytes into `scratch`, right-aligned. */
function load(bytes: string): void {
  for (let index = 0; index < 8; index++)
    scratchBytes[index] = bytes.charCodeAt(bytes.length - 8 + index) || 0;
}

export function integerFrom(bytes: string, isSigned: boolean): number {
  load(bytes);
  const bits = scratch.getBigUint64(0);
  return Number(isSigned ? BigInt.asIntN(8 * Math.min(8, bytes.length), bits) : bits);
}

export function floatFrom(bytes: string): number {
  load(bytes);
  return bytes.length === 4 ? scratch.getFloat32(4) : scratch.getFloat64(0);
}
