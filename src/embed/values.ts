import { LuaError } from "./errors.js";

/** A Lua function, callable from JavaScript. A plain call gives its first result. */
export interface LuaFunction<Result = unknown, Args extends unknown[] = unknown[]> {
  (...args: Args): Result;
  /** For a function that may wait for a promise or a task. */
  async(...args: Args): Promise<Result>;
  /** Gives all the results. */
  all<Results extends unknown[] = unknown[]>(...args: Args): Results;
  /** As `async`, with all the results. */
  allAsync<Results extends unknown[] = unknown[]>(...args: Args): Promise<Results>;
}

/**
 * A table, a coroutine or a userdata, which keeps its identity. Iterating a table gives its
 * `[key, value]` pairs, and iterating a coroutine gives what it yields. Under `for await`, the coroutine
 * may wait.
 */
export interface LuaHandle<Item = unknown> extends Iterable<Item>, AsyncIterable<Item> {
  /** What Lua's `type` gives for the value. */
  readonly type: string;
  /** `#handle`, with metamethods. */
  readonly length: number;
  /** What `coroutine.status` gives. Undefined for anything but a coroutine. */
  readonly status: "suspended" | "running" | "normal" | "dead" | undefined;
  /** `handle[key]`, with metamethods. A plain table is copied. */
  get<Result = unknown>(key: unknown): Result;
  /** A handle on the table at `handle[key]`, or undefined if there is nothing there. */
  ref(key: unknown): LuaTable | undefined;
  /** `handle[key] = value`, with metamethods. */
  set(key: unknown, value: unknown): void;
  /** Calls it, or resumes it if it is a coroutine. */
  call<Result = unknown>(...args: unknown[]): Result;
  /** As `call`, with all the results, or all that the coroutine yields. */
  callAll<Results extends unknown[] = unknown[]>(...args: unknown[]): Results;
  /** As `call`, for code that may wait for a promise or a task. */
  callAsync<Result = unknown>(...args: unknown[]): Promise<Result>;
  /** As `callAsync`, with all the results. */
  callAllAsync<Results extends unknown[] = unknown[]>(...args: unknown[]): Promise<Results>;
  /** `handle:name(...args)`. */
  invoke<Result = unknown>(name: string, ...args: unknown[]): Result;
  /** As `invoke`, for a method that may wait for a promise or a task. */
  invokeAsync<Result = unknown>(name: string, ...args: unknown[]): Promise<Result>;
  /** For `JSON.stringify`: a table's content, with every key as text. For anything else, its `type`. */
  toJSON(): unknown;
  /** A deep copy of a table's own content, whatever metatables it and the tables in it have. */
  toJS<Result = unknown>(): Result;
}

/** What `ref` gives. */
export type LuaTable = LuaHandle<[key: unknown, value: unknown]>;

/** Made by `multi`. */
export class MultipleValues {
  constructor(readonly values: unknown[]) {}
}

/** Lets a host function return several values, or none. */
export function multi(...values: unknown[]): MultipleValues {
  return new MultipleValues(values);
}

/** Made by `expose`. */
export class Exposed {
  constructor(
    readonly object: object,
    readonly members: readonly string[],
  ) {}
}

/**
 * An object of which Lua may use the listed properties and methods (`object:method()`), and no
 * others.
 */
export function expose<Target extends object>(
  object: Target,
  members: readonly (keyof Target & string)[],
): Exposed {
  if (Object(object) !== object || !Array.isArray(members))
    throw new LuaError("expose takes an object and a list of its members");
  return new Exposed(object, [...members]);
}
