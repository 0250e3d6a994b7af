import type { Thread } from "../../interpreter/control/thread.js";
import { traceback } from "../../interpreter/debugging/traceback.js";
import { siteOf } from "../../interpreter/model/frame.js";
import { nameOfCallee } from "../../interpreter/model/names.js";
import { Table } from "../../runtime/table.js";
import { isNumber, type Value } from "../../runtime/values.js";
import { addMembers, type Members } from "../library.js";
import { pay, Price, type NativeCall } from "../native.js";
import { optionalThread, subjectAt, tracebackLevels, type Subject } from "./levels.js";

const NATIVE_SOURCE = {
  source: "=[C]",
  short_src: "[C]",
  what: "C",
  linedefined: -1,
  lastlinedefined: -1,
};

export function source({ prototype, syntax }: Subject): Members {
  if (prototype === undefined) return NATIVE_SOURCE;
  const { name, shortName, lines } = prototype.chunk;
  return {
    source: name,
    short_src: shortName,
    what: syntax ? "Lua" : "main",
    linedefined: syntax?.span.line ?? 0,
    lastlinedefined: syntax ? lines.lineAt(syntax.span.end - 1) : 0,
  };
}

/** By the letter of an option, what `getinfo` says for it. */
export type InfoOptions = Record<
  string,
  ((subject: Subject, thread: Thread) => Members) | undefined
>;

/** The options that give only names and lines. */
export const NAMING_OPTIONS: InfoOptions = {
  S: source,
  l: ({ level }) => ({ currentline: level?.site.line ?? -1 }),
  n({ level }) {
    const naming = level && nameOfCallee(siteOf(level.activation));
    return { name: naming?.name, namewhat: naming?.kind ?? "" };
  },
  t: ({ level }) => ({ istailcall: level !== undefined && siteOf(level.activation).isTail }),
};

export function getinfo(call: NativeCall, known: InfoOptions): Value {
  const [thread, position] = optionalThread(call);
  const options = call.name(position + 1, "flnSrtu");
  if (options[0] === ">") throw call.badArgument(position + 1, "invalid option '>'");
  const subject = subjectAt(call, thread, position);
  if (subject === undefined) return undefined;
  const info = new Table();
  for (const option of options) {
    const describe = known[option];
    if (describe === undefined) throw call.badArgument(position + 1, "invalid option");
    pay(Price.object);
    addMembers(info, describe(subject, thread));
  }
  return info;
}

export function tracebackOf(call: NativeCall): Value {
  const [thread, position] = optionalThread(call);
  const message = call.arg(position);
  if (message !== undefined && typeof message !== "string" && !isNumber(message)) return message;
  const levels = [...tracebackLevels(call, thread, position + 1)];
  const text = call.dialect.wording.traceback?.(levels) ?? traceback(levels);
  pay(Price.error);
  return message === undefined ? text : `${call.name(position)}\n${text}`;
}
