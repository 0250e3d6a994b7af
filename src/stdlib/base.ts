import { callYielding } from "../interpreter/calling/callbacks.js";
import { accounted } from "../interpreter/calling/calls.js";
import { AS_STATUS, Guard } from "../interpreter/calling/protection.js";
import { ONE_NIL } from "../interpreter/control/actions.js";
import { numberFrom, type Dialect } from "../interpreter/model/dialect.js";
import { EVENTS } from "../interpreter/model/events.js";
import { positionOf, raiseValue } from "../interpreter/model/failure.js";
import { metamethod, metatableOf, setMetatable } from "../interpreter/model/metatables.js";
import { levelAt } from "../interpreter/model/stack.js";
import { IPAIRS_ITERATOR, NEXT, SELECT } from "../interpreter/operations/intrinsics.js";
import { rawString, stringify } from "../interpreter/operations/operations.js";
import * as int64 from "../runtime/long.js";
import type { Integer } from "../runtime/long.js";
import { Table } from "../runtime/table.js";
import { isTruthy, listOf, NO_VALUES, rawEquals, typeName, without } from "../runtime/values.js";
import type { Results, Value } from "../runtime/values.js";
import { collectgarbage } from "./collectgarbage.js";
import { addMembers, members, type Library } from "./library.js";
import { load } from "./load.js";
import { continueWith, Fault, pay, Price, runPausable, withQuickPath } from "./native.js";
import type { NativeCall, Outcome, Pausable } from "./native.js";
import { inPortions } from "./portions.js";

/** Raises `value`. A string is prefixed with the position of the function `level` calls up. */
export function raiseAtLevel(call: NativeCall, value: Value, level: number): Outcome {
  const { machine } = call;
  if (typeof value === "string" && level > 0) {
    const site = level === 1 ? call.site : levelAt(call, machine.nativeSite, level)?.site;
    call.reserve(value.length);
    value = site ? positionOf(site) + value : value;
    call.reserve(value);
  }
  return raiseValue(call, machine.nativeSite, value);
}

function assert(call: NativeCall): Outcome {
  if (isTruthy(call.any(1))) return call.args;
  return raiseAtLevel(call, call.args.length > 1 ? call.arg(2) : "assertion failed!", 1);
}

function getmetatable(call: NativeCall): Value {
  const metatable = metatableOf(call.machine, call.any(1));
  return metatable?.getField(EVENTS.metatable) ?? metatable;
}

/** The second argument, which must be there even if it is nil. */
export function metatableArgument(call: NativeCall): Table | undefined {
  const value = call.arg(2);
  if (value instanceof Table || (value === undefined && call.args.length >= 2)) return value;
  throw call.badType(2, "nil or table");
}

function setmetatable(call: NativeCall): Value {
  const table = call.table(1);
  const metatable = metatableArgument(call);
  if (table.metatable?.getField(EVENTS.metatable) !== undefined) {
    throw new Fault("cannot change a protected metatable");
  }
  setMetatable(call.machine, table, metatable);
  return table;
}

/** What `pairs` gives, from the results of `__pairs`. */
export function loopFrom({ pairsCloses }: Dialect, results: Results): Value[] {
  const [iterator, state, control, closing] = listOf(results);
  return pairsCloses ? [iterator, state, control, closing] : [iterator, state, control];
}

export function pairs(call: NativeCall): Outcome {
  const subject = call.any(1);
  const handler = metamethod(call.machine, subject, EVENTS.pairs);
  const outcome = handler === undefined ? [NEXT, subject] : callYielding(call, handler, [subject]);
  return continueWith(call, outcome, (results) => loopFrom(call.dialect, results));
}

function print(call: NativeCall): Outcome {
  const { machine, args } = call;
  if (args.some((value) => metamethod(machine, value, EVENTS.tostring) !== undefined)) {
    return runPausable(
      call,
      printInTurn(call, (bytes) => machine.write(bytes)),
    );
  }
  const pieces = args.map((value) => rawString(machine, value));
  call.reserve(totalLength(pieces));
  machine.write(`${pieces.join("\t")}\n`);
  return NO_VALUES;
}

/** Writes each value as it is converted, because a later `__tostring` may itself print. */
export function* printInTurn(call: NativeCall, write: (bytes: string) => void): Pausable {
  const { nativeSite } = call.machine;
  for (const [index, value] of call.args.entries()) {
    const text = stringify(call, nativeSite, value) ?? ((yield) as string);
    call.reserve(text.length);
    write(index > 0 ? `\t${text}` : text);
  }
  write("\n");
  return NO_VALUES;
}

function totalLength(pieces: string[]): number {
  return pieces.reduce((length, piece) => length + piece.length, 0);
}

function rawlen(call: NativeCall): Value {
  const value = call.arg(1);
  if (value instanceof Table) return value.length();
  if (typeof value === "string") return value.length;
  throw call.badType(1, "table or string");
}

