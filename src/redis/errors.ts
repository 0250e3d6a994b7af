/** Errors as Redis has them: in Lua a table with the field `err`, and in a reply one line of text. */
import { LuaError, runtimeError } from "../embed/errors.js";
import { Failure } from "../interpreter/model/failure.js";
import type { Activation } from "../interpreter/model/frame.js";
import type { Site } from "../interpreter/model/site.js";
import { shownLevelsFrom } from "../interpreter/model/stack.js";
import { rawString } from "../interpreter/operations/operations.js";
import { substring, toText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { pay, Price, type NativeCall } from "../stdlib/native.js";

/** The text as C would read it. */
export function upToZero(text: string): string {
  const end = text.indexOf("\0");
  return end < 0 ? text : substring(text, 0, end);
}

/** A status or error reply cannot contain line breaks. */
export function oneLine(text: string): string {
  pay(Price.comparison * text.length);
  return text.replace(/[\r\n]/g, " ");
}

function withoutOuterBreaks(text: string): string {
  let [start, end] = [0, text.length];
  const isBreak = (index: number) => text[index] === "\r" || text[index] === "\n";
  while (isBreak(start)) start++;
  while (end > start && isBreak(end - 1)) end--;
  return substring(text, start, end);
}

/** The first word of a message is its error code. A one-word message gets the code `ERR`. */
export function errorTable(message: string): Table {
  pay(Price.glance * message.length);
  const space = message.indexOf(" ");
  const code = space < 0 ? "ERR" : substring(message, 0, space);
  return Table.of({ err: `${code} ${withoutOuterBreaks(message.slice(space + 1))}` });
}

export function failureWith(call: NativeCall, error: Table, cause?: unknown): Failure {
  return Object.assign(new Failure(error, call, call.machine.nativeSite), { cause });
}

/** An `ERR` error for a `redis` function to throw. */
export const refusal = (call: NativeCall, reason: string): Failure =>
  failureWith(call, errorTable(`ERR ${reason}`));

/** An error reply for the host. */
export function errorReply(message: string): LuaError {
  pay(Price.error);
  return new LuaError(toText(oneLine(upToZero(message))));
}

/** Where Redis says that an error arose: in the running function or, if that is a library's, in its caller. */
export function placeOf(top: Activation | undefined, topSite: Site) {
  const [running, caller] = shownLevelsFrom(top, topSite);
  const { site, isReplaced } = (running?.site.prototype ? running : caller) ?? { site: topSite };
  if (site.prototype) return { source: site.prototype.chunk.name, line: site.line };
  return { source: isReplaced ? "=(tail call)" : "=[C]", line: -1 };
}

export function asErrorTable({ machine }: Site, value: Value): Table {
  return value instanceof Table ? value : Table.of({ err: `ERR ${rawString(machine, value)}` });
}

/** The reply of a script that failed. */
export function scriptError(failure: Failure, sha: string): LuaError {
  const { activation, site, value } = failure;
  const err = asErrorTable(site, value).get("err");
  const hasText = typeof err === "string" || typeof err === "number";
  const text = hasText ? upToZero(rawString(site.machine, err)) : "ERR unknown error";
  const { source, line } = placeOf(activation, site);
  const message = oneLine(`${text} script: ${sha}, on ${source}:${line}.`);
  return runtimeError(failure.withValue(message), toText(text));
}
