import { Closure } from "../../interpreter/closure.js";
import { isFrame, siteOf } from "../../interpreter/frame.js";
import { Hook, setHook } from "../../interpreter/hooks.js";
import { metatableOf, setMetatable } from "../../interpreter/metatables.js";
import { nameOfCallee } from "../../interpreter/names.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import type { NativeFunction } from "../../interpreter/native-function.js";
import type { Realm } from "../../interpreter/realm.js";
import { functionOf, type Level } from "../../interpreter/stack.js";
import type { Thread } from "../../interpreter/thread.js";
import { traceback } from "../../interpreter/traceback.js";
import { Table } from "../../runtime/table.js";
import { isNumber, LuaFunction, Userdata, type Value } from "../../runtime/values.js";
import { addMembers, defineModule, members, type Library, type Members } from "../library.js";
import { levelsOf, optionalThread } from "./levels.js";
import { FIRST_TRANSFER, LightUserdata, VARIABLES } from "./variables.js";

function activeLines({ prototype: { syntax }, code }: Closure): Table {
  const lines = new Table();

  const returnsAtEnd = syntax.kind === "Chunk" && syntax.body.at(-1)?.kind === "Return";
  for (const { site } of returnsAtEnd ? code.steps.slice(0, -1) : code.steps)
    if (site!.line > 0) lines.set(site!.line, true);
  return lines;
}

function describe(
  option: string,
  callee: LuaFunction,
  level: Level | undefined,
  thread: Thread,
): Members | undefined {
  const prototype = callee instanceof Closure ? callee.prototype : undefined;
  const syntax = prototype?.syntax.kind === "Function" ? prototype.syntax : undefined;
  const parameterCount = syntax?.parameters.length ?? 0;
  switch (option) {
    case "S": {
      if (!prototype)
        return {
          source: "=[C]",
          short_src: "[C]",
          what: "C",
          linedefined: -1,
          lastlinedefined: -1,
        };
      const { name, shortName, lines } = prototype.chunk;
      const lastlinedefined = syntax ? lines.lineAt(syntax.span.end - 1) : 0;
      return {
        source: name,
        short_src: shortName,
        what: syntax ? "Lua" : "main",
        linedefined: syntax?.span.line ?? 0,
        lastlinedefined,
      };
    }
    case "l":
      return { currentline: level?.site.line ?? -1 };
    case "u": {
      const nups =
        prototype?.upvalues.length ?? Number((callee as NativeFunction).held !== undefined);
      return { nups, nparams: parameterCount, isvararg: syntax?.isVararg ?? true };
    }
    case "n": {
      const naming = level && nameOfCallee(siteOf(level.activation));
      return { name: naming?.name, namewhat: naming?.kind ?? "" };
    }
    case "t":
      return { istailcall: level !== undefined && siteOf(level.activation).isTail };
    case "r": {
      const transfer = thread.hook?.transfer;
      if (!transfer || transfer.activation !== level?.activation)
        return { ftransfer: 0, ntransfer: 0 };
      if (isFrame(transfer.activation) && !transfer.isReturn)
        return { ftransfer: 1, ntransfer: parameterCount };
      return { ftransfer: FIRST_TRANSFER, ntransfer: transfer.values.length };
    }
    case "L":
      return { activelines: callee instanceof Closure ? activeLines(callee) : undefined };
    default:
      return option === "f" ? { func: callee } : undefined;
  }
}

function getinfo(call: NativeCall): Value {
  const [thread, position] = optionalThread(call);
  const subject = call.arg(position);
  const options = call.string(position + 1, "flnSrtu");
  const [level] =
    subject instanceof LuaFunction ? [] : levelsOf(call, thread, call.integer(position));
  const callee = subject instanceof LuaFunction ? subject : level && functionOf(level.activation);
  if (!callee) return undefined;
  const info = new Table();
  for (const option of options) {
    const fields = describe(option, callee, level, thread);
    if (fields === undefined) throw call.badArgument(position + 1, "invalid option");
    addMembers(info, fields);
  }
  return info;
}

const createRegistry = (realm: Realm) =>
  addMembers(new Table([undefined, realm.globals]), { _LOADED: realm.loaded });

const DEBUG = members({
  getinfo,
  gethook(call) {
    const { hook } = optionalThread(call)[0];
    return hook && [hook.callback, hook.mask, hook.count];
  },
  sethook(call) {
    const [thread, position] = optionalThread(call);
    if (call.arg(position) === undefined) return setHook(call, thread, undefined);
    const mask = [..."crl"].filter((event) => call.string(position + 1).includes(event)).join("");
    const hook = new Hook(
      call.function(position),
      mask,
      Math.max(0, call.integer(position + 2, 0)),
    );
    return setHook(call, thread, mask === "" && hook.count === 0 ? undefined : hook);
  },
  getmetatable: (call) => metatableOf(call.machine, call.any(1)),
  setmetatable(call) {
    const metatable = call.any(2);
    if (metatable !== undefined && !(metatable instanceof Table))
      throw call.badType(2, "nil or table");
    setMetatable(call.machine, call.arg(1), metatable);
    return call.arg(1);
  },
  getregistry: (call) => call.machine.realm.state(createRegistry),
  // As with Lua's own files, no userdata is made with room for user values.
  getuservalue: () => undefined,
  setuservalue(call) {
    if (call.arg(1) instanceof LightUserdata)
      throw call.badArgument(1, "userdata expected, got light userdata");
    if (!(call.arg(1) instanceof Userdata)) throw call.badType(1, "userdata");
    return void call.any(2);
  },
  setcstacklimit: () => 200,
  traceback(call) {
    const [thread, position] = optionalThread(call);
    const message = call.arg(position);
    if (message !== undefined && typeof message !== "string" && !isNumber(message)) return message;
    const text = traceback(
      levelsOf(call, thread, call.integer(position + 1, Number(thread === call.machine.thread))),
    );
    return message === undefined ? text : `${call.string(position)}\n${text}`;
  },
});

/** It can reach everything, so it is no part of the sandbox. */
export const openDebug: Library = (machine) => {
  if (machine.dialect.hasIntegers) defineModule(machine, "debug", DEBUG, VARIABLES);
};
