/** `require`, and the parts of `package` that need no files. */
import { continueNative } from "../../interpreter/calling/calls.js";
import type { Realm } from "../../interpreter/model/realm.js";
import { countAllocation, ENTRY_BYTES } from "../../runtime/allocation.js";
import { running } from "../../runtime/running.js";
import { Table } from "../../runtime/table.js";
import { isTruthy, Traceable, type Tracer, type Value } from "../../runtime/values.js";
import { defineModule, globalsOf, members, type Library } from "../library.js";
import { NativeFunction, pausable, runPausable } from "../native.js";
import type { NativeCall, Pausable } from "../native.js";
import type { Convention } from "./convention.js";
import { findModule, packageField, type Module, type Request } from "./finders.js";
import { Loads } from "./loads.js";

/** What a realm knows of its modules, beyond `package.loaded`. */
class History extends Traceable {
  /** The names of modules that may have submodules. */
  readonly folderNames = new Set<string>();
  readonly loads = new Loads();
  readonly byKey = new Map<string, { value: Value; name: string | undefined }>();

  constructor(private readonly realm: Realm) {
    super();
  }

  remember({ key, name, isNamed }: Module, value: Value): void {
    if (isNamed) this.realm.loaded.set(name, value);
    countAllocation(2 * ENTRY_BYTES);
    this.byKey.set(key, { value, name: isNamed ? name : undefined });
  }

  /** A module that has been taken out of `package.loaded` is forgotten, as in 5.4. */
  recall({ key }: Module): { value: Value } | undefined {
    const known = this.byKey.get(key);
    if (known?.name === undefined) return known;
    return this.realm.loaded.get(known.name) === known.value ? known : undefined;
  }

  trace(tracer: Tracer): void {
    tracer.visit(this.loads);
    // While another realm runs, `package.loaded` may be that realm's version.
    const isCurrent = running.owner === this.realm.id;
    for (const [key, { value, name }] of this.byKey) {
      if (name === undefined) tracer.visit(value);
      else if (isCurrent && this.realm.loaded.get(name) !== value) this.byKey.delete(key);
    }
  }
}

export const createHistory = (realm: Realm) => new History(realm);

/** Whether to skip `package.loaded`, where a loaded `Shop` would hide `require("Shop", "Bag")`. */
function goesDeeper({ machine }: NativeCall, { segments, allowsFirst }: Request): boolean {
  const isFolderIn = (realm: Realm) => realm.state(createHistory).folderNames.has(segments[0]);
  return (
    !allowsFirst || (segments.length > 1 && [machine.realm, machine.ownRealm].some(isFolderIn))
  );
}

function* requireModule(call: NativeCall, convention: Convention): Pausable {
  const { realm } = call.machine;
  const request = convention.request(call);
  const [name] = request.segments;
  const loaded = goesDeeper(call, request) ? undefined : realm.loaded.get(name);
  if (isTruthy(loaded)) return loaded;
  const history = realm.state(createHistory);
  const found = yield* findModule(call, request, convention.builtins, convention.searchers);
  const module = convention.tracksFiles ? found : { ...found, key: name };
  if (module.hasSubmodules) history.folderNames.add(name);
  if (typeof module.loader !== "function") call.keep(module.loader);
  yield* history.loads.awaitTurn(call, module, convention.tracksFiles);
  const known = history.recall(module);
  if (known && convention.isFinal(known.value)) return known.value;
  function* load(): Pausable {
    const loader = typeof module.loader === "function" ? yield* module.loader() : module.loader;
    const value = yield* convention.run(call, module, loader);
    history.remember(module, value);
    return convention.results(value, module);
  }
  return history.loads.during(call, module, () =>
    continueNative(call, () => runPausable(call, load())),
  );
}

export function requiring(convention: Convention): Library {
  return globalsOf(members({ require: pausable((call) => requireModule(call, convention)) }));
}

export const PRELOAD_SEARCHER = new NativeFunction((call) => {
  const name = call.string(1);
  const preload = packageField(call, "preload");
  const loader = preload instanceof Table ? preload.get(name) : undefined;
  return loader === undefined ? `no field package.preload['${name}']` : [loader, ":preload:"];
});

export const openPackage: Library = (machine) => {
  const { loaded } = machine.ownRealm;
  defineModule(machine, "package", {
    loaded,
    preload: new Table(),
    searchers: new Table([PRELOAD_SEARCHER]),
    config: "/\n;\n?\n!\n-\n",
    path: "",
    cpath: "",
  });
};
