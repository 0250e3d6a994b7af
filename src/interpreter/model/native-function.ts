import { CLOSURE_BYTES } from "../../runtime/allocation.js";
import { FunctionValue, type Results, type Tracer, type Value } from "../../runtime/values.js";
import type { NativeCall } from "../calling/native-call.js";
import type { Outcome } from "../control/suspension.js";
import type { Machine } from "../machine.js";

/** Returns its results (`undefined` is one nil, `NO_VALUES` is none), or throws a `Fault`. */
export type NativeBody = (call: NativeCall) => Outcome;

/**
 * A fast path that skips making a `NativeCall`. It handles the usual arguments, never fails or calls
 * back, and declines anything else by returning `undefined` before it has had any effect. So a nil
 * result must be in a list. `count` says how many of the arguments `a` to `d` there are.
 */
// prettier-ignore
export type QuickBody = (a: Value, b: Value, c: Value, count: number, machine: Machine, d: Value) => Results;

/** A function written in TypeScript. Without `held`, machines may share it. */
export class NativeFunction extends FunctionValue {
  /**
   * @param held what `body` closes over, for the collector: a value, a `Traceable`, or a list
   * @param origin what a library has made it from, so that a snapshot can make it again
   */
  constructor(
    readonly body: NativeBody,
    readonly held: unknown = undefined,
    readonly quick: QuickBody | undefined = undefined,
    readonly origin: object | undefined = undefined,
  ) {
    super();
  }

  trace(tracer: Tracer): void {
    tracer.count(CLOSURE_BYTES);
    tracer.visit(this.held);
  }
}

/** Only native functions have `body`. Reading it is much faster than a failing `instanceof`. */
export function isNative(value: Value): value is NativeFunction {
  return typeof value === "object" && (value as NativeFunction).body !== undefined;
}

export function withQuickPath(quick: QuickBody, body: NativeBody): NativeFunction {
  return new NativeFunction(body, undefined, quick);
}
