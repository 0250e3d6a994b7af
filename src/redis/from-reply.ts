import { LuaError } from "../embed/errors.js";
import { isError } from "../embed/kinds.js";
import { ELEMENT_BYTES } from "../runtime/allocation.js";
import { fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { pay, Price, type NativeCall } from "../stdlib/native.js";
import { errorTable } from "./errors.js";
import { HostBug } from "./host-bug.js";
import { MAX_REPLY_DEPTH } from "./reply.js";
import { fromWord } from "./words.js";

/** A command's error, with the flag by which Redis avoids counting it twice in its statistics. */
export function commandError(message: string): Table {
  const error = errorTable(fromText(message));
  error.setName("ignore_error_stats_update", true);
  return error;
}

const badReply = (what: string) => new HostBug(new LuaError(`'call' gave ${what}`));

function describe(reply: unknown): string {
  if (typeof reply === "number") return `the number ${reply}, which Redis would send as a string`;
  return `${typeof reply === "object" ? "an" : "a"} ${typeof reply}, which is no RESP2 reply`;
}

export function fromReply(call: NativeCall, reply: unknown, depth = 0): Value {
  pay(Price.key);
  if (reply === null || reply === undefined) return false;
  if (typeof reply === "bigint" || Number.isInteger(reply)) return Number(reply);
  const text = fromWord(reply);
  if (text !== undefined) {
    call.reserve(text.length);
    call.reserve(text);
    return text;
  }
  if (Array.isArray(reply)) {
    if (depth === MAX_REPLY_DEPTH) throw badReply("a reply that is too deep, or cyclic");
    call.reserve(ELEMENT_BYTES * reply.length);
    if (reply.length === 0) return new Table();
    return new Table(Array.from(reply, (each) => fromReply(call, each, depth + 1)));
  }
  if (isError(reply)) return commandError(String(reply.message));
  const { ok } = reply as { ok?: unknown };
  if (typeof ok === "string") return Table.of({ ok: fromReply(call, ok) });
  throw badReply(describe(reply));
}
