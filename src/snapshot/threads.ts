/** The content of a coroutine, in each of its states. */
import { walk, type SyntaxNode } from "../check/walk.js";
import { assignBody } from "../interpreter/calling/coroutines.js";
import { NativeCall } from "../interpreter/calling/native-call.js";
import type { Thread } from "../interpreter/control/thread.js";
import { Closure, type Chunk } from "../interpreter/model/closure.js";
import { EVENTS } from "../interpreter/model/events.js";
import { Failure } from "../interpreter/model/failure.js";
import { isFrame, newFrame, store, type Activation } from "../interpreter/model/frame.js";
import type { NativeFunction } from "../interpreter/model/native-function.js";
import { Site, type Purpose } from "../interpreter/model/site.js";
import { functionOf, levelsFrom } from "../interpreter/model/stack.js";
import { FRAME_BYTES, THREAD_BYTES } from "../runtime/allocation.js";
import { FunctionValue, type Value } from "../runtime/values.js";
import { readArrival, readCalls, writeArrival, writeCalls } from "./calls.js";
import { CodeMaps, keyOf } from "./code-map.js";
import type { Decoder } from "./decoder.js";
import type { Encoder } from "./encoder.js";
import type { LibraryNames } from "./library.js";
import { expect, Unsaveable } from "./problems.js";

/** The numbers are a part of the stored format. */
const [NEW, ENDED, SUSPENDED, FAILED] = [0, 1, 2, 3];

const PURPOSES = new Set([...Object.keys(EVENTS), "for iterator", "hook", "position"]);

export class Threads {
  private readonly maps = new CodeMaps();
  private readonly syntaxByChunk = new Map<Chunk, Map<string, SyntaxNode>>();

  constructor(private readonly library: LibraryNames) {}

  write(out: Encoder, thread: Thread): void {
    const { status, failure, top, continuation } = thread;
    if (status !== "dead" && (status !== "suspended" || thread.isMain))
      throw new Unsaveable(thread, "a coroutine that belongs to a call from the host");
    if (status !== "dead" && thread.hook)
      throw new Unsaveable(thread, "a coroutine that has a debug hook");
    out.value(thread.globals);
    const state = status === "dead" ? (failure ? FAILED : ENDED) : top ? SUSPENDED : NEW;
    out.byte(state);
    if (state === NEW) out.value(continuation!.held as Value);
    else if (state === SUSPENDED) writeCalls(out, thread, this.library, this.maps);
    else if (failure) writeFailure(out, thread, failure);
  }

  read(input: Decoder, thread: Thread): void {
    input.reserve(THREAD_BYTES / 2);
    thread.globals = input.optionalTable();
    const state = input.byte();
    expect(
      state === ENDED || state === FAILED || (state < FAILED && !thread.isMain),
      "the state of a coroutine",
    );
    if (state === NEW) assignBody(input.machine, thread, input.instance(FunctionValue));
    else if (state === SUSPENDED) readCalls(input, thread, this.library, this.maps);
    else thread.status = "dead";
    if (state === FAILED) this.readFailure(input, thread);
  }

  /** The stack is only for a traceback, so its frames have no variables. */
  private readFailure(input: Decoder, thread: Thread): void {
    const { machine } = input;
    const error = input.value();
    thread.toClose = input.values();
    const levels = input.list(() => {
      const [callee, arrive] = [input.instance(FunctionValue), readArrival(input)];
      input.reserve(FRAME_BYTES);
      return {
        callee,
        arrive,
        site: callee instanceof Closure ? this.readSite(input, callee) : machine.nativeSite,
      };
    });
    let [top, topSite]: [Activation | undefined, Site] = [undefined, machine.nativeSite];
    input.afterwards.push(() => {
      levels.forEach(({ callee, arrive, site }, index) => {
        const from = arrive(topSite);
        top =
          callee instanceof Closure
            ? emptyFrame(input, callee, top, from, index + 1)
            : new NativeCall(callee as NativeFunction, top, from, index + 1, []);
        topSite = site;
      });
      thread.failure = new Failure(error, top, topSite);
      thread.standAt(top, topSite);
    });
  }

  private readSite(input: Decoder, { prototype }: Closure): Site {
    const { chunk } = prototype;
    const [purpose, offset] = [input.string(), input.count(chunk.lines.text.length)];
    const key = keyOf("", { start: input.count(), end: input.count() });
    expect(PURPOSES.has(purpose), "an operation");
    if (!this.syntaxByChunk.has(chunk)) {
      // Of a statement and a call with the same span, the call comes later.
      const nodes = new Map<string, SyntaxNode>();
      walk(
        chunk.syntax,
        (node) => void (isSiteSyntax(node) && nodes.set(keyOf("", node.span), node)),
      );
      this.syntaxByChunk.set(chunk, nodes);
    }
    const syntax = this.syntaxByChunk.get(chunk)!.get(key) as Site["syntax"];
    return new Site(input.machine, purpose as Purpose, prototype, syntax, offset);
  }
}

const isSiteSyntax = ({ kind }: { kind: string }) =>
  kind !== "Chunk" && kind !== "Identifier" && kind !== "Binding";

function emptyFrame(
  input: Decoder,
  callee: Closure,
  caller: Activation | undefined,
  site: Site,
  depth: number,
): Activation {
  const { frameSize, varargSlot } = callee.code;
  const _ = undefined;
  input.reserve(8 * frameSize);
  const frame = newFrame(frameSize, callee, caller, site, depth, _, _, _, _);
  if (varargSlot >= 0) store(frame, varargSlot, []);
  return frame;
}

function writeFailure(out: Encoder, thread: Thread, failure: Failure): void {
  out.value(failure.value);
  out.values(thread.toClose ?? []);
  out.list([...levelsFrom(thread.top, thread.topSite)].reverse(), ({ activation, site }) => {
    out.value(functionOf(activation));
    writeArrival(out, activation);
    if (!isFrame(activation)) return;
    out.string(site.purpose);
    out.count(site.offset);
    out.span(site.syntax?.span ?? { start: 0, end: 0 });
  });
}
