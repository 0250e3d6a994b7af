/** The stack of a suspended coroutine: Lua functions, and the few library functions that can wait in it. */
import { NativeCall } from "../interpreter/calling/native-call.js";
import { AS_STATUS, Guard } from "../interpreter/calling/protection.js";
import { pauseThen, SUSPEND } from "../interpreter/control/suspension.js";
import type { Thread } from "../interpreter/control/thread.js";
import { Failure } from "../interpreter/model/failure.js";
import { isFrame, siteOf, type Activation } from "../interpreter/model/frame.js";
import { nameOfCallee } from "../interpreter/model/names.js";
import type { Site } from "../interpreter/model/site.js";
import { levelsFrom } from "../interpreter/model/stack.js";
import { FRAME_BYTES } from "../runtime/allocation.js";
import * as int64 from "../runtime/long.js";
import { toInteger } from "../runtime/numbers.js";
import { toText } from "../runtime/strings.js";
import { first, isNumber, type LuaNumber, type Results, type Value } from "../runtime/values.js";
import { loopFrom } from "../stdlib/base.js";
import type { CodeMaps } from "./code-map.js";
import type { Decoder } from "./decoder.js";
import type { Encoder } from "./encoder.js";
import { describeFrame, readFrame, rebuildFrame, takeLoose, writeFrame } from "./frames.js";
import type { Arrival, Remains } from "./frames.js";
import type { LibraryNames } from "./library.js";
import { cannotRestore, expect, Unsaveable } from "./problems.js";

/** By their numbers in the format. The first stands for a Lua function. */
const CALLEES = ["", "coroutine.yield", "pcall", "xpcall", "pairs", "(iterator).ipairs"];
const [LUA, YIELD, PCALL, XPCALL, PAIRS, IPAIRS] = CALLEES.keys();

/** More than any dialect counts. */
const MAX_TAIL_CALLS = 10_000;

export function writeArrival(out: Encoder, activation: Activation): void {
  const { tailCalls, extraArguments } = siteOf(activation);
  out.count(tailCalls);
  out.count(extraArguments);
}

/** Gives what turns the caller's site into the one that the call has. */
export function readArrival(input: Decoder): (site: Site) => Site {
  const [tailCalls, links] = [input.count(MAX_TAIL_CALLS), input.count(2 ** 20)];
  return (site) => {
    site = site.through(links);
    for (let count = 0; count < tailCalls && site.asTail() !== site; count++) site = site.asTail();
    return site;
  };
}

/** Gives what writes the rest of the call. Undefined if it is not waiting as such a call does. */
function describeNative(
  call: NativeCall,
  kind: number,
  remains: Remains,
): ((out: Encoder) => void) | undefined {
  if (kind === YIELD) return () => {};
  const continuation = takeLoose(remains);
  if (continuation === undefined) return undefined;
  if (kind === PAIRS) return () => {};
  if (kind === IPAIRS)
    return (out) => out.value(call.dialect.integer(int64.add(call.exactInteger(2), 1)));
  const guard = continuation.held;
  if (!(guard instanceof Guard)) return undefined;
  const { handler, failure, openVariables } = guard;
  const toClose = remains.toClose.splice(openVariables);
  return (out) => {
    if (kind === XPCALL) out.value(handler);
    out.flag(failure !== undefined);
    if (failure === undefined) return;
    out.value(failure.value);
    out.values(toClose);
  };
}

export function writeCalls(
  out: Encoder,
  thread: Thread,
  library: LibraryNames,
  maps: CodeMaps,
): void {
  const remains: Remains = { next: thread.continuation, toClose: [...(thread.toClose ?? [])] };
  const unknown = () =>
    new Unsaveable(thread, "a coroutine that is suspended in a way that snapshots do not know");
  const levels = [...levelsFrom(thread.top, thread.topSite)];
  // Checked first, since such a function's continuations would not be understood.
  const kinds = levels.map(({ activation }) => {
    if (isFrame(activation)) return LUA;
    const name =
      library.nameOf(activation.callee) ??
      nameOfCallee(activation.site)?.name ??
      "a library function";
    if (CALLEES.includes(name) && library.functions.get(name) === activation.callee)
      return CALLEES.indexOf(name);
    throw new Unsaveable(thread, `a coroutine that is suspended inside ${toText(name)}`);
  });
  const writers = levels.map(({ activation, site }, index) => {
    const frame = isFrame(activation) ? describeFrame(activation, site, remains, maps) : undefined;
    const writeRest = isFrame(activation)
      ? frame && (() => writeFrame(out, frame))
      : describeNative(activation, kinds[index], remains);
    if (writeRest === undefined) throw unknown();
    return () => {
      out.byte(kinds[index]);
      writeArrival(out, activation);
      writeRest(out);
    };
  });
  if (remains.next !== undefined || remains.toClose.length > 0) throw unknown();
  out.list(writers.reverse(), (write) => write());
}

