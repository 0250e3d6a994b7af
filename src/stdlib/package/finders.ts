/** Where `require` looks for a module, and in which order. */
import { callYielding } from "../../interpreter/calling/callbacks.js";
import type { Realm } from "../../interpreter/model/realm.js";
import { didYouMean } from "../../parser/spelling.js";
import { Table } from "../../runtime/table.js";
import { FunctionValue, listOf, type Value } from "../../runtime/values.js";
import { cModulesOf, type ModuleMakers } from "../c-modules/c-modules.js";
import { Fault, NativeFunction, pay, Price, SUSPEND } from "../native.js";
import type { Machine, NativeCall, Pausable } from "../native.js";
import { reserveString } from "../text-builder.js";

export interface Request {
  /** The name, and any that were given after it. */
  segments: string[];
  /** Whether the first segment alone may match, as Lua 5.4 ignores extra arguments. Not for a list. */
  allowsFirst: boolean;
}

export interface Module {
  /** The module's identity under any name, such as the real path of its file. */
  key: string;
  /** The loader's two arguments. */
  name: string;
  origin: Value;
  /** The function to run, or a thunk that compiles it, so that a loaded module is not recompiled. */
  loader: FunctionValue | (() => Pausable<FunctionValue>);
  /** Whether the name means this module from any file, so that `package.loaded` may cache it. */
  isNamed: boolean;
  /** Whether further segments can name a module inside it. */
  hasSubmodules?: boolean;
}

/** The module, or a message that says where it was sought. */
type Finding = Module | string | undefined;

/** A source of modules. It is not in `package.searchers`, since programs rely on that list's layout. */
export interface Finder {
  /** Whether it is asked before `package.searchers`. */
  isEarly: boolean;
  find(call: NativeCall, request: Request): Finding | Pausable<Finding>;
  /** The module names to offer in "did you mean". */
  names(): string[];
}

/** Reserves memory and pays for joining `pieces` with a separator of up to two bytes. */
function reserveJoined(call: NativeCall, pieces: string[]): void {
  const length = pieces.reduce((total, piece) => total + piece.length + 2, 0);
  reserveString(call, length);
  pay(Price.key * pieces.length);
}

/**
 * The file's `key`, for each loader that a standard searcher has compiled. Functions inside the file get
 * no key, because a bundle puts many modules in `package.preload`.
 */
export const fileKeys = new WeakMap<FunctionValue, string>();

const createFinders = (): Finder[] => [];

export function findersOf(machine: Machine): Finder[] {
  return machine.ownRealm.state(createFinders);
}

/** A built-in module, and its members and its metatable's as they were made. */
export type Builtin = [name: string, module: Value, members: Value[], keys: Value[]];

/** The latest of each name, for snapshots. */
export const createBuiltins = (): Builtin[] => [];

export function builtinOf(name: string, module: Value): Builtin {
  const tables = module instanceof Table ? [module, module.metatable ?? module] : [];
  return [
    name,
    module,
    tables.flatMap(({ values, shape }) => values.slice(0, shape.keys.length)),
    tables.flatMap(({ shape }) => shape.keys),
  ];
}

export function noteBuiltin(realm: Realm, name: string, module: Value): Value {
  const builtins = realm.state(createBuiltins);
  const index = builtins.findIndex((each) => each[0] === name);
  if (builtins.every((each) => each[1] !== module))
    builtins[index < 0 ? builtins.length : index] = builtinOf(name, module);
  return module;
}

export function packageField({ machine }: NativeCall, name: string): Value {
  const library = machine.realm.loaded.get("package");
  return library instanceof Table ? library.get(name) : undefined;
}

function* askSearchers(
  call: NativeCall,
  field: string,
  name: string,
  misses: string[],
): Pausable<Module | undefined> {
  const searchers = packageField(call, field);
  if (!(searchers instanceof Table)) throw new Fault(`'package.${field}' must be a table`);
  for (let index = 1; searchers.get(index) !== undefined; index++) {
    const outcome = callYielding(call, searchers.get(index), [name]);
    const [found, origin] = listOf(outcome === SUSPEND ? yield : outcome);
    if (found instanceof FunctionValue) {
      const key = fileKeys.get(found) ?? `=${name}`;
      return { key, name, origin, loader: found, isNamed: true };
    }
    // A Lua 5.1 loader starts its message with "\n\t".
    if (typeof found === "string")
      misses.push(field === "loaders" ? found.replace(/^\n\t/, "") : found);
  }
  return undefined;
}

export function* findModule(
  call: NativeCall,
  request: Request,
  builtinModules: ModuleMakers,
  searchersField: string,
): Pausable<Module> {
  const { machine } = call;
  const { segments, allowsFirst } = request;
  const [name] = segments;
  const finders = findersOf(machine);
  const misses = call.keep<string[]>([]);
  pay(Price.service);
  reserveJoined(call, segments);
  function* ask(isEarly: boolean): Pausable<Module | undefined> {
    for (const finder of finders) {
      const answer = finder.isEarly === isEarly ? finder.find(call, request) : undefined;
      const found = typeof answer === "object" && "next" in answer ? yield* answer : answer;
      if (typeof found === "string") misses.push(found);
      else if (found) return found;
    }
    return undefined;
  }
  const found =
    (yield* ask(true)) ??
    (allowsFirst ? yield* askSearchers(call, searchersField, name, misses) : undefined) ??
    (yield* ask(false));
  if (found) return found;
  const makers = { ...cModulesOf(machine), ...builtinModules };
  if (allowsFirst && Object.hasOwn(makers, name)) {
    const loader = new NativeFunction(() =>
      noteBuiltin(machine.realm, name, makers[name](machine)),
    );
    return { key: `=${name}`, name, origin: ":builtin:", loader, isNamed: true };
  }
  const builtins = allowsFirst ? Object.keys(builtinModules) : [];
  const known = [...finders.flatMap((finder) => finder.names()), ...builtins];
  const last = segments[segments.length - 1];
  // A suggestion is at most two edits away, so only names of a similar length are paid for.
  const rivals = known.filter(({ length }) => Math.abs(length - last.length) < 3);
  pay(Price.key * known.length + Price.step * last.length * rivals.length);
  const suggestion = didYouMean(last, rivals);
  if (suggestion) misses.push(suggestion);
  const wanted = allowsFirst ? name : segments.join("/");
  const lines = [`module '${wanted}' not found:`, ...misses];
  reserveJoined(call, lines);
  throw new Fault(lines.join("\n\t"));
}
