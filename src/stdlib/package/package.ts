/** `require`, and the parts of `package` that need no files. */
import { callYielding, resumable, runResumable, type Steps } from "../../interpreter/callbacks.js";
import { continueNative } from "../../interpreter/calls.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import { NativeFunction } from "../../interpreter/native-function.js";
import type { Realm } from "../../interpreter/realm.js";
import { SUSPEND } from "../../interpreter/suspension.js";
import { Table } from "../../runtime/table.js";
import { first, isTruthy, Traceable, type Tracer, type Value } from "../../runtime/values.js";
import { addMembers, defineModule, type Library } from "../library.js";
import { runLuauModule } from "../luau/modules.js";
import { findModule, packageField, type Module, type Request } from "./finders.js";
import { Loads } from "./loads.js";

/** What a realm knows of its modules, beyond `package.loaded`. */
class History extends Traceable {
  /** The names under which there may be further steps. */
  readonly folderNames = new Set<string>();
  readonly loads = new Loads();
  private readonly byKey = new Map<string, { value: Value; name: string | undefined }>();

  constructor(private readonly realm: Realm) {
    super();
  }

  remember({ key, name, isNamed }: Module, value: Value): void {
    if (isNamed) this.realm.loaded.set(name, value);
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
    for (const { value, name } of this.byKey.values()) if (name === undefined) tracer.visit(value);
  }
}

const createHistory = (realm: Realm) => new History(realm);

/** How a dialect runs a module, and what `require` makes of its value. */
interface Convention {
  run(call: NativeCall, module: Module, loader: Value): Steps<Value>;
  /** Whether a module that gave this value is not run again. */
  isFinal(value: Value): boolean;
  results(value: Value, module: Module): Value | Value[];
}

const LUA_CONVENTION: Convention = {
  *run(call, { name, origin, isNamed }, loader) {
    const outcome = callYielding(call, loader, [name, origin]);
    const result = first(outcome === SUSPEND ? yield : outcome);
    return result ?? (isNamed ? call.machine.realm.loaded.get(name) : undefined) ?? true;
  },
  isFinal: isTruthy,
  results: (value, { origin }) => [value, origin],
};

const LUAU_CONVENTION: Convention = {
  run: runLuauModule,
  isFinal: (value) => value !== undefined,
  results: (value) => value,
};

function requestOf(call: NativeCall): Request {
  const path = call.arg(1);
  const isName = (step: Value) => typeof step === "string";
  if (!call.dialect.isExtended) return { steps: [call.name(1)], allowsFirst: true };
  if (!(path instanceof Table))
    return { steps: [call.name(1), ...call.args.slice(1).filter(isName)], allowsFirst: true };
  if (path.array.length > 0 && path.array.every(isName))
    return { steps: path.array.slice(), allowsFirst: path.array.length === 1 };
  throw call.badArgument(1, "a list of names expected");
}

/** Having loaded `Shop` from a module folder must not hide `require("Shop", "Inventory")`. */
function goesDeeper({ machine }: NativeCall, { steps, allowsFirst }: Request): boolean {
  const isFolderIn = (realm: Realm) => realm.state(createHistory).folderNames.has(steps[0]);
  return !allowsFirst || (steps.length > 1 && [machine.realm, machine.ownRealm].some(isFolderIn));
}

function* requireModule(call: NativeCall): Steps {
  const { realm, dialect } = call.machine;
  const convention = dialect.isLuau ? LUAU_CONVENTION : LUA_CONVENTION;
  const request = requestOf(call);
  const [name] = request.steps;
  const loaded = goesDeeper(call, request) ? undefined : realm.loaded.get(name);
  if (isTruthy(loaded)) return loaded;
  const history = realm.state(createHistory);
  const found = yield* findModule(call, request);
  // Lua 5.4 runs a file once for each name.
  const module = dialect.isExtended ? found : { ...found, key: name };
  if (module.hasSteps) history.folderNames.add(name);
  if (typeof module.loader !== "function") call.keep(module.loader);
  yield* history.loads.awaitTurn(call, module);
  const known = history.recall(module);
  if (known && convention.isFinal(known.value)) return known.value;
  function* load(): Steps {
    const loader = typeof module.loader === "function" ? yield* module.loader() : module.loader;
    const value = yield* convention.run(call, module, loader);
    history.remember(module, value);
    return convention.results(value, module);
  }
  return history.loads.during(call, module, () =>
    continueNative(call, () => runResumable(call, load())),
  );
}

const REQUIRE = new NativeFunction(resumable(requireModule));

const PRELOAD_SEARCHER = new NativeFunction((call) => {
  const name = call.string(1);
  const preload = packageField(call, "preload");
  const loader = preload instanceof Table ? preload.get(name) : undefined;
  return loader === undefined ? `no field package.preload['${name}']` : [loader, ":preload:"];
});

export const openPackage: Library = (machine) => {
  const { globals, loaded } = machine.ownRealm;
  defineModule(machine, "package", {
    loaded,
    preload: new Table(),
    searchers: new Table([PRELOAD_SEARCHER]),
    config: "/\n;\n?\n!\n-\n",
    path: "",
    cpath: "",
  });
  addMembers(globals, { require: REQUIRE });
};
