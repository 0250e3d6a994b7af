/** Giving a host function the arguments of a call from Lua, checked if it has declared them. */
import type { NativeCall } from "../interpreter/calling/native-call.js";
import { LONG_STRING } from "../runtime/allocation.js";
import { Fault } from "../runtime/fault.js";
import { toDouble, toInteger } from "../runtime/numbers.js";
import { pay, Price } from "../runtime/prices.js";
import { fromText, isAscii, toTextOrBytes } from "../runtime/strings.js";
import { blankList, className, typeName, without } from "../runtime/values.js";
import type { LuaNumber, Value } from "../runtime/values.js";
import { JSON_NULL } from "../stdlib/json/null.js";
import type { Boundary } from "./boundary.js";
import { declaredOf } from "./declarations.js";
import type { DeclaredType, HostFunction, Signature } from "./declarations.js";
import { HostValue } from "./keeping.js";
import { isPromise } from "./kinds.js";
import { judge, type Judgement } from "./schemas.js";
import { sizeAsTree } from "./tree-size.js";

/** More arguments could overflow the JavaScript stack. */
export const MAX_HOST_ARGUMENTS = 60_000;

/**
 * No limit can interrupt a validator, which goes through a shared table each time that it meets it. So the
 * value is first measured that way, with each member counted as the size of a complaint about it.
 */
const SCHEMA_MEMBER_BYTES = 96;
const MAX_SCHEMA_BYTES = 2 ** 30;
/** Validators recurse. */
const MAX_SCHEMA_DEPTH = 200;

/** Calls a host function with the arguments from `start` on. */
export function applyTo(
  boundary: Boundary,
  callee: HostFunction,
  receiver: unknown,
  call: NativeCall,
  start: number,
  signature?: Signature,
): unknown {
  const declared = declaredOf(callee);
  signature ??= declared?.signature;
  if (signature === undefined) return applyUnchecked(boundary, callee, receiver, call.args, start);
  return applyChecked(boundary, declared?.body ?? callee, receiver, call, start, signature);
}

/** Short calls allocate no list. */
export function applyUnchecked(
  boundary: Boundary,
  callee: HostFunction,
  receiver: unknown,
  args: Value[],
  start: number,
): unknown {
  const count = args.length - start;
  if (count === 0) return callee.call(receiver);
  if (count === 1) return callee.call(receiver, boundary.toHost(args[start]));
  if (count === 2 && typeof args[start + 1] !== "object")
    return callee.call(receiver, boundary.toHost(args[start]), boundary.toHost(args[start + 1]));
  if (count > MAX_HOST_ARGUMENTS) throw new Fault("too many arguments for a host function");
  return callee.apply(receiver, boundary.toHostList(without(start, args)));
}

/** Whether the value is of the type, and the same in JavaScript. It decides the usual cases quickly. */
function fits({ kind, isOptional }: DeclaredType, value: Value): boolean {
  if (typeof value === "number")
    return kind === "number" || kind === "any" || (kind === "integer" && (value | 0) === value);
  if (typeof value === "string")
    return kind === "string" && value.length < LONG_STRING && isAscii(value);
  return value === undefined ? isOptional : typeof value === "boolean" && kind === "boolean";
}

function applyChecked(
  boundary: Boundary,
  callee: HostFunction,
  receiver: unknown,
  call: NativeCall,
  start: number,
  signature: Signature,
): unknown {
  const { params } = signature;
  const { args } = call;
  let index = 0;
  while (index < params.length && fits(params[index], call.arg(start + index + 1))) index++;
  if (index < params.length || args.length > start + index)
    return applySlowly(boundary, callee, receiver, call, start, signature);
  const count = args.length - start;
  if (count === 1) return callee.call(receiver, args[start]);
  if (count === 2) return callee.call(receiver, args[start], args[start + 1]);
  return callee.apply(receiver, without(start, args));
}

function applySlowly(
  boundary: Boundary,
  callee: HostFunction,
  receiver: unknown,
  call: NativeCall,
  start: number,
  signature: Signature,
): unknown {
  const { params, rest } = signature;
  const { args } = call;
  const count = rest ? Math.max(params.length, args.length - start) : params.length;
  if (count > MAX_HOST_ARGUMENTS) throw new Fault("too many arguments for a host function");
  const values = blankList(count);
  for (let index = 0; index < count; index++) {
    const position = start + index + 1;
    const expected = index < params.length ? params[index] : rest!;
    const problem = problemWith(boundary, expected, call.arg(position), position > args.length);
    if (problem !== undefined) throw call.badArgument(position, problem);
    values[index] = normalised(expected, call.arg(position));
  }
  if (!signature.hasSchema) return applyUnchecked(boundary, callee, receiver, values, 0);
  const refuse = (at: number, problem: string) => call.badArgument(start + at + 1, problem);
  const types = values.map((_, at) => params.at(at) ?? rest!);
  return withValidated(boundary, call, types, values, refuse, (outputs) =>
    callee.apply(receiver, outputs),
  );
}

