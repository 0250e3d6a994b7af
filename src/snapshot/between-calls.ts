import type { Bridge } from "../embed/bridge.js";
import { LuaError } from "../embed/errors.js";
import { internalsOf } from "../embed/scope.js";
import type { Realm } from "../interpreter/model/realm.js";

/** What is behind an instance or a scope, in which no call may be under way. */
export function betweenCalls(lua: unknown, action: "save" | "restore"): [Bridge, Realm] {
  const [bridge, realm] = internalsOf(lua) ?? [];
  if (!bridge || !realm) throw new LuaError(`${action} needs a Lua instance or a scope`);
  const { run, pendingRuns } = bridge.machine;
  // A call in a scope changes nothing of the instance, but relies on all of it.
  const isInTheWay = (other: Realm) =>
    other === realm || (action === "restore" && (!realm.parent || other.parent === realm));
  if (run !== undefined || [...pendingRuns].some((each) => isInTheWay(each.realm)))
    throw new LuaError(`cannot ${action} while a call or a job is under way`);
  return [bridge, realm];
}
