import { Hook, setHook } from "../../interpreter/debugging/hooks.js";
import { traceback } from "../../interpreter/debugging/traceback.js";
import { metatableOf, setMetatable } from "../../interpreter/model/metatables.js";
import type { Realm } from "../../interpreter/model/realm.js";
import { Table } from "../../runtime/table.js";
import { isNumber, Userdata } from "../../runtime/values.js";
import { metatableArgument } from "../base.js";
import { addMembers, members } from "../library.js";
import type { NativeCall, Outcome } from "../native.js";
import { getinfo } from "./info.js";
import { optionalThread, tracebackLevels } from "./levels.js";
import { LightUserdata, VARIABLES } from "./variables.js";

export function sethook(call: NativeCall, Kind = Hook): Outcome {
  const [thread, position] = optionalThread(call);
  if (call.arg(position) === undefined) return setHook(call, thread, undefined);
  const mask = [..."crl"].filter((event) => call.name(position + 1).includes(event)).join("");
  const callback = call.function(position);
  const count = Math.max(0, call.int32(position + 2, 0));
  const isOff = mask === "" && count === 0;
  return setHook(call, thread, isOff ? undefined : new Kind(callback, mask, count));
}

const createRegistry = (realm: Realm) =>
  addMembers(new Table([undefined, realm.globals]), { _LOADED: realm.loaded });

/** `debug` can reach any value, so the sandbox leaves it out. */
export const DEBUG = members({
  ...VARIABLES,
  getinfo,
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
  traceback(call) {
    const [thread, position] = optionalThread(call);
    const message = call.arg(position);
    if (message !== undefined && typeof message !== "string" && !isNumber(message)) return message;
    const text = traceback(tracebackLevels(call, thread, position + 1));
    return message === undefined ? text : `${call.name(position)}\n${text}`;
  },
});
