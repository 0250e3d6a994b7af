import { EVENTS } from "../../interpreter/events.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import { lessThan } from "../../runtime/numbers.js";
import { toTextOrBytes } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { isNumber, typeName, type Value } from "../../runtime/values.js";
import { stringify } from "../metamethods.js";

const LINE_WIDTH = 72;
const MAX_DEPTH = 100;
const KEYWORD =
  /^(and|break|do|else|elseif|end|false|for|function|goto|if|in|local|nil|not|or|repeat|return|then|true|until|while)$/;
const ESCAPES: Record<string, string | undefined> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  '"': '\\"',
  "\\": "\\\\",
};

/** Colours the text of a value of some type. */
export type Paint = (type: string, text: string) => string;

function quote(text: string): string {
  const unsafe =
    typeof toTextOrBytes(text) === "string" ? /["\\\0-\x1f\x7f]/g : /["\\\0-\x1f\x7f-\xff]/g;
  return `"${text.replace(unsafe, (byte) => ESCAPES[byte] ?? `\\${String(byte.charCodeAt(0)).padStart(3, "0")}`)}"`;
}

/** Numbers, then strings, then the rest by type and in order of insertion. */
function compareKeys(a: Value, b: Value): number {
  if (isNumber(a) && isNumber(b)) return lessThan(a, b) ? -1 : 1;
  const rank = (key: Value) =>
    isNumber(key)
      ? "0"
      : typeof key === "string"
        ? `1${key}`
        : `2${typeof key === "boolean" ? key : typeName(key)}`;
  return rank(a) < rank(b) ? -1 : Number(rank(a) > rank(b));
}

/** Readable text for any value, the same from run to run. */
export function inspect(call: NativeCall, root: Value, paint: Paint = (_, text) => text): string {
  const path = new Set<Table>();
  const numbers = new Map<Value, number>();
  const show = (value: Value): string => {
    call.charge(1);
    if (typeof value === "string") return paint("string", quote(value));
    const hasOwnText =
      typeof value !== "object" ||
      isNumber(value) ||
      (value as Table).metatable?.getField(EVENTS.tostring) !== undefined;
    if (hasOwnText) return paint(typeName(value), stringify(call, value));
    if (!(value instanceof Table)) {
      if (!numbers.has(value)) numbers.set(value, numbers.size + 1);
      return paint("function", `<${typeName(value)} ${numbers.get(value)}>`);
    }
    if (path.has(value)) return paint("nil", "<cycle>");
    if (path.size === MAX_DEPTH) return "{...}";
    path.add(value);
    const items = itemsOf(value);
    path.delete(value);
    call.reserve(items.reduce((total, item) => total + item.length + 4, 0));
    if (items.length === 0) return "{}";
    const line = `{ ${items.join(", ")} }`;
    if (
      line.replace(/\x1b\[\d+m/g, "").length + 2 * path.size <= LINE_WIDTH &&
      !line.includes("\n")
    )
      return line;
    return `{\n  ${items.join(",\n").replaceAll("\n", "\n  ")}\n}`;
  };
  const itemsOf = (table: Table): string[] => {
    const count = table.get("n");
    const isPacked =
      typeof count === "number" && Number.isInteger(count) && count <= table.array.length + 16;
    const length = isPacked
      ? Math.max(count, table.length())
      : table.array.findLastIndex((item) => item !== undefined) + 1;
    const keys: Value[] = [];
    table.forEach(
      (key) =>
        (typeof key === "number" && Number.isInteger(key) && key >= 1 && key <= length) ||
        keys.push(key),
    );
    const showKey = (key: Value) =>
      typeof key === "string" && /^[A-Za-z_]\w*$/.test(key) && !KEYWORD.test(key)
        ? key
        : `[${show(key)}]`;
    const elements = Array.from({ length }, (_, index) => show(table.get(index + 1)));
    return elements.concat(
      keys.sort(compareKeys).map((key) => `${showKey(key)} = ${show(table.get(key))}`),
    );
  };
  return show(root);
}
