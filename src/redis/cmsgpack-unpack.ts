/** Reading MessagePack. Like the C module, it knows neither `bin` nor `ext`. */
import { substring } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { STACK_SIZE } from "../stdlib/dialects/lua51/table.js";
import { Fault, pay, Price, SUSPEND, type NativeCall, type Pausable } from "../stdlib/native.js";
import { floatFrom, integerFrom } from "./numbers.js";

const OVERFLOW =
  "stack overflow (too many return values at once; use unpack_one or unpack_limit instead.)";

/** A table that is being filled. Keys and values count as one item each. */
interface Level {
  isMap: boolean;
  items: number;
  done: number;
}

class Reader {
  /** The finished values, and then each table that is being filled, with its pending key if it has one. */
  readonly stack: Value[];
  private readonly levels: Level[] = [];

  constructor(
    private readonly call: NativeCall,
    private readonly input: string,
    public offset: number,
  ) {
    this.stack = call.keep([]);
  }

  get isInTable(): boolean {
    return this.levels.length > 0;
  }

  /** Reads a scalar or the header of a table, and closes the tables that this completes. */
  advance(): void {
    const { call, stack, levels } = this;
    pay(Price.object);
    const parent = levels.at(-1);
    if (parent?.isMap === false) stack.push(parent.done + 1);
    if (call.args.length + stack.length >= STACK_SIZE) throw new Fault(OVERFLOW);
    const depth = levels.length;
    stack.push(this.read());
    if (levels.length > depth) return;
    for (let level; (level = levels.at(-1)); levels.pop()) {
      if (++level.done % 2 === 0 || !level.isMap) {
        const [value, key] = [stack.pop(), stack.pop()];
        (stack.at(-1) as Table).set(key, value);
      }
      if (level.done < level.items) return;
    }
  }

  private read(): Value {
    // In order: fixint, fixmap and fixarray, fixstr, negative fixint, array and map, str, int, float.
    const tag = this.take(1).charCodeAt(0);
    if (tag < 0x80) return tag;
    if (tag < 0xa0) return this.open(tag < 0x90, tag & 0xf);
    if (tag < 0xc0) return this.string(tag & 0x1f);
    if (tag >= 0xe0) return tag - 0x100;
    if (tag >= 0xdc) return this.open(tag >= 0xde, this.unsigned(2 << (tag & 1)));
    if (tag >= 0xd9) return this.string(this.unsigned(1 << (tag - 0xd9)));
    // The C module takes an unsigned integer of 64 bits for a signed one.
    if (tag >= 0xcc && tag <= 0xd3) return integerFrom(this.take(1 << (tag & 3)), tag >= 0xcf);
    if (tag === 0xca || tag === 0xcb) return floatFrom(this.take(4 << (tag & 1)));
    if (tag === 0xc2 || tag === 0xc3) return tag === 0xc3;
    if (tag === 0xc0) return undefined;
    throw new Fault("Bad data format in input.");
  }

  private open(isMap: boolean, count: number): Table {
    if (count > 0) this.levels.push({ isMap, items: isMap ? 2 * count : count, done: 0 });
    return new Table();
  }

  private string(length: number): string {
    const text = this.take(length);
    pay(Price.scan * length);
    this.call.reserve(text);
    return text;
  }

  private unsigned(size: number): number {
    return integerFrom(this.take(size), false);
  }

  private take(size: number): string {
    if (this.offset + size > this.input.length) throw new Fault("Missing bytes in input.");
    return substring(this.input, this.offset, (this.offset += size));
  }
}

/** Gives the next offset and up to `limit` values. If both arguments are 0: all values, and no offset. */
export function* unpack(call: NativeCall, limit: number, offset: number): Pausable {
  const input = call.partlyReadString(1);
  const { length } = input;
  // The C module's message shows the length in place of the limit.
  if (offset < 0 || limit < 0)
    throw new Fault(`Invalid request to unpack with offset of ${offset} and limit of ${length}.`);
  if (offset > length)
    throw new Fault(`Start offset ${offset} greater than input length ${length}.`);
  const isWhole = limit === 0 && offset === 0;
  const reader = new Reader(call, input, offset);
  const { stack } = reader;
  while (reader.isInTable || (reader.offset < length && (isWhole || stack.length < limit))) {
    reader.advance();
    if (call.pace(0) === SUSPEND) yield;
  }
  return isWhole ? stack : [reader.offset === length ? -1 : reader.offset, ...stack];
}
