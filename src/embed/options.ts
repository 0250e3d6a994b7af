import type { Limits } from "../interpreter/control/budget.js";
import { DEFAULT_DIALECT, DIALECT_NAMES, DIALECTS } from "../interpreter/dialects/dialects.js";
import type { DialectName } from "../interpreter/model/dialect-name.js";
import type { Dialect } from "../interpreter/model/dialect.js";
import { withoutPreamble } from "../lexer/preamble.js";
import { fromBytes, fromText } from "../runtime/strings.js";
import { LIBRARY_NAMES, type LibraryName } from "../stdlib/library.js";
import { LuaError } from "./errors.js";
import type { Writer } from "./host.js";
import { LIMIT_NAMES } from "./option-names.js";

/** For `new Lua`. */
export interface LuaOptions {
  /** `lua` by default. */
  dialect?: DialectName;
  /** Globals to start with. */
  globals?: Record<string, unknown>;
  /** Which libraries to open. All by default. */
  libraries?: readonly LibraryName[];
  /**
   * What `require` finds: Lua source or a host value by name, or a function that gives one, or a
   * promise of one.
   */
  modules?: Record<string, unknown> | ((name: string) => unknown);
  /** Receives what the script prints. */
  stdout?: Writer;
  /** Receives its warnings. */
  stderr?: Writer;
  /** For every call, unless the call has its own. */
  limits?: Limits;
}

/** For one run of a script. */
export interface RunOptions {
  /** The script's `...`. */
  args?: readonly unknown[];
  /** Globals for this call alone, over the shared ones. Nothing that the call changes outlasts it. */
  env?: Record<string, unknown>;
  /** Each replaces the instance's limit of that name. */
  limits?: Limits;
  /** Stops the call when aborted. */
  signal?: AbortSignal;
}

/** For source that is to be compiled. */
export interface CompileOptions {
  /** The chunk's name in messages. */
  name?: string;
}

export function checkedLimits(limits: Limits = {}): Limits {
  const given = Object.entries(limits).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!LIMIT_NAMES.includes(name)) throw new LuaError(`unknown limit '${name}'`);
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
  for (const name of names)
    if (!LIBRARY_NAMES.includes(name)) throw new LuaError(`unknown library '${name}'`);
  return names;
}

/** Source as bytes, without a byte-order mark or a `#!` line. */
export function sourceBytes(source: string | Uint8Array): string {
  if (typeof source !== "string" && !(source instanceof Uint8Array))
    throw new LuaError("source must be a string or a Uint8Array");
  return withoutPreamble(typeof source === "string" ? fromText(source) : fromBytes(source), "#!");
}
