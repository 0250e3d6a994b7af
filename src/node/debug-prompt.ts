import { AS_STATUS, Guard } from "../interpreter/calling/protection.js";
import { listOf, NO_VALUES } from "../runtime/values.js";
import { readLine } from "../stdlib/io/reading.js";
import { members } from "../stdlib/library.js";
import { loadChunk } from "../stdlib/load.js";
import { awaited, stringify } from "../stdlib/metamethods.js";
import { pausable, SUSPEND, type NativeCall, type Pausable } from "../stdlib/native.js";
import { stdin } from "./io/standard-streams.js";

function* runLine(call: NativeCall, line: string): Pausable<string | undefined> {
  const { nativeSite, realm } = call.machine;
  const loaded = yield* loadChunk(call, line, "=(debug command)", "t", realm.globals);
  if (typeof loaded === "string") return loaded;
  const outcome = new Guard(call, nativeSite, AS_STATUS).call(loaded, []);
  const [succeeded, error] = listOf(outcome === SUSPEND ? yield : outcome);
  return succeeded ? undefined : yield* awaited(stringify(call, error));
}

export const DEBUG_PROMPT = members({
  debug: pausable(function* (call) {
    const { machine } = call;
    for (;;) {
      machine.writeError("lua_debug> ");
      const line = yield* readLine(call, machine.run.budget.surroundings?.stdin ?? stdin);
      if (line === "" || line === "cont\n") return NO_VALUES;
      const error = yield* runLine(call, line);
      if (error !== undefined) machine.writeError(`${error}\n`);
    }
  }),
});
