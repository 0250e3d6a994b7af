/** `require`, and the parts of `package` that need no files. */
import { callYielding, resumable, type Steps } from "../../interpreter/callbacks.js";
import { NativeCall } from "../../interpreter/native-call.js";
import { NativeFunction } from "../../interpreter/native-function.js";
import type { Realm } from "../../interpreter/realm.js";
import { levelsFrom } from "../../interpreter/stack.js";
import { SUSPEND } from "../../interpreter/suspension.js";
import { Fault } from "../../runtime/fault.js";
import { Table } from "../../runtime/table.js";
import { first, isTruthy, Traceable, type Tracer, type Value } from "../../runtime/values.js";
import { addMembers, defineModule, type Library } from "../library.js";
import { findModule, packageField } from "./finders.js";

/** What a realm knows of its modules, beyond `package.loaded`. */
class History extends Traceable {
  /** The names under which a module folder may have further steps. */
  readonly folderNames = new Set<string>();
  private readonly byKey = new Map<string, { value: Value; name: string | undefined }>();

  constructor(private readonly realm: Realm) {
    super();
  }

  /** @param name under which it is in `package.loaded`, if any */
  remember(key: string, value: Value, name: string | undefined): void {
    this.byKey.set(key, { value, name });
  }

  /** A module that has been taken out of `package.loaded` is forgotten, as in 5.4. */
  recall(key: string): Value {
    const { value, name } = this.byKey.get(key) ?? {};
    return name === undefined || this.realm.loaded.get(name) === value ? value : undefined;
  }

  trace(tracer: Tracer): void {
    for (const { value } of this.byKey.values()) tracer.visit(value);
  }
}

const createHistory = (realm: Realm) => new History(realm);

/** What each `require` is loading. A cycle is read off the stack, so an error leaves nothing stale. */
const loading = new WeakMap<NativeCall, { key: string; name: string }>();

function refuseCycle(call: NativeCall, key: string, name: string): void {
  const chain = [name];
  for (const { activation } of levelsFrom(call.caller, call.site)) {
    const outer = activation instanceof NativeCall ? loading.get(activation) : undefined;
    if (outer) chain.unshift(outer.name);
    if (outer?.key === key) throw new Fault(`cyclic require: ${chain.join(" -> ")}`);
  }
  loading.set(call, { key, name });
}

function stepsOf(call: NativeCall): string[] {
  const path = call.arg(1);
  const isName = (step: Value) => typeof step === "string";
  if (!call.dialect.isExtended) return [call.string(1)];
  if (!(path instanceof Table)) return [call.string(1), ...call.args.slice(1).filter(isName)];
  if (path.array.length > 0 && path.array.every(isName)) return path.array.slice();
  throw call.badArgument(1, "a list of names expected");
}

function* requireModule(call: NativeCall): Steps {
  const { realm, dialect } = call.machine;
  const { loaded } = realm;
  const history = realm.state(createHistory);
  const steps = stepsOf(call);
  const [name] = steps;
  // Having loaded `Shop` from a module folder must not hide `require("Shop", "Inventory")`.
  const goesDeeper = steps.length > 1 && history.folderNames.has(name);
  if (!goesDeeper && isTruthy(loaded.get(name))) return loaded.get(name);
  const { key, origin, loader, isNamed, hasSteps } = yield* findModule(call, steps);
  if (hasSteps) history.folderNames.add(name);
  if (isTruthy(history.recall(key))) return history.recall(key);
  if (dialect.isExtended) refuseCycle(call, key, steps.join("/"));
  const outcome = callYielding(call, loader, [name, origin]);
  const result = first(outcome === SUSPEND ? yield : outcome);
  const value = result ?? (isNamed ? loaded.get(name) : undefined) ?? true;
  if (isNamed) loaded.set(name, value);
  if (dialect.isExtended) history.remember(key, value, isNamed ? name : undefined);
  return dialect.isLuau ? value : [value, origin];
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
