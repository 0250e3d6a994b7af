/** The part of `os` that needs only a clock. */
import { numberFrom } from "../../interpreter/model/dialect.js";
import { fromBigInt, toBigInt } from "../../runtime/long.js";
import { toDouble } from "../../runtime/numbers.js";
import { Table } from "../../runtime/table.js";
import { isTruthy, type Value } from "../../runtime/values.js";
import { members } from "../library.js";
import { awaited, get, set } from "../metamethods.js";
import { Fault, pausable, type NativeCall, type Pausable } from "../native.js";
import { formatDate, instantOf, zonedTimeAt, type ZonedTime } from "./calendar.js";
import { UTC, zoneOfDate } from "./zone.js";

export const currentTime = () => Math.floor(Date.now() / 1000);
export const localZone = (call: NativeCall) => call.machine.host.timeZone?.() ?? zoneOfDate;

/** The memory that `os.date` reserves for each byte of its template. */
export const DATE_EXPANSION = 64;
const FIRST_YEAR_IN_C = 1900;
const fitsInt = (value: number) => (value | 0) === value;
export const fitsC = ({ fields }: ZonedTime) => fitsInt(fields.year - FIRST_YEAR_IN_C);

export function date(call: NativeCall): Value {
  const format = call.string(1, "%c");
  const isUtc = format[0] === "!";
  const template = isUtc ? format.slice(1) : format;
  const instant = toBigInt(call.exactInteger(2, currentTime()));
  const moment = zonedTimeAt(instant, isUtc ? UTC : localZone(call));
  if (!fitsC(moment)) throw new Fault("date result cannot be represented in this installation");
  if (template === "*t") return Table.of({ ...moment.fields });
  call.reserve(template.length * DATE_EXPANSION);
  return formatDate(template, moment, (rest) =>
    call.badArgument(1, `invalid conversion specifier '${rest}'`),
  );
}

/** @param origin what C subtracts before it stores the field in an `int` */
function* dateField(
  call: NativeCall,
  name: string,
  origin: number,
  fallback?: number,
): Pausable<number> {
  const given = (yield* awaited(get(call, call.table(1), name))) ?? fallback;
  if (given === undefined) throw new Fault(`field '${name}' missing in date table`);
  const number = numberFrom(call.dialect, given);
  const integer = number === undefined ? undefined : call.dialect.toIntegerArgument(number);
  if (integer === undefined) throw new Fault(`field '${name}' is not an integer`);
  if (!fitsInt(toDouble(integer) - origin)) throw new Fault(`field '${name}' is out-of-bound`);
  return toDouble(integer);
}

export function* dateFields(call: NativeCall) {
  return {
    year: yield* dateField(call, "year", FIRST_YEAR_IN_C),
    month: yield* dateField(call, "month", 1),
    day: yield* dateField(call, "day", 0),
    hour: yield* dateField(call, "hour", 0, 12),
    min: yield* dateField(call, "min", 0, 0),
    sec: yield* dateField(call, "sec", 0, 0),
  };
}

export function* time(call: NativeCall): Pausable<Value> {
  if (call.arg(1) === undefined) return currentTime();
  const fields = yield* dateFields(call);
  const isdst = yield* awaited(get(call, call.arg(1), "isdst"));
  const zone = localZone(call);
  const instant = instantOf(fields, zone, isdst === undefined ? undefined : isTruthy(isdst));
  const moment = zonedTimeAt(instant, zone);
  if (fitsC(moment)) {
    for (const [name, value] of Object.entries(moment.fields))
      yield* awaited(set(call, call.arg(1), name, value));
    // C's `mktime` returns -1 both for failure and for the last second of 1969.
    if (instant !== -1n) return fromBigInt(instant);
  }
  throw new Fault("time result cannot be represented in this installation");
}

export const OS = members({
  clock: (call) => call.float(call.machine.host.processorTime() / 1000),
  date,
  difftime: (call) => call.float(call.integer(1) - call.integer(2)),
  time: pausable(time),
});
