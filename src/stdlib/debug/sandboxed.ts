/** The `debug` of the sandbox. It gives names and lines, and no function, local or upvalue. */
import { addMembers, defineModule, members } from "../library.js";
import type { Machine } from "../native.js";
import { getinfo, NAMING_OPTIONS, source, tracebackOf, type InfoOptions } from "./info.js";

const nothing = () => ({});

const OPTIONS: InfoOptions = {
  ...NAMING_OPTIONS,
  S(subject) {
    const fields = source(subject);
    // A chunk with no name is named by its whole source, which may not be the script's to read.
    return /^[@=]/.test(fields.source as string) ? fields : { ...fields, source: fields.short_src };
  },
  u: nothing,
  r: nothing,
  L: nothing,
  f: nothing,
};

export function openSandboxedDebug(machine: Machine): void {
  const debug = defineModule(
    machine,
    "debug",
    members({ getinfo: (call) => getinfo(call, OPTIONS) }),
  );
  // Luau has its own.
  if (debug.get("traceback") === undefined) addMembers(debug, members({ traceback: tracebackOf }));
}
