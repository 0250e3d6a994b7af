/** `struct`: the forerunner of `string.pack`, with the sizes of a 64-bit, little-endian machine. */
import { numberFrom } from "../interpreter/model/dialect.js";
import { toDouble } from "../runtime/numbers.js";
import { substring } from "../runtime/strings.js";
import type { Value } from "../runtime/values.js";
import { STACK_SIZE } from "../stdlib/dialects/lua51/table.js";
import { members } from "../stdlib/library.js";
import { Fault, pausable, pay, Price, SUSPEND } from "../stdlib/native.js";
import type { NativeCall, Pausable } from "../stdlib/native.js";
import { TextBuilder } from "../stdlib/text-builder.js";
import { floatBytes, floatFrom, integerBytes, integerFrom, toLong } from "./numbers.js";

const INTEGERS = "bBhHlLTiI";
const FLOATS = "fd";
const STRINGS = "cs";
const SETTINGS = " <>!";
// prettier-ignore
const FIXED_SIZES: Record<string, number | undefined> = {
  b: 1, B: 1, h: 2, H: 2, l: 8, L: 8, T: 8, f: 4, d: 8, x: 1,
};
const MAX_INTEGER_SIZE = 32;

/** Reads the format that is the first argument, an option at a time. */
class Format {
  option = "";
  /** The option's size in bytes, or 0 if it has no fixed size. */
  size = 0;
  private readonly text: string;
  private position = 0;
  private alignment = 1;
  private isLittleEndian = true;

  constructor(private readonly call: NativeCall) {
    this.text = call.name(1);
  }

  advance(): boolean {
    if (this.position === this.text.length) return false;
    pay(Price.step);
    const option = (this.option = this.text[this.position++]);
    if (option === "i" || option === "I") {
      this.size = this.number(4);
      if (this.size > MAX_INTEGER_SIZE)
        throw new Fault(`integral size ${this.size} is larger than limit of ${MAX_INTEGER_SIZE}`);
    } else {
      this.size = option === "c" ? this.number(1) : (FIXED_SIZES[option] ?? 0);
    }
    return true;
  }

  /** The padding that aligns the option at `offset`. */
  padding(offset: number): number {
    if (this.size === 0 || this.option === "c") return 0;
    const mask = Math.min(this.size, this.alignment) - 1;
    return (mask + 1 - (offset & mask)) & mask;
  }

  /** Applies an option that sets the byte order or alignment. */
  configure(): void {
    const { option } = this;
    if (!SETTINGS.includes(option))
      throw this.call.badArgument(1, `invalid format option '${option}'`);
    if (option === "<" || option === ">") this.isLittleEndian = option === "<";
    if (option !== "!") return;
    const alignment = (this.alignment = this.number(8));
    if (alignment === 0 || (alignment & (alignment - 1)) !== 0)
      throw new Fault(`alignment ${alignment} is not a power of 2`);
  }

  /** Converts between big-endian and the format's byte order. */
  ordered(bytes: string): string {
    return this.isLittleEndian ? [...bytes].reverse().join("") : bytes;
  }

  private number(fallback: number): number {
    const { text, position: start } = this;
    let value = 0;
    while (text[this.position] >= "0" && text[this.position] <= "9") {
      pay(Price.element);
      value = 10 * value + Number(text[this.position++]);
      if (value >= 2 ** 31) throw new Fault("integral size overflow");
    }
    return this.position === start ? fallback : value;
  }
}

/** A cast to `unsigned long`, by way of `long` if it is negative. */
function bitsOf(value: number): bigint {
  return value >= 2 ** 64 ? 0n : value >= 2 ** 63 ? BigInt(value) : toLong(value);
}

function* pack(given: NativeCall): Pausable {
  const format = new Format(given);
  // The C code pushes a nil, so a missing argument is reported as nil.
  const call = given.withArguments([...given.args, undefined]);
  const output = new TextBuilder(call);
  for (let position = 2; format.advance();) {
    const { option, size } = format;
    output.add("\0".repeat(format.padding(output.length)));
    if (INTEGERS.includes(option)) {
      output.add(format.ordered(integerBytes(bitsOf(call.double(position++)), size)));
    } else if (FLOATS.includes(option)) {
      output.add(format.ordered(floatBytes(call.double(position++), size)));
    } else if (STRINGS.includes(option)) {
      const text = call.string(position++);
      if (text.length < size) throw call.badArgument(position, "string too short");
      output.add(option === "s" ? `${text}\0` : substring(text, 0, size || text.length));
    } else if (option === "x") {
      output.add("\0");
    } else {
      format.configure();
    }
    if (given.pace(0) === SUSPEND) yield;
  }
  return output.toString();
}

function* unpack(call: NativeCall): Pausable {
  const format = new Format(call);
  const data = call.partlyReadString(2);
  const start = call.integer(3, 1);
  if (start === 0) throw call.badArgument(3, "offset must be 1 or greater");
  const results = call.keep<Value[]>([]);
  let offset = start - 1;

  function take(size: number): string {
    if (!(offset >= 0 && size >= 0 && offset + size <= data.length))
      throw call.badArgument(2, "data string too short");
    pay(Price.scan * size);
    return substring(data, offset, (offset += size));
  }

  function takeSized(): string {
    const size = numberFrom(call.dialect, results.pop());
    if (size === undefined) throw new Fault("format 'c0' needs a previous size");
    return take(Number(bitsOf(toDouble(size))));
  }

  function takeTerminated(): string {
    const end = data.indexOf("\0", offset);
    pay(Price.scan * ((end < 0 ? data.length : end) - offset));
    if (end < 0) throw new Fault("unfinished string in data");
    return take(end + 1 - offset).slice(0, -1);
  }

  while (format.advance()) {
    const { option, size } = format;
    offset += format.padding(offset);
    const bytes = take(size);
    if (call.args.length + results.length + 2 > STACK_SIZE)
      throw new Fault("stack overflow (too many results)");
    if (INTEGERS.includes(option)) results.push(integerFrom(format.ordered(bytes), option >= "a"));
    else if (FLOATS.includes(option)) results.push(floatFrom(format.ordered(bytes)));
    else if (option === "c") results.push(size > 0 ? bytes : takeSized());
    else if (option === "s") results.push(takeTerminated());
    else if (option !== "x") format.configure();
    if (call.pace(0) === SUSPEND) yield;
  }
  return [...results, offset + 1];
}

function* size(call: NativeCall): Pausable {
  const format = new Format(call);
  let total = 0;
  while (format.advance()) {
    const { option, size } = format;
    if (STRINGS.includes(option) && size === 0)
      throw call.badArgument(1, `option '${option === "s" ? "s" : "c0"}' has no fixed size`);
    total += format.padding(total) + size;
    if (!/[a-z\d]/i.test(option)) format.configure();
    if (call.pace(0) === SUSPEND) yield;
  }
  return total;
}

export const STRUCT = members({
  pack: pausable(pack),
  unpack: pausable(unpack),
  size: pausable(size),
});
