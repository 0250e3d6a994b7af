import type { Limits } from "../interpreter/control/budget.js";
import { DEFAULT_DIALECT, DIALECT_NAMES, DIALECTS } from "../interpreter/dialects/dialects.js";
import type { Machine } from "../interpreter/machine.js";
import type { DialectName } from "../interpreter/model/dialect-name.js";
import type { Dialect } from "../interpreter/model/dialect.js";
import { withoutPreamble } from "../lexer/preamble.js";
import { fromBytes, fromText, toText } from "../runtime/strings.js";
import { isSystemLibrary, LIBRARY_NAMES, type LibraryName } from "../stdlib/library.js";
import { LuaError } from "./errors.js";
import type { HostClass } from "./host-class.js";
import { isBytes } from "./kinds.js";
import { adviceFor, LIMIT_NAMES } from "./option-names.js";
import type { LuaScope, LuaScript } from "./scope.js";
import type { StreamOptions } from "./streams.js";

/** What `moonwalk-lua/jit` exports. */
export interface Jit {
  readonly kind: "jit";
  /** @internal */
  attach(machine: Machine): void;
}

/** For `new Lua`. */
export interface LuaOptions extends StreamOptions {
  /** `lua` by default. */
  dialect?: DialectName | undefined;
  /** Globals to start with. */
  globals?: object | undefined;
  /** The classes, made by `hostClass`, whose instances have members in Lua. */
  classes?: readonly HostClass[] | undefined;
  /** Converts values by JSON's rules, and gives scripts the global `json`. */
  json?: boolean | undefined;
  /** From `moonwalk-lua/jit`: compiles hot code to JavaScript. */
  jit?: Jit | undefined;
  /** Which libraries to open. All by default. */
  libraries?: readonly LibraryName[] | undefined;
  /** What `require` finds: Lua source or host values by name, or a lookup function, which may be async. */
  modules?: ((name: string) => unknown) | object | undefined;
  /** Gives scripts an `io` that has only the three standard streams. */
  io?: boolean | undefined;
  /** Gives scripts `debug.traceback`, and a `debug.getinfo` that tells names and lines. */
  debug?: boolean | undefined;
  /** For every call, unless the call has its own. */
  limits?: Limits | undefined;
}

/** For one run of a script. */
export interface RunOptions extends StreamOptions {
  /** The script's `...`. */
  args?: readonly unknown[] | undefined;
  /** Globals for this call alone, over the shared ones. Nothing that the call changes outlasts it. */
  env?: object | undefined;
  /** Each replaces the instance's limit of that name. */
  limits?: Limits | undefined;
  /** Stops the call when aborted. */
  signal?: AbortSignal | undefined;
  /** A compiled script that runs first, in the same call, so that its functions see the call's `env`. */
  prelude?: LuaScript | undefined;
  /** Runs the script in this scope of the same instance. */
  scope?: LuaScope | undefined;
  /** Gives the call its own `math.random`, as after `math.randomseed(seed)`. */
  seed?: number | undefined;
  /** Makes a table among the results a handle, and not a copy. */
  ref?: boolean | undefined;
}

/** For `lua.scope`. */
export interface ScopeOptions extends StreamOptions {
  /** For every call in the scope. Each replaces the instance's limit of that name. */
  limits?: Limits | undefined;
}

/** For source that is to be compiled. */
export interface CompileOptions {
  /** The chunk's name in messages. */
  name?: string | undefined;
}

export function checkedLimits(limits: Limits = {}): Limits {
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!LIMIT_NAMES.includes(name))
      throw new LuaError(`unknown limit '${name}'; ${adviceFor(name, LIMIT_NAMES)}`);
    if (name === "signal") {
      if (typeof value?.addEventListener !== "function")
        throw new LuaError("'signal' must be an AbortSignal");
    } else if (typeof value !== "number" || !(value >= 0)) {
      throw new LuaError(`limit '${name}' must be a number that is not negative`);
    }
  }
  return Object.fromEntries(given);
}

export function checkedDialect(name: DialectName = DEFAULT_DIALECT.name): Dialect {
  if (DIALECT_NAMES.includes(name)) return DIALECTS[name];
  throw new LuaError(`unknown dialect '${name}' (use ${DIALECT_NAMES.join(", ")})`);
}

export function checkedLibraries(
  names: readonly LibraryName[] = LIBRARY_NAMES,
): readonly LibraryName[] {
  if (!Array.isArray(names)) throw new LuaError("'libraries' must be an array of names");
  for (const name of names) {
    if (LIBRARY_NAMES.includes(name)) continue;
    const advice = isSystemLibrary(name)
      ? `; for its safe part write ${name}: true, and for all of it import { Lua } from "moonwalk-lua/node"`
      : "";
    throw new LuaError(`unknown library '${String(name)}'${advice}`);
  }
  return names;
}

/** Source as bytes, without a byte-order mark or a `#!` line. */
export function sourceBytes(source: string | Uint8Array): string {
  if (typeof source !== "string" && !isBytes(source))
    throw new LuaError("source must be a string or a Uint8Array");
  return withoutPreamble(typeof source === "string" ? fromText(source) : fromBytes(source), "#!");
}

/** How many characters of the source `sourceBytes` leaves out. */
export function skippedIn(source: string | Uint8Array, bytes: string): number {
  if (typeof source === "string") return /^\ufeff?(?:#![^\r\n]*)?/.exec(source)![0].length;
  return toText(fromBytes(source.subarray(0, source.length - bytes.length))).length;
}
