/** The `debug` of the sandbox. It gives names and lines, and no function, local or upvalue. */
import { addMembers, defineModule } from "../library.js";
import { NativeFunction, type Machine } from "../native.js";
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

const GETINFO = new NativeFunction((call) => getinfo(call, OPTIONS));
const TRACEBACK = new NativeFunction(tracebackOf);

export function openSandboxedDebug(machine: Machine): void {
  const debug = defineModule(machine, "debug", { getinfo: GETINFO });
  // Luau has its own.
  if (debug.get("traceback") === undefined) addMembers(debug, { traceback: TRACEBACK });
}
