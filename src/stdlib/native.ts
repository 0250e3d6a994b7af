/**
 * What a library function needs from the interpreter. To keep to the limits, a function must call:
 *
 * - `pay(Price.element * count)` for work that grows with its input;
 * - `call.pace(price)` in place of `pay`, in a loop that may run long;
 * - `call.reserve(bytes)` before it makes something large.
 */
export { continueWith, pausable, runPausable } from "../interpreter/calling/callbacks.js";
export type { Pausable } from "../interpreter/calling/callbacks.js";
export type { NativeCall } from "../interpreter/calling/native-call.js";
export { SUSPEND, type Outcome, type Suspend } from "../interpreter/control/suspension.js";
export type { Machine } from "../interpreter/machine.js";
export { NativeFunction, withQuickPath } from "../interpreter/model/native-function.js";
export type { NativeBody } from "../interpreter/model/native-function.js";
export { Fault } from "../runtime/fault.js";
export { pay, Price } from "../runtime/prices.js";
