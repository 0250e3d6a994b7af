import type { Pausable } from "../interpreter/calling/callbacks.js";
import type { NativeCall } from "../interpreter/calling/native-call.js";
import { SUSPEND } from "../interpreter/control/suspension.js";
import type { Closure } from "../interpreter/model/closure.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import { Fault } from "../runtime/fault.js";
import { fromText, toText } from "../runtime/strings.js";
import { NO_VALUES } from "../runtime/values.js";
import { loadChunk } from "../stdlib/load.js";
import type { Finder } from "../stdlib/package/finders.js";
import type { Boundary } from "./boundary.js";
import { callHost } from "./host-calls.js";
import { skippedIn, sourceBytes, type LuaOptions } from "./options.js";

/** Serves the `modules` option. Segments name the module `Shop/Bag`, or else `Shop.Bag`. */
export function hostModules(
  boundary: Boundary,
  modules: NonNullable<LuaOptions["modules"]>,
): Finder {
  const lookUp = (boundary.lookUpModule =
    typeof modules === "function"
      ? (modules as (name: string) => unknown)
      : (name: string) =>
          Object.hasOwn(modules, name) ? modules[name as keyof object] : undefined);

  function* ask(call: NativeCall, name: string): Pausable<unknown> {
    let found: unknown;
    const keep = (_: Boundary, result: unknown) => {
      found = result;
      return NO_VALUES;
    };
    if (callHost(boundary, call, () => lookUp(toText(name)), keep) === SUSPEND) yield;
    return found;
  }

  return {
    isEarly: false,
    names: () => Object.keys(modules).map(fromText),
    *find(call, { segments, allowsFirst }) {
      const names = new Set([segments.join("/"), segments.join(".")]);
      if (allowsFirst) names.add(segments[0]);
      for (const name of names) {
        const found = yield* ask(call, name);
        if (found === undefined || found === null) continue;
        if (typeof found !== "string")
          (call.machine.realm.given ??= new Map()).set(
            `require(${JSON.stringify(toText(name))})`,
            found,
          );
        const loader =
          typeof found === "string"
            ? () => compileModule(call, name, found)
            : new NativeFunction((inner) => callHost(boundary, inner, () => found));
        return { key: `=${name}`, name, origin: name, loader, isNamed: true, hasSubmodules: true };
      }
      return [...names].map((name) => `no module '${name}' from the host`).join("\n\t");
    },
  };
}

function* compileModule(call: NativeCall, name: string, source: string): Pausable<Closure> {
  const { globals } = call.machine.realm;
  const bytes = sourceBytes(source);
  const loader = yield* loadChunk(call, bytes, `=${name}`, "t", globals);
  if (typeof loader === "string") throw new Fault(`error loading module '${name}':\n\t${loader}`);
  loader.prototype.chunk.lines.skipped = skippedIn(source, bytes);
  return loader;
}
