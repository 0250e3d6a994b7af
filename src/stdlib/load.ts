import { callUnyielding } from "../interpreter/calling/callbacks.js";
import { AS_STATUS, Guard } from "../interpreter/calling/protection.js";
import { compile, instantiate, shortNameOf } from "../interpreter/compile.js";
import { suspend } from "../interpreter/control/suspension.js";
import { BYTES_PER_SOURCE_BYTE, type Closure } from "../interpreter/model/closure.js";
import { positionOf } from "../interpreter/model/failure.js";
import { CompileError } from "../parser/compile-error.js";
import { ELEMENT_BYTES } from "../runtime/allocation.js";
import { detached } from "../runtime/strings.js";
import type { Table } from "../runtime/table.js";
import { isNumber, listOf, type Results, type Value } from "../runtime/values.js";
import { pausable, pay, Price, SUSPEND } from "./native.js";
import type { Machine, NativeCall, Pausable } from "./native.js";

/** About how many frames of the JavaScript stack the most deeply nested source takes to parse. */
const PARSER_ROOM = 2000;

export const isBinary = (source: string) => source[0] === "\x1b";

/** Gives the function of a binary chunk, or an error message. */
export function undump(
  machine: Machine,
  data: string,
  name: string,
  environment: Value,
): Closure | string {
  const loaded =
    machine.readBinary?.(machine, data, environment) ?? "binary chunks are not allowed here";
  const shownName = name === data ? "binary string" : name.replace(/^[@=]/, "");
  return typeof loaded === "string" ? `${shownName}: bad binary format (${loaded})` : loaded;
}

/** The core of `load`, `loadfile` and `require`. Gives the function, or an error message. */
export function* loadChunk(
  call: NativeCall,
  source: string,
  name: string,
  mode: string,
  environment: Value,
): Pausable<Closure | string> {
  const { machine } = call;
  const kind = isBinary(source) ? "binary" : "text";
  if (!mode.includes(kind[0])) return `attempt to load a ${kind} chunk (mode is '${mode}')`;
  if (machine.room < PARSER_ROOM) {
    suspend(machine, "unwind");
    yield;
  }
  let [reservedBytes, paidTokens] = [source.length * BYTES_PER_SOURCE_BYTE, 0];
  call.reserve(reservedBytes);
  pay(Price.chunk + Price.piece * source.length);
  const onGrowth = (bytes: number, tokens: number) => {
    // The count starts over when the parser reads the source again to find a hint for an error.
    pay(Price.step * (tokens < paidTokens ? tokens : tokens - paidTokens));
    if (bytes > reservedBytes) call.reserve(bytes - reservedBytes);
    [reservedBytes, paidTokens] = [Math.max(bytes, reservedBytes), tokens];
  };
  try {
    if (kind === "text")
      return instantiate(compile(machine, source, name, { onGrowth }), environment);
    return undump(machine, source, name, environment);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    pay(Price.chunk);
    return detached(error.describe(shortNameOf(machine, name)));
  }
}

/** The globals of a chunk that the running thread loads. */
export function threadGlobals({ thread, realm }: Machine): Table {
  return thread.globals ?? realm.globals;
}

export function orMessage(loaded: Closure | string): Results {
  return typeof loaded === "string" ? [undefined, loaded] : loaded;
}

export function* readPieces(call: NativeCall, reader: Value): Pausable<string | { error: Value }> {
  const { nativeSite, dialect } = call.machine;
  const pieces = call.keep<string[]>([]);
  for (let length = 0; ;) {
    let outcome = new Guard(call, nativeSite, AS_STATUS).watch(
      callUnyielding(call, nativeSite, reader, []),
    );
    if (outcome === SUSPEND) outcome = yield;
    const [succeeded, result] = listOf(outcome);
    if (!succeeded) return { error: result };
    const piece = isNumber(result) ? dialect.formatNumber(result) : result;
    if (piece === undefined || piece === "") {
      call.reserve(length);
      return pieces.join("");
    }
    if (typeof piece !== "string")
      return { error: `${positionOf(call.site)}reader function must return a string` };
    pieces.push(piece);
    length += piece.length;
    call.reserve(ELEMENT_BYTES);
  }
}

export const load = pausable(function* (call) {
  const isText = typeof call.arg(1) === "string" || isNumber(call.arg(1));
  const mode = call.name(3, "bt");
  const name = call.name(2, isText ? call.string(1) : "=(load)");
  const source = isText ? call.string(1) : yield* readPieces(call, call.function(1));
  if (typeof source !== "string") return [undefined, source.error];
  const environment = call.args.length >= 4 ? call.arg(4) : call.machine.realm.globals;
  return orMessage(yield* loadChunk(call, source, name, mode, environment));
});
