import { LuaError } from "../embed/errors.js";

/** Thrown for what cannot be saved. `save` adds the path to it. */
export class Unsaveable {
  constructor(
    readonly object: object,
    readonly description: string,
    readonly cause?: unknown,
  ) {}
}

export const cannotRestore = (reason: string, cause?: unknown) =>
  new LuaError(`cannot restore: ${reason}`, cause === undefined ? undefined : { cause });

/** For bytes that have the right checksum, but that `save` cannot have written. */
export function expect(condition: unknown, what: string): asserts condition {
  if (!condition) throw cannotRestore(`the snapshot is invalid (${what})`);
}