export function nameOfExpected(boundary: Boundary, expected: DeclaredType): string {
  if (expected.kind !== "class") return expected.kind === "any" ? "value" : expected.kind;
  return fromText(boundary.classes?.nameOf(expected.type) ?? expected.type.name);
}

function isOfType(boundary: Boundary, expected: DeclaredType, value: Value): boolean {
  const { kind } = expected;
  if (kind === "class")
    return (
      value instanceof HostValue && value.object instanceof (expected.type as new () => object)
    );
  return kind === "any" || typeName(value) === (kind === "integer" ? "number" : kind);
}

/** Why the value is not of a named type or a class. It copies nothing. */
export function problemWith(
  boundary: Boundary,
  expected: DeclaredType,
  value: Value,
  isAbsent = false,
): string | undefined {
  const { kind } = expected;
  pay(Price.comparison);
  if (kind === "schema") return undefined;
  if (expected.isOptional && (value === undefined || value === JSON_NULL)) return undefined;
  if (value === undefined || !isOfType(boundary, expected, value)) {
    const actual = isAbsent ? "no value" : className(value);
    return `${nameOfExpected(boundary, expected)} expected, got ${actual}`;
  }
  if (kind === "integer" && !Number.isSafeInteger(toDouble(value as LuaNumber))) {
    const isWhole = toInteger(value as LuaNumber) !== undefined;
    return isWhole ? "integer out of range" : "number has no integer representation";
  }
  if (kind !== "string") return undefined;
  pay(Price.byte * (value as string).length);
  return typeof toTextOrBytes(value as string) === "string"
    ? undefined
    : "string is not valid UTF-8";
}

/** So that a number is never a `bigint`, nor an optional value `null`. */
export function normalised({ kind, isOptional }: DeclaredType, value: Value): Value {
  if (isOptional && value === JSON_NULL) return undefined;
  if (value === undefined || (kind !== "number" && kind !== "integer")) return value;
  // Adding 0 turns -0 into 0.
  return kind === "number" ? toDouble(value as LuaNumber) : toDouble(value as LuaNumber) + 0;
}

/** Converts values that have passed `problemWith`, asks their schemas, and gives `use` the outputs. */
export function withValidated(
  boundary: Boundary,
  call: NativeCall,
  types: DeclaredType[],
  values: Value[],
  refuse: (index: number, problem: string) => Fault,
  use: (outputs: unknown[]) => unknown,
): unknown {
  const { run } = call.machine;
  const others = boundary.toHostList(
    values.map((value, index) => (types[index].kind === "schema" ? undefined : value)),
  );
  let totalBytes = 0;
  const copies = types.map(({ kind }, index) => {
    if (kind !== "schema") return others[index];
    const { bytes, depth } = sizeAsTree([values[index]], SCHEMA_MEMBER_BYTES);
    if (depth > MAX_SCHEMA_DEPTH)
      throw refuse(index, "table is nested too deeply, or contains itself");
    if ((totalBytes += bytes) > run.budget.memoryBytes) throw run.budget.exceed("memoryBytes");
    if (totalBytes > MAX_SCHEMA_BYTES) throw refuse(index, "table is too large");
    pay(Price.service + (Price.step * bytes) / SCHEMA_MEMBER_BYTES);
    return boundary.toHostContent(values[index]);
  });
  const judgements = types.map((expected, index) =>
    expected.kind === "schema" ? judge(expected.schema, copies[index]) : { value: copies[index] },
  );
  const finish = (settled: Judgement[]) =>
    use(
      settled.map((judgement, index) => {
        if (judgement.complaint === undefined) return judgement.value;
        throw refuse(index, fromText(judgement.complaint));
      }),
    );
  if (!judgements.some(isPromise)) return finish(judgements as Judgement[]);
  return Promise.all(judgements).then((settled) => {
    if (!run.isUnderWay || run.budget.exceeded) return undefined;
    boundary.hostCall = call;
    try {
      return finish(settled);
    } finally {
      boundary.hostCall = undefined;
    }
  });
}
