/** Dates as C's `struct tm` and `strftime` give them, in the "C" locale. */
import type { LocalTime, TimeZone } from "../../interpreter/model/host.js";
import { pay, Price } from "../native.js";
import { DAY, HOUR, offsetOfClock, UTC } from "./zone.js";

/** The Gregorian calendar repeats after 400 years (146,097 days), which extends the range of `Date`. */
const CYCLE_YEARS = 400;
const CYCLE = BigInt(146_097 * DAY);

const modulo = (a: number, b: number) => a - Math.floor(a / b) * b;

/** Removes whole cycles from a distant time, but keeps one, to stay clear of time zones' history. */
function reduce(seconds: bigint): { near: number; cycles: number } {
  const whole = Number(seconds / CYCLE);
  const cycles = whole - Math.sign(whole);
  return { near: Number(seconds - BigInt(cycles) * CYCLE), cycles };
}

/** What is given to `os.time`. A field may be out of its range. */
export interface Clock {
  year: number;
  month: number;
  day: number;
  hour: number;
  min: number;
  sec: number;
}

interface Fields extends Clock {
  wday: number;
  yday: number;
  isdst: boolean;
}

export interface ZonedTime {
  fields: Fields;
  local: LocalTime;
}

/** @param instant seconds since 1970 */
export function zonedTimeAt(instant: bigint, zone: TimeZone): ZonedTime {
  pay(Price.step);
  const { near, cycles } = reduce(instant);
  const local = zone(near);
  const clock = new Date((near + local.offset) * 1000);
  const year = clock.getUTCFullYear();
  const fields = {
    year: year + cycles * CYCLE_YEARS,
    month: clock.getUTCMonth() + 1,
    day: clock.getUTCDate(),
    hour: clock.getUTCHours(),
    min: clock.getUTCMinutes(),
    sec: clock.getUTCSeconds(),
    wday: clock.getUTCDay() + 1,
    yday: Math.floor((clock.getTime() - Date.UTC(year, 0)) / 1000 / DAY) + 1,
    isdst: local.isDaylightSaving,
  };
  return { fields, local };
}

/** C's `mktime`. An out-of-range `sec` counts as elapsed time; the other fields are wall-clock time. */
export function instantOf(clock: Clock, zone: TimeZone, isDaylightSaving?: boolean): bigint {
  pay(Price.step);
  const { month, day, hour, min, sec } = clock;
  const year = clock.year + Math.floor((month - 1) / 12);
  // Shift the year into 2000..2399, where `Date.UTC` can handle it.
  const cycles = Math.floor((year - 2000) / CYCLE_YEARS);
  const monthStart = Date.UTC(year - cycles * CYCLE_YEARS, modulo(month - 1, 12)) / 1000;
  const minute =
    BigInt(cycles) * CYCLE + BigInt(monthStart + (day - 1) * DAY + hour * HOUR + min * 60);
  const shown = reduce(minute).near + Math.min(Math.max(sec, 0), 59);
  return minute + BigInt(sec - offsetOfClock(zone, shown, isDaylightSaving));
}

const DAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
// prettier-ignore
const MONTHS = [
  "January", "February", "March", "April", "May", "June",
  "July", "August", "September", "October", "November", "December",
];

const twoDigits = (value: number) => String(Math.floor(value)).padStart(2, "0");
const sinceMonday = ({ wday }: Fields) => (wday + 5) % 7;

/** The Thursday of the same week, which decides the ISO year and week. */
function thursdayOf(fields: Fields): Fields {
  const day = fields.day + 3 - sinceMonday(fields);
  return zonedTimeAt(instantOf({ ...fields, day }, UTC), UTC).fields;
}

function zoneOffset({ offset }: LocalTime): string {
  const minutes = Math.abs(offset) / 60;
  return (offset < 0 ? "-" : "+") + twoDigits(minutes / 60) + twoDigits(minutes % 60);
}

type Conversion = (fields: Fields, local: LocalTime) => string | number;

/** A string entry is itself a template. */
const CONVERSIONS: Record<string, string | Conversion | undefined> = {
  a: ({ wday }) => DAYS[wday - 1].slice(0, 3),
  A: ({ wday }) => DAYS[wday - 1],
  b: ({ month }) => MONTHS[month - 1].slice(0, 3),
  B: ({ month }) => MONTHS[month - 1],
  c: "%a %b %e %H:%M:%S %Y",
  C: ({ year }) => twoDigits(year / 100),
  d: ({ day }) => twoDigits(day),
  D: "%m/%d/%y",
  e: ({ day }) => String(day).padStart(2),
  F: "%Y-%m-%d",
  g: (fields) => twoDigits(modulo(thursdayOf(fields).year, 100)),
  G: (fields) => thursdayOf(fields).year,
  h: "%b",
  H: ({ hour }) => twoDigits(hour),
  I: ({ hour }) => twoDigits(hour % 12 || 12),
  j: ({ yday }) => String(yday).padStart(3, "0"),
  m: ({ month }) => twoDigits(month),
  M: ({ min }) => twoDigits(min),
  n: "\n",
  p: ({ hour }) => (hour < 12 ? "AM" : "PM"),
  r: "%I:%M:%S %p",
  R: "%H:%M",
  S: ({ sec }) => twoDigits(sec),
  t: "\t",
  T: "%H:%M:%S",
  u: (fields) => sinceMonday(fields) + 1,
  U: ({ yday, wday }) => twoDigits((yday + 7 - wday) / 7),
  V: (fields) => twoDigits(Math.ceil(thursdayOf(fields).yday / 7)),
  w: ({ wday }) => wday - 1,
  W: (fields) => twoDigits((fields.yday + 6 - sinceMonday(fields)) / 7),
  x: "%D",
  X: "%T",
  y: ({ year }) => twoDigits(modulo(year, 100)),
  Y: ({ year }) => year,
  z: (_, local) => zoneOffset(local),
  Z: (_, local) => local.name,
  "%": () => "%",
};

const SPECIFIER = /%(?:E(?=[cCxXyY])|O(?=[deHImMSuUVwWy]))?(.?)/gs;

/** @param refusal makes the error for a bad specifier, from the template's text starting there */
export function formatDate(
  template: string,
  { fields, local }: ZonedTime,
  refusal: (rest: string) => unknown,
): string {
  // Cached, since some conversions are slow and a template can repeat them.
  const known: Record<string, string | undefined> = {};
  const expand = (text: string): string =>
    text.replace(SPECIFIER, (_, letter: string, start: number) => {
      const conversion = CONVERSIONS[letter];
      if (conversion === undefined) throw refusal(text.slice(start));
      pay(Price.piece);
      return (known[letter] ??=
        typeof conversion === "string" ? expand(conversion) : `${conversion(fields, local)}`);
    });
  return expand(template);
}
