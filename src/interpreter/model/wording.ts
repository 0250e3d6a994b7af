/** The run-time messages that differ between dialects. */
import type { Fault } from "../../runtime/fault.js";
import type { Value } from "../../runtime/values.js";
import type { NativeCall } from "../calling/native-call.js";
import type { Event } from "./events.js";
import type { Site } from "./site.js";
import type { Level } from "./stack.js";

export interface Wording {
  /** @param isOperand false if `object` was reached through `__index` or `__newindex` */
  badIndex(site: Site, object: Value, key: Value, isOperand: boolean): string;
  badCall(site: Site, callee: Value, firstArgument: Value): string;
  badIteration(site: Site, value: Value): string;
  badArithmetic(site: Site, event: Event, a: Value, b: Value): string;
  badBitwise(site: Site, a: Value, b: Value): string;
  badConcatenation(site: Site, a: Value, b: Value): string;
  badComparison(operator: "<" | "<=", a: Value, b: Value): string;
  badLength(site: Site, value: Value): string;
  badLoopBound(role: string, value: Value): string;
  badArgument(call: NativeCall, position: number, reason: string): string;
  badArgumentType(call: NativeCall, position: number, expected: string): string;
  missingArgument(call: NativeCall, position: number): Fault;
  /** For a position in `utf8`. `what` is empty, or ends in a space. */
  outOfBounds(what: string): string;
  /** For `string.char`. */
  badByte: string;
  cannotResume(status: string): string;
  cannotClose(status: string): string;
  yieldAcrossBoundary: string;
  /** What a caught error of `nil` turns into. */
  nilError?: string;
  /** Whether the CLI prints nothing for a `nil` error, which scripts raise in order to exit. */
  hidesNilError?: boolean;
  /** Whether an operator's error is on the line where its last operand ends. */
  blamesLastOperand?: boolean;
  /** For stripped code, in place of -1. */
  unknownLine?: string;
  /** Whether a traceback takes a function's name from its caller before it asks the modules. */
  prefersCallersName?: boolean;
  /** Translates a message that was raised in Lua 5.4's wording. */
  rephrase?(message: string): string;
  /** Overrides how a chunk's name is shown. */
  shortName?(name: string, isForSyntaxError: boolean): string;
  traceback?(levels: Level[]): string;
}
