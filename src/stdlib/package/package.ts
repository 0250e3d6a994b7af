/** `require`, and the parts of `package` that need no files. */
import { callYielding, resumable, type Steps } from "../../interpreter/callbacks.js";
import type { Machine } from "../../interpreter/machine.js";
import { NativeCall } from "../../interpreter/native-call.js";
import { NativeFunction } from "../../interpreter/native-function.js";
import { levelsFrom } from "../../interpreter/stack.js";
import { SUSPEND } from "../../interpreter/suspension.js";
import { nearestName } from "../../parser/spelling.js";
import { Fault } from "../../runtime/fault.js";
import { Table } from "../../runtime/table.js";
import { first, isTruthy, listOf, LuaFunction, type Value } from "../../runtime/values.js";
import { addMembers, defineModule, type Library } from "../library.js";
import { BUILTIN_MODULES } from "../modules/modules.js";

export interface Module {
  /** What identifies it however it is named, such as the real path of its file. */
  key: string;
  /** The loader's second argument. */
  origin: Value;
  loader: Value;
  /** Whether the name given means this module everywhere, so that `package.loaded` may hold it. */
  isNamed: boolean;
  /** Whether further steps can name a module inside it. */
  hasSteps?: boolean;
}

/** A place to find modules that is not in `package.searchers`, where Lua programs count on the standard ones. */
export interface Finder {
  /** Whether it is asked before `package.searchers`. */
  isEarly: boolean;
  /** Gives the module, or says where it looked. `steps` is the name and any further names given with it. */
  find(call: NativeCall, steps: string[]): Steps<Module | string | undefined>;
  /** For suggestions. */
  names(): string[];
}

/** Each machine's finders, in order. */
export function findersOf(machine: Machine): Finder[] {
  return machine.ownRealm.state(createFinders);
}

const createFinders = (): Finder[] => [];
const createFolderNames = () => new Set<string>();
const createModulesByKey = () => new Table();
/** Tells the real file behind what a standard searcher found, so that a file runs once. */
export const originKeys = new WeakMap<LuaFunction, string>();
/** What each `require` on a stack is loading. A cycle is read off the stack, so an error leaves nothing stale. */
const loading = new WeakMap<NativeCall, { key: string; name: string }>();

function* askSearchers(
  call: NativeCall,
  name: string,
  misses: string[],
): Steps<Module | undefined> {
  const library = call.machine.realm.loaded.get("package");
  const searchers = library instanceof Table ? library.get("searchers") : undefined;
  if (!(searchers instanceof Table)) throw new Fault("'package.searchers' must be a table");
  for (let index = 1; searchers.get(index) !== undefined; index++) {
    const outcome = callYielding(call, searchers.get(index), [name]);
    const [found, origin] = listOf(outcome === SUSPEND ? yield : outcome);
    if (found instanceof LuaFunction)
      return { key: originKeys.get(found) ?? `=${name}`, origin, loader: found, isNamed: true };
    if (typeof found === "string") misses.push(found);
  }
  return undefined;
}

function* findModule(call: NativeCall, steps: string[]): Steps<Module> {
  const { machine } = call;
  const [name] = steps;
  const finders = findersOf(machine);
  const misses: string[] = [];
  function* ask(isEarly: boolean): Steps<Module | undefined> {
    for (const finder of finders) {
      const found = finder.isEarly === isEarly ? yield* finder.find(call, steps) : undefined;
      if (typeof found === "string") misses.push(found);
      else if (found) return found;
    }
    return undefined;
  }
  const found =
    (yield* ask(true)) ?? (yield* askSearchers(call, name, misses)) ?? (yield* ask(false));
  if (found) return found;
  const builtins = machine.dialect.isExtended ? Object.keys(BUILTIN_MODULES) : [];
  if (builtins.includes(name)) {
    return {
      key: `=${name}`,
      origin: ":builtin:",
      loader: new NativeFunction(() => BUILTIN_MODULES[name](machine)),
      isNamed: true,
    };
  }
  const suggestion = nearestName(steps[steps.length - 1], [
    ...finders.flatMap((finder) => finder.names()),
    ...builtins,
  ]);
  if (suggestion) misses.push(`did you mean '${suggestion}'?`);
  throw new Fault([`module '${name}' not found:`, ...misses].join("\n\t"));
}

function refuseCycle(call: NativeCall, key: string, name: string): void {
  const chain = [name];
  for (const { activation } of levelsFrom(call.caller, call.site)) {
    const outer = activation instanceof NativeCall ? loading.get(activation) : undefined;
    if (outer) chain.unshift(outer.name);
    if (outer?.key === key) throw new Fault(`cyclic require: ${chain.join(" -> ")}`);
  }
}

function stepsOf(call: NativeCall): string[] {
  const path = call.arg(1);
  if (!call.machine.dialect.isExtended) return [call.string(1)];
  if (!(path instanceof Table))
    return [call.string(1), ...call.args.slice(1).filter((step) => typeof step === "string")];
  if (path.array.length > 0 && path.array.every((step) => typeof step === "string"))
    return path.array.slice();
  throw call.badArgument(1, "a list of names expected");
}

const require = resumable(function* (call) {
  const { realm, dialect } = call.machine;
  const steps = stepsOf(call);
  const [name] = steps;
  // Having loaded `Shop` from a module folder must not hide `require("Shop", "Inventory")`.
  const folderNames = realm.state(createFolderNames);
  const goesDeeper = steps.length > 1 && folderNames.has(name);
  if (!goesDeeper && isTruthy(realm.loaded.get(name))) return realm.loaded.get(name);
  const module = yield* findModule(call, steps);
  if (module.hasSteps) folderNames.add(name);
  const byKey = realm.state(createModulesByKey);
  const loadedName = module.isNamed ? name : undefined;
  // A module that has been taken out of `package.loaded` is loaded afresh, as in 5.4.
  const earlier = byKey.get(module.key);
  if (
    dialect.isExtended &&
    earlier instanceof Table &&
    (earlier.get(2) === undefined || realm.loaded.get(earlier.get(2)) === earlier.get(1))
  ) {
    return earlier.get(1);
  }
  if (dialect.isExtended) refuseCycle(call, module.key, steps.join("/"));
  loading.set(call, { key: module.key, name: steps.join("/") });
  const outcome = callYielding(call, module.loader, [name, module.origin]);
  const value =
    first(outcome === SUSPEND ? yield : outcome) ?? (loadedName && realm.loaded.get(name)) ?? true;
  if (loadedName !== undefined) realm.loaded.set(name, value);
  if (dialect.isExtended && value !== false) byKey.set(module.key, new Table([value, loadedName]));
  return dialect.hasIntegers ? [value, module.origin] : value;
});

const REQUIRE = new NativeFunction(require);

const PRELOAD_SEARCHER = new NativeFunction((call) => {
  const library = call.machine.realm.loaded.get("package");
  const preload = library instanceof Table ? library.get("preload") : undefined;
  const loader = preload instanceof Table ? preload.get(call.string(1)) : undefined;
  return loader === undefined
    ? `no field package.preload['${call.string(1)}']`
    : [loader, ":preload:"];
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