function rawset(call: NativeCall): Value {
  const table = call.table(1);
  table.set(call.any(2), call.any(3));
  return table;
}

const NUMERAL_IN_ANY_BASE = /^[ \t-\r]*([+-]?)([\da-z]+)[ \t-\r]*$/i;

export function tonumber(call: NativeCall): Outcome {
  const { dialect } = call;
  const value = call.any(1);
  if (call.arg(2) === undefined) return numberFrom(dialect, value);
  const base = call.integer(2);
  if (typeof value !== "string") throw call.badType(1, "string");
  if (base < 2 || base > 36) throw call.badArgument(2, "base out of range");
  pay(Price.byte * value.length);
  const [, sign, digits] = NUMERAL_IN_ANY_BASE.exec(call.string(1)) ?? [];
  if (digits === undefined) return undefined;
  let result: Integer | undefined = 0;
  const read = (start: number, end: number) => {
    for (let index = start; index < end && result !== undefined; index++) {
      const digit = parseInt(digits[index], base);
      result = Number.isNaN(digit) ? undefined : int64.add(int64.multiply(result, base), digit);
    }
    return result !== undefined;
  };
  return inPortions(call, digits.length, Price.comparison, read, () => {
    if (result === undefined) return undefined;
    return dialect.integer(sign === "-" ? int64.subtract(0, result) : result);
  });
}

function warn(call: NativeCall): Outcome {
  const { machine, args } = call;
  call.string(1);
  const pieces = args.map((_, index) => call.name(index + 1));
  call.reserve(totalLength(pieces));
  const message = pieces.join("");
  if (args.length > 1 || message[0] !== "@") machine.warn(message);
  else if (message === "@on" || message === "@off") machine.realm.warningsOn = message === "@on";
  return NO_VALUES;
}

function pcall(call: NativeCall): Outcome {
  return new Guard(call, call.machine.nativeSite, AS_STATUS).call(
    call.any(1),
    without(1, call.args),
  );
}

function xpcall(call: NativeCall): Outcome {
  const guard = new Guard(call, call.machine.nativeSite, AS_STATUS, call.function(2));
  return guard.call(call.arg(1), without(2, call.args));
}

const BASE = members({
  assert: withQuickPath((a, b, c, count) => {
    if (!isTruthy(a) || count > 3) return undefined;
    return count === 1 ? a : count === 2 ? [a, b] : [a, b, c];
  }, assert),
  collectgarbage,
  error: (call) => raiseAtLevel(call, call.arg(1), call.int32(2, 1)),
  getmetatable: withQuickPath((table) => {
    if (!(table instanceof Table)) return undefined;
    return table.metatable?.getField(EVENTS.metatable) ?? table.metatable ?? ONE_NIL;
  }, getmetatable),
  ipairs: withQuickPath(
    (subject) => (subject === undefined ? undefined : [IPAIRS_ITERATOR, subject, 0]),
    (call) => [IPAIRS_ITERATOR, call.any(1), 0],
  ),
  load,
  next: NEXT,
  pairs: withQuickPath(
    (table) =>
      table instanceof Table && table.metatable?.getField(EVENTS.pairs) === undefined
        ? [NEXT, table, undefined]
        : undefined,
    pairs,
  ),
  pcall,
  print,
  rawequal: (call) => rawEquals(call.any(1), call.any(2)),
  rawget: withQuickPath(
    (table, key, _c, count) =>
      table instanceof Table && count > 1 ? (table.get(key) ?? ONE_NIL) : undefined,
    (call) => call.table(1).get(call.any(2)),
  ),
  rawlen,
  rawset,
  select: SELECT,
  setmetatable: withQuickPath((table, metatable, _c, _count, machine) => {
    const isFresh = table instanceof Table && table.metatable === undefined && table.isWritable;
    if (!isFresh || !(metatable instanceof Table)) return undefined;
    setMetatable(machine, table, metatable);
    return table;
  }, setmetatable),
  tonumber,
  tostring: withQuickPath(
    (value, _b, _c, _count, machine) => {
      const isPlain = typeof value === "string" || typeof value === "number";
      if (!isPlain || metamethod(machine, value, EVENTS.tostring) !== undefined) return undefined;
      const text = rawString(machine, value);
      return accounted(machine, text);
    },
    (call) => stringify(call, call.machine.nativeSite, call.any(1)),
  ),
  type: withQuickPath(
    (value, _b, _c, count) => (count > 0 ? typeName(value) : undefined),
    (call) => typeName(call.any(1)),
  ),
  warn,
  xpcall,
  _VERSION: "Lua 5.4",
});

export const openBase: Library = (machine) => {
  const { globals, loaded } = machine.ownRealm;
  addMembers(globals, BASE, { _G: globals });
  loaded.setName("_G", globals);
};
