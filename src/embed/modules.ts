import { NativeFunction } from "../interpreter/native-function.js";
import { SUSPEND } from "../interpreter/suspension.js";
import { Fault } from "../runtime/fault.js";
import { toText } from "../runtime/strings.js";
import { NO_VALUES } from "../runtime/values.js";
import { loadChunk } from "../stdlib/load.js";
import type { Finder } from "../stdlib/package/finders.js";
import type { Bridge } from "./bridge.js";
import { callHost } from "./host-calls.js";
import { sourceBytes, type LuaOptions } from "./options.js";

/** Serves the `modules` option. */
export function hostModules(bridge: Bridge, modules: NonNullable<LuaOptions["modules"]>): Finder {
  const lookUp =
    typeof modules === "function"
      ? modules
      : (name: string) => (Object.hasOwn(modules, name) ? modules[name] : undefined);
  return {
    isEarly: false,
    names: () => Object.keys(modules),
    *find(call, [name]) {
      let found: unknown;
      const keep = (_: Bridge, result: unknown) => {
        found = result;
        return NO_VALUES;
      };
      if (callHost(bridge, call, () => lookUp(toText(name)), keep) === SUSPEND) yield;
      if (found === undefined || found === null) return `no module '${name}' from the host`;
      const loader =
        typeof found === "string"
          ? yield* loadChunk(call, sourceBytes(found), `=${name}`, "t", call.machine.realm.globals)
          : new NativeFunction((inner) => callHost(bridge, inner, () => found));
      if (typeof loader === "string")
        throw new Fault(`error loading module '${name}':\n\t${loader}`);
      return { key: `=${name}`, origin: name, loader, isNamed: true };
    },
  };
}
