import { DIALECT_NAMES, type DialectName } from "../lexer/dialect-name.js";
import { fromBytes, fromText } from "../runtime/strings.js";
import { LuaError } from "./errors.js";
import type { Writer } from "./host.js";

/** Limits on one call. Passing any but `callDepth` throws a `LuaLimitError`. */
export interface Limits {
  /** Calls, turns of loops and library work. The count is the same on every machine. */
  steps?: number;
  /** Time on the clock, waiting included. */
  timeMs?: number;
  /** The estimated size of all live Lua values. */
  memoryBytes?: number;
  /** How deep calls may nest before a catchable `stack overflow`. 200,000 by default. */
  callDepth?: number;
  /** Stops the call when aborted. */
  signal?: AbortSignal;
}

/** The libraries that `libraries` can choose from. `base` is always there. */
export type LibraryName =
  | "base"
  | "package"
  | "coroutine"
  | "table"
  | "string"
  | "math"
  | "utf8"
  | "os"
  | "bit32"
  | "task"
  | "buffer"
  | "vector";

/** For `new Lua`. */
export interface LuaOptions {
  /** `lua` by default. */
  dialect?: DialectName;
  /** Globals to start with. */
  globals?: Record<string, unknown>;
  /** Which libraries to open. All by default. */
  libraries?: readonly LibraryName[];
  /** What `require` finds: Lua source or a host value by name, or a function that gives one, or a promise of one. */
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
  for (const [name, value] of Object.entries(limits)) {
    if (!["steps", "timeMs", "memoryBytes", "callDepth", "signal"].includes(name))
      throw new LuaError(`unknown limit '${name}'`);
    if (name !== "signal" && value !== undefined && !(typeof value === "number" && value >= 0)) {
      throw new LuaError(`limit '${name}' must be a number that is not negative`);
    }
  }
  return Object.fromEntries(Object.entries(limits).filter(([, value]) => value !== undefined));
}

export function checkedDialect(name: DialectName = "lua"): DialectName {
  if (DIALECT_NAMES.includes(name)) return name;
  throw new LuaError(`unknown dialect '${name}' (use ${DIALECT_NAMES.join(", ")})`);
}

/** Source as bytes, without a byte-order mark or a `#!` line. */
export function sourceBytes(source: string | Uint8Array): string {
  if (typeof source !== "string" && !(source instanceof Uint8Array))
    throw new LuaError("source must be a string or a Uint8Array");
  return (typeof source === "string" ? fromText(source) : fromBytes(source)).replace(
    /^(?:\xef\xbb\xbf)?(?:#![^\r\n]*)?/,
    "",
  );
}
