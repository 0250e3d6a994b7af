import type { Realm } from "../../../interpreter/model/realm.js";
import type { Table } from "../../../runtime/table.js";
import { NO_VALUES } from "../../../runtime/values.js";
import { members } from "../../library.js";
import { loadChunk, orMessage } from "../../load.js";
import { pausable, type NativeCall } from "../../native.js";
import { functionArgument, hasOwnEnvironment, setEnvironment } from "../lua51/environments.js";

export const createLevelZero = (realm: Realm) => [realm.globals];

/** Level 0's environment, in a list of one: the globals of chunks that are loaded from now on. */
function levelZero(call: NativeCall): Table[] {
  return call.machine.realm.state(createLevelZero);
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
      if (callee !== undefined) return setEnvironment(call, callee, environment);
      levelZero(call)[0] = environment;
      return NO_VALUES;
    },
    loadstring: pausable(function* (call) {
      const source = call.string(1);
      return orMessage(
        yield* loadChunk(call, source, call.string(2, source), "t", levelZero(call)[0]),
      );
    }),
  });
