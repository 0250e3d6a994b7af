import { AS_STATUS, Guard } from "../interpreter/calling/protection.js";
import { listOf, NO_VALUES } from "../runtime/values.js";
import { members } from "../stdlib/library.js";
import { loadChunk } from "../stdlib/load.js";
import { awaited, stringify } from "../stdlib/metamethods.js";
import { pausable, SUSPEND, type NativeCall, type Pausable } from "../stdlib/native.js";
import { readLine } from "./io/reading.js";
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
    const { host } = call.machine;
    for (;;) {
      host.writeError("lua_debug> ");
      const line = yield* readLine(call, stdin);
      if (line === "" || line === "cont\n") return NO_VALUES;
      const error = yield* runLine(call, line);
      if (error !== undefined) host.writeError(`${error}\n`);
    }
  }),
});
