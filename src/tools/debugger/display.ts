/** Values as text. It runs no metamethod, and gives out no address, which would change what the script prints. */
import { Thread } from "../../interpreter/control/thread.js";
import type { Machine } from "../../interpreter/machine.js";
import { Closure } from "../../interpreter/model/closure.js";
import { rawString } from "../../interpreter/operations/operations.js";
import { keywords } from "../../lexer/tokens.js";
import { formatDouble } from "../../runtime/number-text.js";
import { toText, toTextOrBytes } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { END, keyAt, seek, valueAt } from "../../runtime/traversal.js";
import { className, FunctionValue, isNumber, type Value } from "../../runtime/values.js";
import { Vector } from "../../stdlib/dialects/luau/vector.js";
import { JSON_NULL } from "../../stdlib/json/null.js";
import { ANONYMOUS, nameOfFunction, pathOfNative } from "../function-names.js";
import { pageOf } from "../stacks.js";

const MAX_BYTES = 10_000;
/** In the preview of a table, and for a key. */
const MAX_BRIEF_BYTES = 60;
const PREVIEWED_ENTRIES = 5;

// prettier-ignore
const ESCAPES: Record<string, string | undefined> = {
  "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\",
};

export function* entriesOf(table: Table, start = 0): Generator<[key: Value, value: Value]> {
  for (let cursor = seek(table, start); cursor !== END; cursor = seek(table, cursor + 1))
    yield [keyAt(table, cursor), valueAt(table, cursor)];
}

function quoted(string: string, maxBytes: number): string {
  const isCut = string.length > maxBytes;
  // Not in the middle of a character.
  const shown = isCut
    ? string.slice(0, maxBytes).replace(/[\xc0-\xff][\x80-\xbf]{0,3}$/, "")
    : string;
  const special =
    typeof toTextOrBytes(shown) === "string" ? /["\\\0-\x1f\x7f]/g : /["\\\0-\x1f\x7f-\xff]/g;
  const escape = (byte: string) => ESCAPES[byte] ?? `\\${`${byte.charCodeAt(0)}`.padStart(3, "0")}`;
  return `"${toText(shown.replace(special, escape))}"${isCut ? `… (${string.length} bytes)` : ""}`;
}

export class Display {
  /** Objects are numbered as they come, so that the user can tell them apart. */
  private readonly numbers = new WeakMap<object, number>();
  private lastNumber = 0;

  constructor(private readonly machine: Machine) {}

  value(value: Value): string {
    if (!(value instanceof Table)) return this.brief(value, MAX_BYTES);
    const entries = pageOf(entriesOf(value), 0, PREVIEWED_ENTRIES + 1).map(
      ([key, member], index) => {
        if (index === PREVIEWED_ENTRIES) return "…";
        const shown = member instanceof Table ? "{…}" : this.brief(member);
        return key === index + 1 ? shown : `${this.key(key)} = ${shown}`;
      },
    );
    return `{${entries.join(", ")}}`;
  }

  /** As `value`, but a string stands for itself. */
  plain(value: Value): string {
    return typeof value === "string" ? toText(value.slice(0, MAX_BYTES)) : this.value(value);
  }

  key(key: Value): string {
    const isName =
      typeof key === "string" &&
      key.length <= MAX_BYTES &&
      /^[A-Za-z_]\w*$/.test(key) &&
      !keywords.has(key);
    return isName ? key : `[${this.brief(key)}]`;
  }

  private brief(value: Value, maxBytes = MAX_BRIEF_BYTES): string {
    if (typeof value === "string") return quoted(value, maxBytes);
    if (typeof value !== "object" || isNumber(value)) return rawString(this.machine, value);
    if (value === JSON_NULL) return "null";
    if (value instanceof Vector) return `vector(${value.parts.map(formatDouble).join(", ")})`;
    const name = value instanceof FunctionValue ? this.nameOf(value) : undefined;
    if (name !== undefined && name !== ANONYMOUS) return `function ${name}`;
    if (!this.numbers.has(value)) this.numbers.set(value, ++this.lastNumber);
    const status = value instanceof Thread ? ` (${value.shownStatus})` : "";
    return `${toText(className(value))} #${this.numbers.get(value)}${status}`;
  }

  private nameOf(callee: FunctionValue): string | undefined {
    return callee instanceof Closure
      ? nameOfFunction(callee.prototype)
      : pathOfNative(this.machine, callee);
  }
}
