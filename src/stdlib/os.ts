/** The part of `os` that needs only a clock. */
import type { Machine } from "../interpreter/machine.js";
import type { NativeCall } from "../interpreter/native-call.js";
import { Fault } from "../runtime/fault.js";
import { toDouble } from "../runtime/numbers.js";
import { Table } from "../runtime/table.js";
import { isNumber, type Value } from "../runtime/values.js";
import { defineModule, members, type Library } from "./library.js";
import { get, set } from "./metamethods.js";

const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS =
  "January February March April May June July August September October November December".split(
    " ",
  );
const DAY_MS = 86_400_000;
const COMPOSITES: Record<string, string | undefined> = {
  c: "%a %b %e %H:%M:%S %Y", D: "%m/%d/%y", x: "%m/%d/%y", F: "%Y-%m-%d", T: "%H:%M:%S", X: "%H:%M:%S", R: "%H:%M", r: "%I:%M:%S %p", h: "%b",
}; // prettier-ignore

function fieldsOf(date: Date, isUtc: boolean) {
  const offset = isUtc ? 0 : -date.getTimezoneOffset();
  const clock = new Date(date.getTime() + offset * 60_000);
  const year = clock.getUTCFullYear();
  const winterOffset = Math.min(
    ...[0, 6].map((month) => -new Date(year, month, 1).getTimezoneOffset()),
  );
  return {
    year,
    month: clock.getUTCMonth() + 1,
    day: clock.getUTCDate(),
    hour: clock.getUTCHours(),
    min: clock.getUTCMinutes(),
    sec: clock.getUTCSeconds(),
    wday: clock.getUTCDay() + 1,
    yday: Math.floor((clock.getTime() - new Date(0).setUTCFullYear(year)) / DAY_MS) + 1,
    isdst: !isUtc && offset > winterOffset,
  };
}

/** C's `strftime` in the "C" locale. */
function formatDate(call: NativeCall, template: string, date: Date, isUtc: boolean): string {
  const { year, month, day, hour, min, sec, wday, yday } = fieldsOf(date, isUtc);
  const two = (value: number) => String(value).padStart(2, "0");
  const fromMonday = (wday + 5) % 7;
  const thursday = () => fieldsOf(new Date(date.getTime() + (3 - fromMonday) * DAY_MS), isUtc);
  const offset = isUtc ? 0 : -date.getTimezoneOffset();
  const zone = () =>
    isUtc ? "GMT" : date.toLocaleTimeString("en-US", { timeZoneName: "short" }).replace(/.* /, "");
  const conversions: Record<string, (() => string | number) | undefined> = {
    a: () => DAYS[wday - 1].slice(0, 3), A: () => DAYS[wday - 1], b: () => MONTHS[month - 1].slice(0, 3), B: () => MONTHS[month - 1],
    C: () => two(Math.floor(year / 100)), d: () => two(day), e: () => String(day).padStart(2), g: () => two(thursday().year % 100),
    G: () => thursday().year, H: () => two(hour), I: () => two(hour % 12 || 12), j: () => String(yday).padStart(3, "0"),
    m: () => two(month), M: () => two(min), n: () => "\n", p: () => (hour < 12 ? "AM" : "PM"), S: () => two(sec), t: () => "\t",
    u: () => fromMonday + 1, U: () => two(Math.floor((yday + 7 - wday) / 7)), V: () => two(Math.ceil(thursday().yday / 7)),
    w: () => wday - 1, W: () => two(Math.floor((yday + 6 - fromMonday) / 7)), y: () => two(year % 100), Y: () => year, Z: zone,
    z: () => (offset < 0 ? "-" : "+") + two(Math.floor(Math.abs(offset) / 60)) + two(Math.abs(offset) % 60), "%": () => "%",
  }; // prettier-ignore
  call.reserve(template.length * 64);
  const expand = (text: string): string =>
    text.replace(
      /%(?:E(?=[cCxXyY])|O(?=[deHImMSuUVwWy]))?(.?)/gs,
      (_, letter: string, start: number) => {
        const result = COMPOSITES[letter] ? expand(COMPOSITES[letter]) : conversions[letter]?.();
        if (result === undefined)
          throw call.badArgument(1, `invalid conversion specifier '${text.slice(start)}'`);
        return `${result}`;
      },
    );
  return expand(template);
}

function date(call: NativeCall): Value {
  const format = call.string(1, "%c");
  const seconds = call.integer(2, Math.floor(Date.now() / 1000));
  const moment = new Date(seconds * 1000);
  if (!call.machine.dialect.hasIntegers && seconds < 0 && format[0] !== "!") return undefined;
  if (Number.isNaN(moment.getTime()))
    throw new Fault("date result cannot be represented in this installation");
  const isUtc = format[0] === "!";
  const template = isUtc ? format.slice(1) : format;
  return template === "*t"
    ? Table.of(fieldsOf(moment, isUtc))
    : formatDate(call, template, moment, isUtc);
}

function time(call: NativeCall): Value {
  if (call.arg(1) === undefined) return Math.floor(Date.now() / 1000);
  const { dialect } = call.machine;
  const table = call.table(1);
  const field = (name: string, fallback?: number) => {
    const given = get(call, table, name) ?? fallback;
    if (given === undefined) throw new Fault(`field '${name}' missing in date table`);
    const number = typeof given === "string" ? dialect.parseNumber(given) : given;
    const integer = isNumber(number) ? dialect.toIntegerArgument(number) : undefined;
    if (integer === undefined) throw new Fault(`field '${name}' is not an integer`);
    const stored = toDouble(integer) - (name === "year" ? 1900 : name === "month" ? 1 : 0);
    if ((stored | 0) !== stored) throw new Fault(`field '${name}' is out-of-bound`);
    return toDouble(integer);
  };
  const [year, month, day] = [field("year"), field("month") - 1, field("day")];
  const [hour, min, sec] = [field("hour", 12), field("min", 0), field("sec", 0)];
  const moment = new Date(2000, 0, 1);
  if (!dialect.hasIntegers) {
    const seconds = Date.UTC(year, month, day, hour, min, sec) / 1000;
    return seconds >= 0 && year >= 100 ? seconds : undefined;
  }
  moment.setFullYear(year, month, day);
  if (Number.isNaN(moment.setHours(hour, min, sec)))
    throw new Fault("time result cannot be represented in this installation");
  for (const [name, value] of Object.entries(fieldsOf(moment, false)))
    set(call, table, name, value);
  return moment.getTime() / 1000;
}

const OS = members({
  clock: (call) => call.float(call.machine.host.now() / 1000),
  date,
  difftime: (call) =>
    call.float(call.integer(1) - call.integer(2, call.machine.dialect.hasIntegers ? undefined : 0)),
  time,
});

export const openOs: Library = (machine: Machine) => void defineModule(machine, "os", OS);
