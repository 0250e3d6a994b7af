/** Lua 5.1's `getfenv`, `setfenv` and loading. A function's environment is its first upvalue. */
import { Closure } from "../../../interpreter/model/closure.js";
import { Cell } from "../../../interpreter/model/frame.js";
import { functionOf } from "../../../interpreter/model/stack.js";
import type { Table } from "../../../runtime/table.js";
import { FunctionValue, NO_VALUES, type Value } from "../../../runtime/values.js";
import { levelsOf } from "../../debug/levels.js";
import { members } from "../../library.js";
import { loadChunk, orMessage, readPieces, threadGlobals } from "../../load.js";
import { Fault, pausable, type NativeCall } from "../../native.js";

/** The first argument: a function, or the stack level of one. Undefined for level 0. */
export function functionArgument(call: NativeCall, fallback?: number): FunctionValue | undefined {
  const value = call.arg(1);
  if (value instanceof FunctionValue) return value;
  const depth = call.integer(1, fallback);
  if (depth < 0) throw call.badArgument(1, "level must be non-negative");
  const [level] = levelsOf(call, call.machine.thread, depth);
  if (level === undefined) throw call.badArgument(1, "invalid level");
  if (level.isReplaced) throw new Fault(`no function environment for tail call at level ${depth}`);
  return depth === 0 ? undefined : functionOf(level.activation);
}

/** False for a native function, and for a shared function seen from a call with `env`. */
export function hasOwnEnvironment({ machine }: NativeCall, callee: Value): callee is Closure {
  if (!(callee instanceof Closure)) return false;
  const { realm, ownRealm } = machine;
  return realm === ownRealm || callee.upvalues[0].owner === realm.id;
}

export function setEnvironment(call: NativeCall, callee: Value, environment: Table): Closure {
  if (!hasOwnEnvironment(call, callee))
    throw new Fault("'setfenv' cannot change environment of given object");
  callee.replaceUpvalue(0, new Cell(environment));
  return callee;
}

export const lua51Environments = () =>
  members({
    getfenv(call) {
      const { machine } = call;
      const callee = functionArgument(call, 1);
      machine.realm.revealGlobals();
      return hasOwnEnvironment(call, callee) ? callee.upvalues[0].value : threadGlobals(machine);
    },
    setfenv(call) {
      const environment = call.table(2);
      const callee = functionArgument(call);
      if (callee !== undefined) return setEnvironment(call, callee, environment);
      call.machine.thread.globals = environment;
      return NO_VALUES;
    },
    load: pausable(function* (call) {
      const name = call.name(2, "=(load)");
      const source = yield* readPieces(call, call.function(1));
      if (typeof source !== "string") return [undefined, source.error];
      return orMessage(yield* loadChunk(call, source, name, "bt", threadGlobals(call.machine)));
    }),
    loadstring: pausable(function* (call) {
      const source = call.string(1);
      const name = call.name(2, source);
      return orMessage(yield* loadChunk(call, source, name, "bt", threadGlobals(call.machine)));
    }),
  });
