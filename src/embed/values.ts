/** The public faces of values that cross the boundary. */

/** A Lua function, callable from JavaScript. Both forms give its first result. */
export interface LuaFunction<Result = unknown> {
  (...args: unknown[]): Result;
  /** For a function that may wait for a promise or a task. */
  async(...args: unknown[]): Promise<Result>;
}

/** A table with a metatable, a coroutine or a userdata, which keeps its identity. */
export interface LuaHandle extends Iterable<unknown> {
  /** As Lua's `type` says it. */
  readonly type: string;
  /** `handle[key]`, with metamethods. */
  get<Result = unknown>(key: unknown): Result;
  /** `handle[key] = value`, with metamethods. */
  set(key: unknown, value: unknown): void;
  /** Calls it, or resumes it if it is a coroutine. Iterating a coroutine gives what it yields. */
  call<Result = unknown>(...args: unknown[]): Result;
}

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
    throw new Error("expose takes an object and a list of its members");
  return new Exposed(object, [...members]);
}
