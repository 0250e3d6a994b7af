import { ELEMENT_BYTES, TABLE_BYTES } from "../runtime/allocation.js";
import { toText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { forEachEntry } from "../runtime/traversal.js";
import type { Value } from "../runtime/values.js";
import { pay, Price, type Machine } from "../stdlib/native.js";
import { errorReply, oneLine, upToZero } from "./errors.js";
import { formatExactly, toLong } from "./numbers.js";
import { MAX_REPLY_DEPTH, type RedisReply } from "./reply.js";
import { toWord } from "./words.js";

type Element = RedisReply | Error;

const ERROR_BYTES = 1024;

function integerReply(value: number): number | bigint {
  // Adding zero turns -0 into 0.
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? Math.trunc(value) + 0 : toLong(value);
}

/** A reply repeats each shared table, so its size is checked against the memory limit separately. */
class Converter {
  private bytes = 0;

  constructor(private readonly machine: Machine) {}

  convert(value: Value, depth: number): Element {
    this.pay(Price.key, ELEMENT_BYTES);
    if (typeof value === "string") return toWord(this.paidFor(value));
    if (typeof value === "number") return integerReply(value);
    if (!(value instanceof Table)) return value === true ? 1 : null;
    if (depth === MAX_REPLY_DEPTH) throw errorReply("ERR reached lua stack limit");
    this.pay(4 * Price.key, TABLE_BYTES);
    return this.scalarIn(value) ?? elementsOf(value).map((each) => this.convert(each, depth + 1));
  }

  /** The reply for a table with a special field, such as `err` or `ok`. */
  private scalarIn(table: Table): Element | undefined {
    const err = table.get("err");
    if (typeof err === "string") {
      this.pay(0, ERROR_BYTES);
      return errorReply(this.paidFor(err));
    }
    const ok = table.get("ok");
    if (typeof ok === "string") return { ok: toText(oneLine(upToZero(this.paidFor(ok)))) };
    const double = table.get("double");
    if (typeof double === "number") return formatExactly(double);
    const bigNumber = table.get("big_number");
    if (typeof bigNumber === "string") return toWord(oneLine(this.paidFor(bigNumber)));
    const verbatim = table.get("verbatim_string");
    if (!(verbatim instanceof Table) || typeof verbatim.get("format") !== "string")
      return undefined;
    const text = verbatim.get("string");
    return typeof text === "string" ? toWord(this.paidFor(text)) : undefined;
  }

  private paidFor(text: string): string {
    this.pay(Price.glance * text.length, text.length);
    return text;
  }

  private pay(units: number, bytes: number): void {
    const { budget } = this.machine.run;
    pay(units);
    if ((this.bytes += bytes) > budget.memoryBytes) throw budget.exceed("memoryBytes");
  }
}

/** The keys and values of its `map`, the keys of its `set`, or its own elements up to the first nil. */
function elementsOf(table: Table): Value[] {
  const [map, set] = [table.get("map"), table.get("set")];
  const elements: Value[] = [];
  if (map instanceof Table) forEachEntry(map, (key, value) => elements.push(key, value));
  else if (set instanceof Table) forEachEntry(set, (key) => elements.push(key));
  else for (let next; (next = table.get(elements.length + 1)) !== undefined;) elements.push(next);
  return elements;
}

/** Throws an error reply. To be called inside the run. */
export function toReply(machine: Machine, value: Value): RedisReply {
  const reply = new Converter(machine).convert(value, 0);
  if (reply instanceof Error) throw reply;
  return reply;
}
