/** The `inspect` module: readable text for any value, the same from run to run. */
import { EVENTS } from "../../interpreter/model/events.js";
import { rawString } from "../../interpreter/operations/operations.js";
import { keywords } from "../../lexer/tokens.js";
import { isPlainInteger, lessThan } from "../../runtime/numbers.js";
import { stringPrecedes, toTextOrBytes } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { isNumber, typeName, Userdata, type Value } from "../../runtime/values.js";
import { reserveList } from "../list-builder.js";
import { awaited, stringify } from "../metamethods.js";
import { pay, Price, SUSPEND, type NativeCall, type Pausable, type Suspend } from "../native.js";
import { eachEntry } from "../table/lists.js";
import { reserveString, TextBuilder } from "../text-builder.js";
import { mergeSort } from "./merge-sort.js";

const LINE_WIDTH = 72;
/** A line with more bytes counts as too wide, even if most of them are colour codes. */
const MAX_LINE_BYTES = 4096;
const MAX_DEPTH = 100;
/** The JavaScript stack frames counted for each level of nesting. */
const FRAMES_PER_DEPTH = 3;
/** A long string is escaped in pieces of this size, with a chance to pause between them. */
const PIECE_LENGTH = 4096;
const COLOUR = /\x1b\[\d+m/g;
// prettier-ignore
const ESCAPES: Record<string, string | undefined> = {
  "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\",
};

export type Paint = (type: string, text: string) => string;

/** A pausable `text.replace`, for a pattern that matches one byte. */
function* replaceBytes(
  call: NativeCall,
  text: string,
  pattern: RegExp,
  replacement: (byte: string) => string,
): Pausable<string> {
  const output = new TextBuilder(call);
  const replace = (byte: string) => {
    pay(Price.piece);
    return replacement(byte);
  };
  for (let start = 0; start < text.length; start += PIECE_LENGTH) {
    const piece = text.slice(start, start + PIECE_LENGTH);
    output.add(piece.replace(pattern, replace));
    if (call.pace(Price.glance * piece.length) === SUSPEND) yield;
  }
  return output.toString();
}

function* quote(call: NativeCall, text: string): Pausable<string> {
  pay(Price.glance * text.length);
  const isUtf8 = typeof toTextOrBytes(text) === "string";
  const special = isUtf8 ? /["\\\0-\x1f\x7f]/g : /["\\\0-\x1f\x7f-\xff]/g;
  const escape = (byte: string) =>
    ESCAPES[byte] ?? `\\${String(byte.charCodeAt(0)).padStart(3, "0")}`;
  return `"${yield* replaceBytes(call, text, special, escape)}"`;
}

function rankOf(key: Value): string {
  if (isNumber(key)) return "0";
  if (typeof key === "string") return "1";
  return typeof key === "boolean" ? `${key}` : typeName(key);
}

/** Numbers, then strings, then the rest by type and in order of insertion. */
function keyPrecedes(a: Value, b: Value): boolean {
  if (typeof a === "string" && typeof b === "string") return stringPrecedes(a, b);
  return isNumber(a) && isNumber(b) ? lessThan(a, b) : rankOf(a) < rankOf(b);
}

function hasOwnText(value: Value): boolean {
  const metatable =
    value instanceof Table || value instanceof Userdata ? value.metatable : undefined;
  return metatable?.getField(EVENTS.tostring) !== undefined;
}

/** How many elements to show without keys. Trailing nils count only if a field `n` includes them. */
function listLength(table: Table): number {
  const { array } = table;
  return table.get("n") === array.length
    ? array.length
    : array.findLastIndex((item) => item !== undefined) + 1;
}

/** Builds each text with its final indentation, so that nothing is indented twice. */
class Inspector {
  /** The tables that enclose the current value. */
  private readonly path = new Set<Table>();
  /** For the collector: each table in `path`, with its keys and the texts of its items. */
  private readonly held: unknown[];
  /** Functions, threads and userdata are numbered as they come. */
  private readonly numbers = new Map<Value, number>();
  private lineBreaks = 0;

  constructor(
    private readonly call: NativeCall,
    private readonly paint: Paint,
  ) {
    this.held = call.keep([]);
  }

  *show(value: Value): Pausable<string> {
    const { call, paint, numbers } = this;
    pay(Price.step);
    if (typeof value === "string") return paint("string", yield* quote(call, value));
    if (typeof value !== "object" || isNumber(value))
      return paint(typeName(value), rawString(call.machine, value));
    if (hasOwnText(value))
      return paint(typeName(value), yield* this.indent(yield* awaited(this.ownText(value))));
    if (value instanceof Table) return yield* this.showTable(value);
    if (!numbers.has(value)) numbers.set(value, numbers.size + 1);
    return paint("function", `<${typeName(value)} ${numbers.get(value)}>`);
  }

  /** `__tostring` may call `inspect` again, so deduct the JavaScript stack that is in use here. */
  private ownText(value: Value): string | Suspend {
    const { machine } = this.call;
    const { room } = machine;
    machine.room -= FRAMES_PER_DEPTH * this.path.size;
    const text = stringify(this.call, value);
    machine.room = room;
    return text;
  }

  private get lineBreak(): string {
    return `\n${"  ".repeat(this.path.size)}`;
  }

  private indent(text: string): Pausable<string> {
    const { lineBreak } = this;
    return replaceBytes(this.call, text, /\n/g, () => {
      this.lineBreaks++;
      return lineBreak;
    });
  }

  private *showTable(table: Table): Pausable<string> {
    const { path, held, lineBreaks } = this;
    if (path.has(table)) return this.paint("nil", "<cycle>");
    if (path.size === MAX_DEPTH) return "{...}";
    pay(Price.record);
    path.add(table);
    const items = yield* this.itemsOf(table);
    path.delete(table);
    const text = items.length === 0 ? "{}" : this.layOut(items, this.lineBreaks - lineBreaks);
    held.pop();
    return text;
  }

  /** @param innerBreaks how many line breaks the items have in them */
  private layOut(items: string[], innerBreaks: number): string {
    const { call, lineBreak } = this;
    const margin = 2 * this.path.size;
    // On its own line, an item also takes a comma, a line feed and two spaces.
    const bytes = items.reduce((total, item) => total + item.length + 4, 0);
    if (innerBreaks === 0 && bytes <= MAX_LINE_BYTES) {
      const line = `{ ${items.join(", ")} }`;
      if (line.replace(COLOUR, "").length + margin <= LINE_WIDTH) return line;
    }
    const length = bytes + (items.length + 1) * margin + 2;
    reserveString(call, length);
    this.lineBreaks += items.length + 1;
    return `{${lineBreak}  ${items.join(`,${lineBreak}  `)}${lineBreak}}`;
  }

  /** Pushes an entry on `held`, which the caller must pop. */
  private *itemsOf(table: Table): Pausable<string[]> {
    const { call } = this;
    const length = listLength(table);
    const keys: Value[] = [];
    const items: string[] = [];
    this.held.push([table, keys, items]);
    reserveList(call, length + 2 * table.values.length);
    yield* eachEntry(call, table, (key) => {
      if (!isPlainInteger(key) || key < 1 || key > length) keys.push(key);
    });
    yield* mergeSort(call, keys, keyPrecedes);
    for (let index = 0; index < length + keys.length; index++) {
      const key = index < length ? index + 1 : keys[index - length];
      // The label can be large, so it goes in `items`, where the collector counts it, before the value.
      items.push(index < length ? "" : this.noted(`${yield* this.showKey(key)} = `));
      const text = yield* this.show(table.get(key));
      items[index] = this.noted(items[index] + text);
      if (call.pace(0) === SUSPEND) yield;
    }
    return items;
  }

  private noted(text: string): string {
    this.call.reserve(text);
    return text;
  }

  private *showKey(key: Value): Pausable<string> {
    if (typeof key === "string") pay(Price.glance * key.length);
    const isName = typeof key === "string" && /^[A-Za-z_]\w*$/.test(key) && !keywords.has(key);
    return isName ? key : `[${yield* this.show(key)}]`;
  }
}

export function inspect(
  call: NativeCall,
  value: Value,
  paint: Paint = (_, text) => text,
): Pausable<string> {
  return new Inspector(call, paint).show(value);
}
