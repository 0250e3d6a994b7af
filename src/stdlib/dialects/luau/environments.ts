/** `getfenv`, `setfenv` and `loadstring`. A function's environment is its first upvalue. */
import { resumable } from "../../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../../interpreter/calling/native-call.js";
import { Closure } from "../../../interpreter/model/closure.js";
import { Cell } from "../../../interpreter/model/frame.js";
import type { Realm } from "../../../interpreter/model/realm.js";
import { functionOf } from "../../../interpreter/model/stack.js";
import { Fault } from "../../../runtime/fault.js";
import type { Table } from "../../../runtime/table.js";
import { LuaFunction, NO_VALUES } from "../../../runtime/values.js";
import { levelsOf } from "../../debug/levels.js";
import { members } from "../../library.js";
import { loadChunk, orMessage } from "../../load.js";

const createLevelZero = (realm: Realm) => [realm.globals];

/** Holds the globals of chunks that are loaded from now on. */
function levelZero(call: NativeCall): Table[] {
  return call.machine.realm.state(createLevelZero);
}

/** A function, or the one running at a level. Level 0 gives none. */
function functionArgument(call: NativeCall, fallback?: number): LuaFunction | undefined {
  const value = call.arg(1);
  if (value instanceof LuaFunction) return value;
  const depth = call.integer(1, fallback);
  if (depth < 0) throw call.badArgument(1, "level must be non-negative");
  const [level] = levelsOf(call, call.machine.thread, depth);
  if (level === undefined) throw call.badArgument(1, "invalid level");
  return depth === 0 ? undefined : functionOf(level.activation);
}

/** A library function has none, and a call with `env` may not reach that of a shared function. */
function hasOwnEnvironment(
  { machine }: NativeCall,
  callee: LuaFunction | undefined,
): callee is Closure {
  if (!(callee instanceof Closure)) return false;
  const { realm, ownRealm } = machine;
  return realm === ownRealm || callee.upvalues[0].owner === realm.id;
}

export const environments = () =>
  members({
    getfenv(call) {
      const callee = functionArgument(call, 1);
      call.machine.realm.revealGlobals();
      return hasOwnEnvironment(call, callee) ? callee.upvalues[0].value : levelZero(call)[0];
    },
    setfenv(call) {
      const environment = call.table(2);
      const callee = functionArgument(call);
      if (callee === undefined) {
        levelZero(call)[0] = environment;
        return NO_VALUES;
      }
      if (!hasOwnEnvironment(call, callee))
        throw new Fault("'setfenv' cannot change environment of given object");
      callee.replaceUpvalue(0, new Cell(environment));
      return callee;
    },
    loadstring: resumable(function* (call) {
      const source = call.string(1);
      return orMessage(
        yield* loadChunk(call, source, call.string(2, source), "t", levelZero(call)[0]),
      );
    }),
  });
