/** The part of `os` that needs only a clock. */
import { numberFrom } from "../../interpreter/dialect.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import { Fault } from "../../runtime/fault.js";
import { toDouble } from "../../runtime/numbers.js";
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { defineModule, members, type Library } from "../library.js";
import { get, set } from "../metamethods.js";
import { fieldsOf, formatDate } from "./calendar.js";

const currentTime = () => Math.floor(Date.now() / 1000);

function date(call: NativeCall): Value {
  const format = call.string(1, "%c");
  const isUtc = format[0] === "!";
  const template = isUtc ? format.slice(1) : format;
  const seconds = call.integer(2, currentTime());
  if (call.dialect.isLuau && seconds < 0 && !isUtc) return undefined;
  const moment = { date: new Date(seconds * 1000), isUtc };
  if (Number.isNaN(moment.date.getTime()))
    throw new Fault("date result cannot be represented in this installation");
  if (template === "*t") return Table.of(fieldsOf(moment));
  call.reserve(template.length * 64);
  return formatDate(template, moment, (rest) =>
    call.badArgument(1, `invalid conversion specifier '${rest}'`),
  );
}

/** @param origin what C subtracts before it stores the field in an `int` */
function dateField(call: NativeCall, name: string, origin: number, fallback?: number): number {
  const given = get(call, call.table(1), name) ?? fallback;
  if (given === undefined) throw new Fault(`field '${name}' missing in date table`);
  const number = numberFrom(call.dialect, given);
  const integer = number === undefined ? undefined : call.dialect.toIntegerArgument(number);
  if (integer === undefined) throw new Fault(`field '${name}' is not an integer`);
  const stored = toDouble(integer) - origin;
  if ((stored | 0) !== stored) throw new Fault(`field '${name}' is out-of-bound`);
  return stored + origin;
}

function time(call: NativeCall): Value {
  if (call.arg(1) === undefined) return currentTime();
  const year = dateField(call, "year", 1900);
  const month = dateField(call, "month", 1) - 1;
  const day = dateField(call, "day", 0);
  const hour = dateField(call, "hour", 0, 12);
  const min = dateField(call, "min", 0, 0);
  const sec = dateField(call, "sec", 0, 0);
  if (call.dialect.isLuau) {
    const seconds = Date.UTC(year, month, day, hour, min, sec) / 1000;
    return seconds >= 0 && year >= 100 ? seconds : undefined;
  }
  // The constructor would take a year below 100 for one after 1900.
  const date = new Date(2000, 0, 1);
  date.setFullYear(year, month, day);
  date.setHours(hour, min, sec);
  if (Number.isNaN(date.getTime()))
    throw new Fault("time result cannot be represented in this installation");
  for (const [name, value] of Object.entries(fieldsOf({ date, isUtc: false })))
    set(call, call.arg(1), name, value);
  return date.getTime() / 1000;
}

const OS = members({
  clock: (call) => call.float(call.machine.host.now() / 1000),
  date,
  difftime: (call) =>
    call.float(call.integer(1) - call.integer(2, call.dialect.isLuau ? 0 : undefined)),
  time,
});

export const openOs: Library = (machine) => void defineModule(machine, "os", OS);