/** Puts a call on the stack, and gives it with the site at which it is waiting. */
type Rebuild = (arrival: Arrival) => [Activation, Site];

function readGuard(input: Decoder, kind: number): (call: NativeCall, arrival: Arrival) => void {
  const handler = kind === XPCALL ? input.value() : undefined;
  const closing = input.flag() ? { error: input.value(), toClose: input.values() } : undefined;
  return (call, { thread, pauses }) => {
    const { nativeSite } = input.machine;
    const guard = new Guard(call, nativeSite, AS_STATUS, handler);
    if (closing === undefined) return void pauses.push(() => guard.watch(SUSPEND));
    guard.failure = new Failure(closing.error, call, nativeSite);
    thread.guards--;
    for (const value of closing.toClose) (thread.toClose ??= []).push(value);
    pauses.push(() => guard.awaitClosing());
  };
}

function readNative(input: Decoder, kind: number, library: LibraryNames): Rebuild {
  const { machine } = input;
  const callee = library.functions.get(CALLEES[kind]);
  if (callee === undefined) throw cannotRestore(`the instance was given no '${CALLEES[kind]}'`);
  const guard = kind === PCALL || kind === XPCALL ? readGuard(input, kind) : undefined;
  const index = kind === IPAIRS ? input.value() : undefined;
  expect(
    kind !== IPAIRS || (isNumber(index) && toInteger(index) !== undefined),
    "the index of ipairs",
  );
  const finishPairs = (results: Results) => loopFrom(machine.dialect, results);
  const finishIpairs = (results: Results) =>
    first(results) === undefined ? undefined : [index, first(results)];
  return (arrival) => {
    const { caller, site, depth, pauses } = arrival;
    const args: Value[] =
      kind === IPAIRS ? [undefined, machine.dialect.operators.sub(index as LuaNumber, 1)] : [];
    const call = new NativeCall(callee, caller, site, depth, args);
    input.reserve(FRAME_BYTES);
    guard?.(call, arrival);
    if (kind === PAIRS || kind === IPAIRS)
      pauses.push(() => pauseThen(machine, kind === PAIRS ? finishPairs : finishIpairs));
    return [call, machine.nativeSite];
  };
}

export function readCalls(
  input: Decoder,
  thread: Thread,
  library: LibraryNames,
  maps: CodeMaps,
): void {
  const calls = input.list(() => {
    const kind = input.byte();
    expect(kind < CALLEES.length, "a kind of call");
    const arrive = readArrival(input);
    const frame = kind === LUA ? readFrame(input) : undefined;
    const rebuild: Rebuild = frame
      ? (arrival) => rebuildFrame(input, frame, arrival, maps)
      : readNative(input, kind, library);
    return { kind, arrive, rebuild };
  });
  expect(
    calls.length > 0 && calls.findIndex(({ kind }) => kind === YIELD) === calls.length - 1,
    "a coroutine must end in a yield",
  );
  // A function's nodes depend on how many closures it has, and an operand may read a cell.
  input.afterwards.push(() => {
    const { machine } = input;
    const pauses: Arrival["pauses"] = [];
    let [caller, site]: [Activation | undefined, Site] = [undefined, machine.nativeSite];
    machine.thread = thread;
    calls.forEach(({ arrive, rebuild }, index) => {
      [caller, site] = rebuild({ thread, caller, site: arrive(site), depth: index + 1, pauses });
    });
    for (const addContinuation of pauses.reverse()) addContinuation();
    machine.unwinding.moveTo(thread);
    thread.standAt(caller, site);
  });
}
