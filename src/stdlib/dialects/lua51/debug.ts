/** Where Lua 5.1's `debug` differs from Lua 5.4's. */
import { Thread } from "../../../interpreter/control/thread.js";
import { Hook } from "../../../interpreter/debugging/hooks.js";
import { calleeIn51, tracebackIn51 } from "../../../interpreter/dialects/lua51-wording.js";
import { Closure } from "../../../interpreter/model/closure.js";
import { numberFrom } from "../../../interpreter/model/dialect.js";
import { siteOf, type Activation } from "../../../interpreter/model/frame.js";
import { setMetatable } from "../../../interpreter/model/metatables.js";
import type { Site } from "../../../interpreter/model/site.js";
import { Table } from "../../../runtime/table.js";
import { FunctionValue, HeapObject, isNumber, NO_VALUES } from "../../../runtime/values.js";
import type { Results, Value } from "../../../runtime/values.js";
import { metatableArgument } from "../../base.js";
import { activeLines, sethook } from "../../debug/debug.js";
import { source } from "../../debug/info.js";
import { levelsOf, optionalThread, subjectAt, type Subject } from "../../debug/levels.js";
import { createEnvironments } from "../../debug/states.js";
import { holdsValues, localAt, withLocalsInFrames } from "../../debug/variables.js";
import { addMembers, members, once, type Members } from "../../library.js";
import { Fault, SUSPEND, type NativeCall, type Suspend } from "../../native.js";
import { setEnvironment } from "./environments.js";

/** The `getinfo` fields for a level that a tail call has replaced. */
function replaced(option: string): Members | undefined {
  const lines = { linedefined: -1, lastlinedefined: -1 };
  if (option === "S")
    return { ...lines, source: "=(tail call)", short_src: "(tail call)", what: "tail" };
  if (option === "l") return { currentline: -1 };
  if (option === "u") return { nups: 0 };
  if (option === "n") return { name: "", namewhat: "" };
  return "Lf".includes(option) ? {} : undefined;
}

function describe(option: string, subject: Subject): Members | undefined {
  const { callee, level, prototype } = subject;
  if (level?.isReplaced) return replaced(option);
  switch (option) {
    case "S":
      return source(subject);
    case "l":
      return { currentline: level?.site.line ?? -1 };
    case "u":
      return { nups: prototype ? prototype.upvalues.length - 1 : Number(holdsValues(callee)) };
    case "n": {
      const naming = level && calleeIn51(siteOf(level.activation));
      return { name: naming?.name, namewhat: naming?.kind ?? "" };
    }
    case "L":
      return { activelines: callee instanceof Closure ? activeLines(callee) : undefined };
    case "f":
      return { func: callee };
    default:
      return undefined;
  }
}

function getinfo(call: NativeCall): Value {
  const [thread, position] = optionalThread(call);
  const options = call.name(position + 1, "flnSu");
  const given = call.arg(position);
  if (!(given instanceof FunctionValue) && numberFrom(call.dialect, given) === undefined)
    throw call.badArgument(position, "function or level expected");
  const subject = subjectAt(call, thread, position);
  if (subject === undefined) return undefined;
  const info = new Table();
  for (const option of options) {
    const fields = describe(option, subject);
    if (fields === undefined) throw call.badArgument(position + 1, "invalid option");
    addMembers(info, fields);
  }
  return info;
}

/** Lua 5.1's `debug` cannot reach varargs. */
function local(call: NativeCall) {
  const found = localAt(call);
  if (found === undefined || found.name === "(vararg)") return undefined;
  return { ...found, name: found.name.replace(/^\((C )?temporary/, "(*temporary") };
}

/** Upvalue 0 is the environment, which scripts do not see. */
function upvalue(call: NativeCall) {
  const index = call.integer(2);
  const closure = call.function(1);
  if (!(closure instanceof Closure) || index < 1 || index >= closure.upvalues.length)
    return undefined;
  return { name: closure.prototype.upvalues[index].name, cell: closure.upvalues[index] };
}

/** Lua 5.1 reports a tail call as "call", and later adds a "tail return" for it. */
class HookOf51 extends Hook {
  override report(at: Activation, site: Site, event: string, line?: number): Suspend | undefined {
    if (super.report(at, site, event === "tail call" ? "call" : event, line) === SUSPEND)
      return SUSPEND;
    for (let left = event === "return" ? siteOf(at).tailCalls : 0; left > 0; left--)
      if (super.report(at, site, "tail return") === SUSPEND) return SUSPEND;
    return undefined;
  }
}

function getfenv(call: NativeCall): Value {
  const { realm } = call.machine;
  const object = call.any(1);
  if (object instanceof Closure) return object.upvalues[0].value;
  if (object instanceof Thread) return object.globals ?? realm.globals;
  if (!(object instanceof HeapObject)) return undefined;
  return realm.state(createEnvironments).get(object) ?? realm.globals;
}

function setfenv(call: NativeCall): Value {
  const { realm } = call.machine;
  const environment = call.table(2);
  const object = call.arg(1);
  if (object instanceof Closure) return setEnvironment(call, object, environment);
  if (!(object instanceof HeapObject))
    throw new Fault("'setfenv' cannot change environment of given object");
  if (object instanceof Thread) return Object.assign(object, { globals: environment });
  realm.state(createEnvironments).set(object, environment);
  realm.gc.hasWeakTables = true;
  return object;
}

function traceback(call: NativeCall): Results {
  const [thread, position] = optionalThread(call);
  const given = numberFrom(call.dialect, call.arg(position + 1));
  const level =
    given === undefined ? Number(thread === call.machine.thread) : call.integer(position + 1);
  const message = call.arg(position);
  const hasMessage = call.args.length >= position;
  if (hasMessage && typeof message !== "string" && !isNumber(message)) return message;
  const text = tracebackIn51([...levelsOf(call, thread, level)], level);
  return hasMessage ? `${call.string(position)}\n${text}` : text;
}

export const lua51Debug = once(() =>
  members({
    getfenv,
    gethook(call) {
      const { hook } = optionalThread(call)[0];
      return [hook?.callback, hook?.mask ?? "", hook?.count ?? 0];
    },
    getinfo,
    getlocal: withLocalsInFrames((call) => {
      const found = local(call);
      return found && [found.name, found.get()];
    }),
    getupvalue(call) {
      const found = upvalue(call);
      return found ? [found.name, found.cell.value] : NO_VALUES;
    },
    setfenv,
    sethook: (call) => sethook(call, HookOf51),
    setlocal: withLocalsInFrames((call) => {
      const found = local(call);
      const value = call.any(optionalThread(call)[1] + 2);
      found?.set(value);
      return found?.name;
    }),
    setmetatable(call) {
      setMetatable(call.machine, call.arg(1), metatableArgument(call));
      return true;
    },
    setupvalue(call) {
      const value = call.any(3);
      const found = upvalue(call);
      found?.cell.set(value);
      return found?.name ?? NO_VALUES;
    },
    traceback,
    getuservalue: undefined,
    setcstacklimit: undefined,
    setuservalue: undefined,
    upvalueid: undefined,
    upvaluejoin: undefined,
  }),
);
