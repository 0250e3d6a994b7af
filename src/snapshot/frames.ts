/** One call of a Lua function that is waiting for another: from its frame and continuations, and back. */
import { pause, pauseThen } from "../interpreter/control/suspension.js";
import type { Continuation, Resumable, Signal } from "../interpreter/control/suspension.js";
import type { Thread } from "../interpreter/control/thread.js";
import { Closure } from "../interpreter/model/closure.js";
import { Cell, closureOf, newFrame, store, varargsAt } from "../interpreter/model/frame.js";
import type { Activation, Frame } from "../interpreter/model/frame.js";
import type { Site } from "../interpreter/model/site.js";
import { CLOSING, ClosingScope } from "../interpreter/nodes/closing-scope.js";
import { Equal } from "../interpreter/nodes/comparison.js";
import { GenericFor } from "../interpreter/nodes/generic-for.js";
import { Loop } from "../interpreter/nodes/loops.js";
import { Operation } from "../interpreter/nodes/node.js";
import { NumericFor, type Remainder } from "../interpreter/nodes/numeric-for.js";
import { lengthFrom } from "../interpreter/operations/operations.js";
import type { Span } from "../parser/ast.js";
import { CONTINUATION_BYTES } from "../runtime/allocation.js";
import { first, isTruthy, type Results, type Value } from "../runtime/values.js";
import { keyOf, localsAt, positionOfLocal } from "./code-map.js";
import type { CodeMaps, Source, WaitingNode, WaitingPlace } from "./code-map.js";
import type { Decoder } from "./decoder.js";
import type { Encoder } from "./encoder.js";
import {
  exitOf,
  Kind,
  noteCounting,
  noteExit,
  noteIterating,
  Pending,
  remainderOf,
  restoreIterating,
} from "./pending.js";
import { cannotRestore } from "./problems.js";

export interface SavedFrame {
  closure: Closure;
  span: Pick<Span, "start" | "end">;
  purpose: string;
  /** For `for iterator`, whether `__iter` is running. For `le`, whether `__lt` is. */
  isVariant: boolean;
  varargs: Value[];
  /** By the position of the declaration. */
  locals: Map<number, Cell | Value>;
  pending: Pending;
}

/** The operations that have something left to do with the result of their metamethod. */
const UNFINISHED = new Set(["newindex", "eq", "lt", "le", "len"]);

/** The continuations of a thread, innermost first, and its variables that are still to close. */
export interface Remains {
  next: Continuation | undefined;
  toClose: Value[];
}

/** Undefined unless the next continuation belongs to no frame. */
export function takeLoose(remains: Remains): Continuation | undefined {
  const { next } = remains;
  if (next === undefined || next.frame !== undefined) return undefined;
  remains.next = next.next;
  return next;
}

const holdsState = (node: object) =>
  node instanceof Operation || node instanceof Loop || node instanceof ClosingScope;

/** Takes the frame's part of `remains`. Undefined if that is not what the place calls for. */
export function describeFrame(
  frame: Frame,
  site: Site,
  remains: Remains,
  maps: CodeMaps,
): SavedFrame | undefined {
  const closure = closureOf(frame);
  const { purpose } = site;
  const { span } = site.syntax ?? closure.prototype.syntax;
  const locals = new Map(
    localsAt(site).map((local) => [positionOfLocal(local), frame[local.slot]]),
  );
  const place = maps.of(closure).placeAt(keyOf(purpose, span), (position) => locals.has(position));
  const finisher = UNFINISHED.has(purpose) ? takeLoose(remains) : undefined;
  if (place === undefined || UNFINISHED.has(purpose) !== (finisher !== undefined)) return undefined;

  // The others hold nothing, and may be those of the JIT or of watched code.
  const continuations: Continuation[] = [];
  for (; remains.next?.frame === frame; remains.next = remains.next.next)
    if (holdsState(remains.next.node)) continuations.push(remains.next);
  continuations.reverse();

  const pending = new Pending();
  let isVariant =
    purpose === "le" && finisher!.node.resume(frame, true, 0, undefined as never) === false;
  if (!(place.owner instanceof Operation)) {
    const own = continuations.pop();
    if (own?.node.constructor !== place.owner.constructor) return undefined;
    isVariant = own.held === "__iter";
    if (place.owner instanceof GenericFor) noteIterating(pending, place.owner, frame, own.held, 0);
    else noteExit(pending, place, own.held as Signal);
  }
  for (const source of place.temporaries) noteOperand(pending, source, frame[source.slot]);
  for (const waiter of place.waiters.filter(({ node }) => holdsState(node)).reverse()) {
    const { node } = waiter;
    // A scope with nothing to close has no continuation.
    if (node instanceof ClosingScope && !isSameScope(continuations.at(-1), node)) continue;
    const continuation = continuations.pop();
    if (continuation?.node.constructor !== node.constructor) return undefined;
    if (!noteWaiter(pending, waiter, continuation, remains)) return undefined;
  }
  if (continuations.length > 0) return undefined;
  const { varargSlot } = closure.code;
  const varargs = varargSlot < 0 ? [] : varargsAt(frame, varargSlot);
  return { closure, span, purpose, isVariant, varargs, locals, pending };
}

function isSameScope(continuation: Continuation | undefined, scope: ClosingScope): boolean {
  return (
    continuation?.node instanceof ClosingScope &&
    continuation.node.opening.syntax === scope.opening.syntax
  );
}

