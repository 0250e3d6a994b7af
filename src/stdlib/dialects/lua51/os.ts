/** The part of Lua 5.1's `os` that needs only a clock. It gives nil where 5.4 raises an error. */
import { numberFrom } from "../../../interpreter/model/dialect.js";
import { toBigInt } from "../../../runtime/long.js";
import { toDouble } from "../../../runtime/numbers.js";
import { Table } from "../../../runtime/table.js";
import { isTruthy, type Value } from "../../../runtime/values.js";
import { members } from "../../library.js";
import { awaited, get } from "../../metamethods.js";
import { Fault, pausable, pay, Price, type NativeCall, type Pausable } from "../../native.js";
import { formatDate, instantOf, zonedTimeAt } from "../../os/calendar.js";
import { currentTime, DATE_EXPANSION, fitsC, localZone } from "../../os/os.js";
import { UTC } from "../../os/zone.js";

function date(call: NativeCall): Value {
  const format = call.name(1, "%c");
  const isUtc = format[0] === "!";
  const template = isUtc ? format.slice(1) : format;
  const instant = toBigInt(call.exactInteger(2, currentTime()));
  const moment = zonedTimeAt(instant, isUtc ? UTC : localZone(call));
  if (!fitsC(moment)) return undefined;
  if (template === "*t") return Table.of({ ...moment.fields });
  call.reserve(template.length * DATE_EXPANSION);
  // A specifier is one character, and an unknown one stays as it is.
  return template.replace(/%[aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%]/g, (specifier) => {
    pay(Price.step);
    return formatDate(specifier, moment, (rest) => call.badArgument(1, rest));
  });
}

function* field(call: NativeCall, name: string, fallback?: number): Pausable<number> {
  const given = yield* awaited(get(call, call.table(1), name));
  const number = numberFrom(call.dialect, given) ?? fallback;
  if (number === undefined) throw new Fault(`field '${name}' missing in date table`);
  return toDouble(number) | 0;
}

function* time(call: NativeCall): Pausable<Value> {
  if (call.arg(1) === undefined) return currentTime();
  const fields = {
    sec: yield* field(call, "sec", 0),
    min: yield* field(call, "min", 0),
    hour: yield* field(call, "hour", 12),
    day: yield* field(call, "day"),
    month: yield* field(call, "month"),
    year: yield* field(call, "year"),
  };
  const isdst = yield* awaited(get(call, call.arg(1), "isdst"));
  const zone = localZone(call);
  const instant = instantOf(fields, zone, isdst === undefined ? undefined : isTruthy(isdst));
  return instant !== -1n && fitsC(zonedTimeAt(instant, zone)) ? Number(instant) : undefined;
}

export const lua51Os = () =>
  members({
    date,
    difftime: (call) => call.integer(1) - call.integer(2, 0),
    time: pausable(time),
  });
