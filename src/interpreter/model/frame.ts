/**
 * A frame is one call of a Lua function: a plain array of a short header and then the slots of its
 * variables. Each frame points to its caller, so the chain is the Lua stack, and it outlives the
 * JavaScript stack when that is unwound. The casts here hold because a header is written only once.
 */
import { FRAME_BYTES } from "../../runtime/allocation.js";
import { pay, Price } from "../../runtime/prices.js";
import { running, type Versioned } from "../../runtime/running.js";
import type { Value } from "../../runtime/values.js";
import type { NativeCall } from "../calling/native-call.js";
import type { Closure } from "./closure.js";
import type { Site } from "./site.js";

/** Typed as values, which is what most slots hold. The others have their own accessors below. */
export type Frame = Value[] & { readonly isFrame: unique symbol };

/** A running function of either kind. */
export type Activation = Frame | NativeCall;

export const FIRST_SLOT = 4;

/** Where a captured variable lives. */
export class Cell<Content = Value> implements Versioned {
  owner = running.owner;

  constructor(public value: Content) {}

  /** For code that may belong to another realm than the cell does. */
  set(value: Content): void {
    if (this.owner !== running.owner) running.supervisor.claim(this, value === undefined);
    this.value = value;
  }

  fork(): Cell<Content> {
    return new Cell(this.value);
  }

  swapWith(other: Cell<Content>): void {
    [this.value, other.value] = [other.value, this.value];
    [this.owner, other.owner] = [other.owner, this.owner];
  }
}

export function isFrame(activation: Activation): activation is Frame {
  return Array.isArray(activation);
}

export function closureOf(frame: Frame): Closure {
  return frame[0] as Closure;
}

export function callerOfFrame(frame: Frame): Activation | undefined {
  return frame[1] as Activation | undefined;
}

/** Where in its caller the frame was called. */
export function siteOfFrame(frame: Frame): Site {
  return frame[2] as unknown as Site;
}

export function depthOfFrame(frame: Frame): number {
  return frame[3] as number;
}

/** Ignores the array's length, which differs between the tree-walker and the JIT. A slot is 8 bytes. */
export function bytesOf(frame: Frame): number {
  return FRAME_BYTES + 8 * (closureOf(frame).code.frameSize + DIRECT_ARGUMENTS);
}

export function callerOf(activation: Activation): Activation | undefined {
  return isFrame(activation) ? callerOfFrame(activation) : activation.caller;
}

export function siteOf(activation: Activation): Site {
  return isFrame(activation) ? siteOfFrame(activation) : activation.site;
}

export function depthOf(activation: Activation | undefined): number {
  if (activation === undefined) return 0;
  return isFrame(activation) ? depthOfFrame(activation) : activation.depth;
}

/** For the slot of a captured variable. */
export function cellAt(frame: Frame, slot: number): Cell {
  return frame[slot] as unknown as Cell;
}

/** For the slot that holds a function's `...`. */
export function varargsAt(frame: Frame, slot: number): Value[] {
  return frame[slot] as unknown as Value[];
}

export function store(frame: Frame, slot: number, content: Cell | Value[]): void {
  (frame as unknown[])[slot] = content;
}

/** Up to this many arguments are passed without a list. */
export const DIRECT_ARGUMENTS = 4;

/**
 * Surplus arguments land in the slots of locals, and the other slots start as `false`. That is
 * harmless, since a declaration always writes its slot. V8 allocates an array literal in line,
 * several times faster than an array of computed size, so frames come in a few fixed sizes. The
 * constant `false` in a literal needs no code.
 */
// prettier-ignore
export function newFrame(
  size: number, closure: Closure, caller: Activation | undefined, site: Site, depth: number,
  a: Value, b: Value, c: Value, d: Value,
): Frame {
  let frame: unknown[];
  if (size <= 8) frame = [closure, caller, site, depth, a, b, c, d];
  else if (size <= 14) frame = [closure, caller, site, depth, a, b, c, d, false, false, false, false, false, false];
  else frame = largeFrame(size, closure, caller, site, depth, a, b, c, d);
  return frame as Frame;
}

// prettier-ignore
function largeFrame(
  size: number, closure: Closure, caller: Activation | undefined, site: Site, depth: number,
  a: Value, b: Value, c: Value, d: Value,
): unknown[] {
  if (size > 28) return widen([closure, caller, site, depth, a, b, c, d], size);
  if (size <= 20) {
    return [
      closure, caller, site, depth, a, b, c, d,
      false, false, false, false, false, false, false, false, false, false, false, false,
    ];
  }
  return [
    closure, caller, site, depth, a, b, c, d,
    false, false, false, false, false, false, false, false, false, false,
    false, false, false, false, false, false, false, false, false, false,
  ];
}

/** Templates by size, shared by all machines. */
const blankFrames: unknown[][] = [];

function widen(start: unknown[], size: number): unknown[] {
  pay(Price.copy * size);
  const frame = (blankFrames[size] ??= Array.from({ length: size }, () => undefined)).slice();
  for (let slot = 0; slot < start.length; slot++) frame[slot] = start[slot];
  return frame;
}
