import type { Thread } from "../../interpreter/control/thread.js";
import { listingOf } from "../../interpreter/debugging/bytecode/statements.js";
import { Closure } from "../../interpreter/model/closure.js";
import { isFrame, siteOf } from "../../interpreter/model/frame.js";
import { nameOfCallee } from "../../interpreter/model/names.js";
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { addMembers, type Members } from "../library.js";
import type { NativeCall } from "../native.js";
import { optionalThread, subjectAt, type Subject } from "./levels.js";
import { FIRST_TRANSFER, holdsValues } from "./variables.js";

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

function transfer({ level, syntax }: Subject, { hook }: Thread): Members {
  const event = hook?.transfer;
  if (!event || event.activation !== level?.activation) return { ftransfer: 0, ntransfer: 0 };
  if (isFrame(event.activation) && !event.isReturn)
    return { ftransfer: 1, ntransfer: syntax?.parameters.length ?? 0 };
  return { ftransfer: FIRST_TRANSFER, ntransfer: event.values.length };
}

export function activeLines({ prototype }: Closure): Table {
  const lines = new Table();
  for (const { offset } of prototype.chunk.isStripped ? [] : listingOf(prototype).all)
    lines.set(prototype.chunk.lineAt(offset), true);
  return lines;
}

const OPTIONS: Record<string, ((subject: Subject, thread: Thread) => Members) | undefined> = {
  S: source,
  l: ({ level }) => ({ currentline: level?.site.line ?? -1 }),
  u: ({ callee, prototype, syntax }) => ({
    nups: prototype?.upvalues.length ?? Number(holdsValues(callee)),
    nparams: syntax?.parameters.length ?? 0,
    isvararg: syntax?.isVararg ?? true,
  }),
  n({ level }) {
    const naming = level && nameOfCallee(siteOf(level.activation));
    return { name: naming?.name, namewhat: naming?.kind ?? "" };
  },
  t: ({ level }) => ({ istailcall: level !== undefined && siteOf(level.activation).isTail }),
  r: transfer,
  L: ({ callee }) => ({ activelines: callee instanceof Closure ? activeLines(callee) : undefined }),
  f: ({ callee }) => ({ func: callee }),
};

export function getinfo(call: NativeCall): Value {
  const [thread, position] = optionalThread(call);
  const options = call.name(position + 1, "flnSrtu");
  if (options[0] === ">") throw call.badArgument(position + 1, "invalid option '>'");
  const subject = subjectAt(call, thread, position);
  if (subject === undefined) return undefined;
  const info = new Table();
  for (const option of options) {
    const describe = OPTIONS[option];
    if (describe === undefined) throw call.badArgument(position + 1, "invalid option");
    addMembers(info, describe(subject, thread));
  }
  return info;
}
