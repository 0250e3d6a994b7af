import { traceback } from "../interpreter/debugging/traceback.js";
import type { Chunk } from "../interpreter/model/closure.js";
import { EVENTS } from "../interpreter/model/events.js";
import type { Failure, LimitExceeded } from "../interpreter/model/failure.js";
import { metamethod } from "../interpreter/model/metatables.js";
import { shownLevelsFrom } from "../interpreter/model/stack.js";
import { rawString } from "../interpreter/operations/operations.js";
import { Run, type ResultConverter } from "../interpreter/run.js";
import type { CompileError } from "../parser/compile-error.js";
import { payForUpkeep, Price } from "../runtime/prices.js";
import { toText } from "../runtime/strings.js";
import { first, isNumber, typeName, type Value } from "../runtime/values.js";

/** What every error from a script extends. */
export class LuaError extends Error {
  override name = "LuaError";
  /** The name of the chunk where it arose. Messages may show it shortened. */
  chunk: string | undefined;
  /** The line in that chunk. */
  line: number | undefined;
  /** Lua's `stack traceback:` text. Empty if nothing was running. */
  traceback = "";
}

/** The source could not be compiled. */
export class LuaSyntaxError extends LuaError {
  override name = "LuaSyntaxError";
  /** The column in bytes, from 1. */
  column = 1;
}

/** The script raised an error, or a host function threw one, which is then the `cause`. */
export class LuaRuntimeError extends LuaError {
  override name = "LuaRuntimeError";
  /** What `error` was given. */
  value: unknown;
}

/** The script passed a limit, or its signal was aborted. */
export class LuaLimitError extends LuaError {
  override name = "LuaLimitError";
  /** Which limit stopped the script. */
  limit: "steps" | "timeMs" | "memoryBytes" | "signal" = "steps";
}

export type Origin = CompileError | Failure | LimitExceeded;

const ORIGIN = Symbol("origin");

/** The internal error behind a public one, for diagnostics and for rethrowing it inside Lua. */
export function originOf(error: unknown): Origin | undefined {
  return error instanceof LuaError ? (error as { [ORIGIN]?: Origin })[ORIGIN] : undefined;
}

function setOrigin(error: LuaError, value: Origin): void {
  Object.defineProperty(error, ORIGIN, { value });
}

/** An `@` or `=` name is kept whole. Source text used as a name is shortened, as in messages. */
function chunkNameOf({ name, shortName }: Pick<Chunk, "name" | "shortName">): string {
  return toText(/^[@=]/.test(name) ? name.slice(1) : shortName);
}

export function syntaxError(
  error: CompileError,
  chunk: Pick<Chunk, "name" | "shortName">,
): LuaSyntaxError {
  const result = new LuaSyntaxError(toText(error.describe(chunk.shortName)));
  setOrigin(result, error);
  return Object.assign(result, {
    chunk: chunkNameOf(chunk),
    line: error.line,
    column: error.lines.columnAt(error.offset),
  });
}

function located<Result extends LuaError>(error: Result, origin: Failure | LimitExceeded): Result {
  const levels = [...shownLevelsFrom(origin.activation, origin.site)];
  const site = levels.find((level) => level.site.prototype)?.site;
  setOrigin(error, origin);
  error.chunk = site && chunkNameOf(site.prototype!.chunk);
  error.line = site?.line;
  const wording = origin.site?.machine.dialect.wording;
  error.traceback =
    levels.length > 0 ? toText(wording?.traceback?.(levels) ?? traceback(levels)) : "";
  return error;
}

const LIMIT_MESSAGES = {
  steps: "step limit exceeded",
  timeMs: "time limit exceeded",
  memoryBytes: "memory limit exceeded",
  signal: "interrupted",
};

export function limitError(halt: LimitExceeded): LuaLimitError {
  return Object.assign(
    located(new LuaLimitError(LIMIT_MESSAGES[halt.limit], causedBy(halt.reason)), halt),
    {
      limit: halt.limit,
    },
  );
}

const causedBy = (cause: unknown) => (cause === undefined ? undefined : { cause });

/** The limits on an error value's `__tostring`, even in a call that has none. */
const TOSTRING_LIMITS = { steps: 1e6, memoryBytes: 2 ** 28 };
const AS_IS: ResultConverter<Value> = { results: first, error: () => new LuaError() };

/** The text of an error value, in bytes. Its `__tostring` runs as a part of the call that failed. */
function messageOf({ value, site: { machine } }: Failure): string {
  if (typeof value === "string" || isNumber(value)) return rawString(machine, value);
  const handler = metamethod(machine, value, EVENTS.tostring);
  try {
    const text =
      handler && new Run(machine, { limits: TOSTRING_LIMITS }).call(handler, [value], AS_IS);
    if (typeof text === "string") return text;
  } catch {
    // Fall back on the plain description, unless the failed call has exceeded its own limit.
    machine.run.budget.check();
  }
  return `(error object is a ${typeName(value)} value)`;
}

/** To be called inside the run that failed. */
export function runtimeError(failure: Failure, value: unknown): LuaRuntimeError {
  const message = messageOf(failure);
  payForUpkeep(Price.chunk + Price.copy * message.length);
  const error = new LuaRuntimeError(toText(message), causedBy(failure.cause));
  return Object.assign(located(error, failure), { value });
}