function noteOperand(pending: Pending, { span, result }: Source, value: Value): void {
  if (span)
    (pending.find(Kind.operand, span) ?? pending.set(Kind.operand, span, []))[result] = value;
}

function noteWaiter(
  pending: Pending,
  { node, operands }: WaitingNode,
  { frame, stage, held }: Continuation,
  remains: Remains,
): boolean {
  if (node instanceof NumericFor) noteCounting(pending, node, held as Remainder);
  else if (node instanceof GenericFor) noteIterating(pending, node, frame!, held, stage);
  else if (node instanceof ClosingScope)
    pending.set(Kind.open, node.opening.syntax!.span, [remains.toClose.pop()]);
  if (!(node instanceof Operation)) return true;
  const values = held as Value[];
  operands.forEach((source, index) => noteOperand(pending, source, values[index]));
  return values.length === operands.length;
}

export function writeFrame(
  out: Encoder,
  { closure, span, purpose, isVariant, varargs, locals, pending }: SavedFrame,
): void {
  out.value(closure);
  out.span(span);
  out.string(purpose);
  out.flag(isVariant);
  out.values(varargs);
  out.list([...locals], ([position, content]) => {
    out.count(position);
    if (content instanceof Cell) out.object(content);
    else out.value(content);
  });
  pending.write(out);
}

export function readFrame(input: Decoder): SavedFrame {
  return {
    closure: input.instance(Closure),
    span: { start: input.count(), end: input.count() },
    purpose: input.string(),
    isVariant: input.flag(),
    varargs: input.values(),
    locals: new Map(input.list(() => [input.count(), input.cellOrValue()] as const)),
    pending: Pending.read(input),
  };
}

/** Where a call goes on the stack that is being rebuilt. */
export interface Arrival {
  thread: Thread;
  caller: Activation | undefined;
  site: Site;
  depth: number;
  /** Each adds a continuation. They are run backwards, since the innermost must come first. */
  pauses: (() => unknown)[];
}

/** Gives the frame, and the site at which it is waiting. */
export function rebuildFrame(
  input: Decoder,
  saved: SavedFrame,
  arrival: Arrival,
  maps: CodeMaps,
): [Frame, Site] {
  const { closure, locals, pending } = saved;
  const { caller, site, depth, thread, pauses } = arrival;
  const place = maps
    .of(closure)
    .placeAt(keyOf(saved.purpose, saved.span), (position) => locals.has(position));
  if (place === undefined)
    throw cannotRestore("a coroutine is suspended in a function whose source has changed");
  const { frameSize, varargSlot } = closure.code;
  const _ = undefined;
  input.reserve(8 * frameSize + CONTINUATION_BYTES * place.waiters.length);
  const frame = newFrame(frameSize, closure, caller, site, depth, _, _, _, _);
  if (varargSlot >= 0) store(frame, varargSlot, saved.varargs);
  for (const local of place.locals) {
    const content = locals.get(positionOfLocal(local));
    if (local.variable!.captured)
      store(frame, local.slot, content instanceof Cell ? content : new Cell(content));
    else frame[local.slot] = content instanceof Cell ? content.value : content;
  }
  const valueOf = ({ operand, span, result }: Source) =>
    (span ? pending.get(Kind.operand, span)[result] : operand.read(frame)) as Value;
  for (const source of place.temporaries) frame[source.slot] = valueOf(source);

  const wait = (node: object, stage: number, held: unknown) =>
    pauses.push(() => pause(node as Resumable<unknown>, frame, stage, held));
  for (const { node, stage, operands } of place.waiters) {
    input.reserve(8 * operands.length);
    if (node instanceof NumericFor) {
      wait(node, 0, remainderOf(pending, node, frame));
    } else if (node instanceof GenericFor) {
      const cursor = restoreIterating(pending, node, frame);
      wait(node, cursor ?? 0, cursor === undefined ? "body" : "walk");
    } else if (node instanceof ClosingScope) {
      const open = pending.find(Kind.open, node.opening.syntax!.span);
      if (node.opening.syntax!.kind === "GenericFor") frame[node.slot] = open?.[0];
      if (open) (thread.toClose ??= []).push(open[0]);
      if (open) wait(node, stage, undefined);
    } else {
      wait(node, stage, node instanceof Operation ? operands.map(valueOf) : undefined);
    }
  }

  const { owner } = place;
  if (owner instanceof GenericFor) {
    restoreIterating(pending, owner, frame);
    wait(owner, 0, saved.isVariant ? "__iter" : "iterator");
  } else if (owner instanceof ClosingScope) {
    wait(owner, CLOSING, exitOf(pending, place));
  } else if (UNFINISHED.has(saved.purpose)) {
    pauses.push(() => pauseThen(site.machine, finisherOf(place, frame, saved.isVariant)));
  }
  return [frame, place.site];
}

/** What an operation does with the results of its metamethod. */
function finisherOf(
  { site, owner }: WaitingPlace,
  frame: Frame,
  isVariant: boolean,
): (results: Results) => Signal {
  if (site.purpose === "newindex") return () => undefined;
  if (site.purpose === "len") return (results) => lengthFrom(frame, site, first(results));
  const isNegated = owner instanceof Equal ? !owner.expected : isVariant;
  return (results) => isTruthy(first(results)) !== isNegated;
}
