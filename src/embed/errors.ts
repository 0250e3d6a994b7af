import type { Colors } from "../hints/code-frame.js";
import type { SourceSpan } from "../hints/spans.js";
import { traceback } from "../interpreter/debugging/traceback.js";
import type { Chunk } from "../interpreter/model/closure.js";
import { EVENTS } from "../interpreter/model/events.js";
import { positionOf, type Failure, type LimitExceeded } from "../interpreter/model/failure.js";
import { metamethod } from "../interpreter/model/metatables.js";
import type { Realm } from "../interpreter/model/realm.js";
import type { Site } from "../interpreter/model/site.js";
import { shownLevelsFrom, type Level } from "../interpreter/model/stack.js";
import { rawString } from "../interpreter/operations/operations.js";
import { Run, type ResultConverter } from "../interpreter/run.js";
import type { CompileError } from "../parser/compile-error.js";
import { payForUpkeep, Price } from "../runtime/prices.js";
import { NOBODY, running } from "../runtime/running.js";
import { toText } from "../runtime/strings.js";
import { first, isNumber, typeName, type Value } from "../runtime/values.js";
import { chunkNameOf, Diagnosis, type LuaFrame, type Origin } from "./diagnosis.js";
import type { Identities } from "./identities.js";

/** What every error from a script extends. */
export class LuaError extends Error {
  override name = "LuaError";
  /** The name of the chunk where it arose. Messages may show it shortened. */
  chunk: string | undefined;
  /** The line in that chunk. */
  line: number | undefined;
  /** Lua's `stack traceback:` text. Empty if nothing was running. */
  traceback = "";
  /** Advice on the likely cause. It names nothing that the script cannot reach. */
  declare hint: string | undefined;
  /** Where in the source of `chunk` it arose. */
  declare span: SourceSpan | undefined;
  /** The Lua functions that were running, innermost first. */
  declare frames: LuaFrame[];

  /** The message, the source line with a caret, the hint and the traceback, as plain text. */
  report(): string {
    return [this.message, ...detailsOf(this)].join("\n");
  }
}

// Each is worked out when it is first read.
for (const name of ["hint", "span", "frames"] as const) {
  const store = (error: LuaError, value: unknown) =>
    void Reflect.defineProperty(error, name, { value, writable: true, configurable: true });
  Object.defineProperty(LuaError.prototype, name, {
    configurable: true,
    get(this: LuaError) {
      const diagnosis = diagnosisOf(this);
      if (diagnosis === undefined) return name === "frames" ? [] : undefined;
      const value = diagnosis[name]();
      store(this, value);
      return value;
    },
    set(this: LuaError, value: unknown) {
      store(this, value);
    },
  });
}

const PLAIN: Colors = { dim: String, red: String, cyan: String };

/** The lines of a report that follow the message. */
export function detailsOf(error: LuaError, colors = PLAIN): string[] {
  const { hint, traceback } = error;
  return [
    ...(diagnosisOf(error)?.excerpt(colors) ?? []),
    ...(hint ? [`${colors.cyan("hint:")} ${hint}`] : []),
    ...(traceback ? [colors.dim(traceback)] : []),
  ];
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

const DIAGNOSIS = Symbol("diagnosis");

const diagnosisOf = (error: LuaError) => (error as { [DIAGNOSIS]?: Diagnosis })[DIAGNOSIS];

/** The internal error behind a public one, for rethrowing it inside Lua. */
export function originOf(error: unknown): Origin | undefined {
  return error instanceof LuaError ? diagnosisOf(error)?.origin : undefined;
}

function setDiagnosis(error: LuaError, value: Diagnosis): void {
  Object.defineProperty(error, DIAGNOSIS, { value });
}

export function syntaxError(
  error: CompileError,
  chunk: Pick<Chunk, "name" | "shortName">,
): LuaSyntaxError {
  const result = new LuaSyntaxError(toText(error.describe(chunk.shortName)));
  setDiagnosis(result, new Diagnosis(error));
  return Object.assign(result, {
    chunk: chunkNameOf(chunk),
    line: error.line,
    column: error.lines.columnAt(error.offset),
  });
}

/** How many levels of the stack are searched for the place that `error(message, level)` blames. */
const MAX_BLAMED_LEVELS = 8;

/** The place that the message names, or else the innermost Lua code. */
function blamedSite(levels: Level[], origin: Failure | LimitExceeded): Site | undefined {
  const sites: Site[] = [];
  for (const { site } of levels)
    if (site.prototype && sites.push(site) === MAX_BLAMED_LEVELS) break;
  const message = "value" in origin && typeof origin.value === "string" ? origin.value : "";
  return sites.find((site) => message.startsWith(positionOf(site))) ?? sites.at(0);
}

function located<Result extends LuaError>(
  error: Result,
  origin: Failure | LimitExceeded,
  realm: Realm | undefined,
  identities?: Identities,
): Result {
  const levels = [...shownLevelsFrom(origin.activation, origin.site)];
  const site = blamedSite(levels, origin);
  setDiagnosis(error, new Diagnosis(origin, site, realm, identities));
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

export function limitError(halt: LimitExceeded, realm: Realm | undefined): LuaLimitError {
  const error = new LuaLimitError(LIMIT_MESSAGES[halt.limit], causedBy(halt.reason));
  // A call around this one may have passed the limit too, and then paying for the traceback would throw.
  const { supervisor } = running;
  running.supervisor = NOBODY;
  located(error, halt, realm);
  running.supervisor = supervisor;
  return Object.assign(error, { limit: halt.limit });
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
export function runtimeError(
  failure: Failure,
  value: unknown,
  identities?: Identities,
): LuaRuntimeError {
  const message = messageOf(failure);
  payForUpkeep(Price.chunk + Price.copy * message.length);
  const error = new LuaRuntimeError(toText(message), causedBy(failure.cause));
  return Object.assign(located(error, failure, failure.site.machine.realm, identities), { value });
}
