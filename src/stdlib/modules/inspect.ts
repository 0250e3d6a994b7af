/** The `inspect` module: readable text for any value, the same from run to run. */
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { EVENTS } from "../../interpreter/model/events.js";
import { keywords } from "../../lexer/tokens.js";
import { isPlainInteger, lessThan } from "../../runtime/numbers.js";
import { toTextOrBytes } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { isNumber, typeName, Userdata, type Value } from "../../runtime/values.js";
import { stringify } from "../metamethods.js";

const LINE_WIDTH = 72;
const MAX_DEPTH = 100;
const COLOUR = /\x1b\[\d+m/g;
// prettier-ignore
const ESCAPES: Record<string, string | undefined> = {
  "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\",
};

/** Colours the text of a value of some type. */
export type Paint = (type: string, text: string) => string;

function quote(text: string): string {
  const isUtf8 = typeof toTextOrBytes(text) === "string";
  const escape = (byte: string) =>
    ESCAPES[byte] ?? `\\${String(byte.charCodeAt(0)).padStart(3, "0")}`;
  return `"${text.replace(isUtf8 ? /["\\\0-\x1f\x7f]/g : /["\\\0-\x1f\x7f-\xff]/g, escape)}"`;
}

function rankOf(key: Value): string {
  if (isNumber(key)) return "0";
  if (typeof key === "string") return `1${key}`;
  return `2${typeof key === "boolean" ? key : typeName(key)}`;
}

/** Numbers, then strings, then the rest by type and in order of insertion. */
function compareKeys(a: Value, b: Value): number {
  if (isNumber(a) && isNumber(b)) return lessThan(a, b) ? -1 : 1;
  return rankOf(a) < rankOf(b) ? -1 : Number(rankOf(a) > rankOf(b));
}

function hasOwnText(value: Value): boolean {
  if (typeof value !== "object" || isNumber(value)) return true;
  const metatable =
    value instanceof Table || value instanceof Userdata ? value.metatable : undefined;
  return metatable?.getField(EVENTS.tostring) !== undefined;
}

/** How many elements to show by position. Nils at the end count only if `n` counts them, as `table.pack`'s does. */
function listLength(table: Table): number {
  const { array } = table;
  return table.get("n") === array.length
    ? array.length
    : array.findLastIndex((item) => item !== undefined) + 1;
}

class Inspector {
  /** The tables that are being shown. */
  private readonly path = new Set<Table>();
  /** Functions, threads and userdata are numbered as they come. */
  private readonly numbers = new Map<Value, number>();

  constructor(
    private readonly call: NativeCall,
    private readonly paint: Paint,
  ) {}

  show(value: Value): string {
    const { call, paint, numbers } = this;
    call.charge(1);
    if (typeof value === "string") return paint("string", quote(value));
    if (hasOwnText(value)) return paint(typeName(value), stringify(call, value));
    if (value instanceof Table) return this.showTable(value);
    if (!numbers.has(value)) numbers.set(value, numbers.size + 1);
    return paint("function", `<${typeName(value)} ${numbers.get(value)}>`);
  }

  private showTable(table: Table): string {
    const { path } = this;
    if (path.has(table)) return this.paint("nil", "<cycle>");
    if (path.size === MAX_DEPTH) return "{...}";
    path.add(table);
    const items = this.itemsOf(table);
    path.delete(table);
    if (items.length === 0) return "{}";
    this.call.reserve(items.reduce((total, item) => total + item.length + 4, 0));
    const line = `{ ${items.join(", ")} }`;
    const fits =
      !line.includes("\n") && line.replace(COLOUR, "").length + 2 * path.size <= LINE_WIDTH;
    return fits ? line : `{\n  ${items.join(",\n").replaceAll("\n", "\n  ")}\n}`;
  }

  private itemsOf(table: Table): string[] {
    const length = listLength(table);
    const keys: Value[] = [];
    table.forEach((key) => {
      if (!isPlainInteger(key) || key < 1 || key > length) keys.push(key);
    });
    const elements = Array.from({ length }, (_, index) => this.show(table.get(index + 1)));
    const fields = keys
      .sort(compareKeys)
      .map((key) => `${this.showKey(key)} = ${this.show(table.get(key))}`);
    return elements.concat(fields);
  }

  private showKey(key: Value): string {
    const isName = typeof key === "string" && /^[A-Za-z_]\w*$/.test(key) && !keywords.has(key);
    return isName ? key : `[${this.show(key)}]`;
  }
}

export function inspect(call: NativeCall, value: Value, paint: Paint = (_, text) => text): string {
  return new Inspector(call, paint).show(value);
}
