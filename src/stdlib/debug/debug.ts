import type { Thread } from "../../interpreter/control/thread.js";
import { listingOf } from "../../interpreter/debugging/bytecode/statements.js";
import { Hook, setHook } from "../../interpreter/debugging/hooks.js";
import { Closure } from "../../interpreter/model/closure.js";
import { isFrame } from "../../interpreter/model/frame.js";
import { metatableOf, setMetatable } from "../../interpreter/model/metatables.js";
import { Table } from "../../runtime/table.js";
import { Userdata } from "../../runtime/values.js";
import { metatableArgument } from "../base.js";
import { members, type Members } from "../library.js";
import type { NativeCall, Outcome } from "../native.js";
import { getinfo, NAMING_OPTIONS, tracebackOf, type InfoOptions } from "./info.js";
import { optionalThread, type Subject } from "./levels.js";
import { createRegistry } from "./states.js";
import { FIRST_TRANSFER, holdsValues, LightUserdata, VARIABLES } from "./variables.js";

export function sethook(call: NativeCall, Kind = Hook): Outcome {
  const [thread, position] = optionalThread(call);
  if (call.arg(position) === undefined) return setHook(call, thread, undefined);
  const mask = [..."crl"].filter((event) => call.name(position + 1).includes(event)).join("");
  const callback = call.function(position);
  const count = Math.max(0, call.int32(position + 2, 0));
  const isOff = mask === "" && count === 0;
  return setHook(call, thread, isOff ? undefined : new Kind(callback, mask, count));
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

const ALL_OPTIONS: InfoOptions = {
  ...NAMING_OPTIONS,
  u: ({ callee, prototype, syntax }) => ({
    nups: prototype?.upvalues.length ?? Number(holdsValues(callee)),
    nparams: syntax?.parameters.length ?? 0,
    isvararg: syntax?.isVararg ?? true,
  }),
  r: transfer,
  L: ({ callee }) => ({ activelines: callee instanceof Closure ? activeLines(callee) : undefined }),
  f: ({ callee }) => ({ func: callee }),
};

/** `debug` can reach any value, so the sandbox leaves it out. */
export const DEBUG = members({
  ...VARIABLES,
  getinfo: (call) => getinfo(call, ALL_OPTIONS),
  gethook(call) {
    const { hook } = optionalThread(call)[0];
    return hook && [hook.callback, hook.mask, hook.count];
  },
  sethook,
  getmetatable: (call) => metatableOf(call.machine, call.any(1)),
  setmetatable(call) {
    setMetatable(call.machine, call.arg(1), metatableArgument(call));
    return call.arg(1);
  },
  getregistry: (call) => call.machine.realm.state(createRegistry),
  // No userdata here has user values, just as C Lua's file handles have none.
  getuservalue: (call) => void call.int32(2, 1),
  setuservalue(call) {
    call.int32(3, 1);
    if (call.arg(1) instanceof LightUserdata)
      throw call.badArgument(1, "userdata expected, got light userdata");
    if (!(call.arg(1) instanceof Userdata)) throw call.badType(1, "userdata");
    return void call.any(2);
  },
  // The limit is fixed at 200, as it has been since Lua 5.4.2.
  setcstacklimit(call) {
    call.int32(1);
    return 200;
  },
  traceback: tracebackOf,
});
