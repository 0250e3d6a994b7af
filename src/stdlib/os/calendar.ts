/** Dates as C's `struct tm` and `strftime` give them, in the "C" locale. */
const DAY_MS = 86_400_000;

interface Moment {
  date: Date;
  isUtc: boolean;
}

/** Minutes east of Greenwich. */
function offsetOf({ date, isUtc }: Moment): number {
  return isUtc ? 0 : -date.getTimezoneOffset();
}

/** The fields of `os.date("*t")`. */
export function fieldsOf(moment: Moment) {
  const clock = new Date(moment.date.getTime() + offsetOf(moment) * 60_000);
  const year = clock.getUTCFullYear();
  const offsetIn = (month: number) => offsetOf({ ...moment, date: new Date(year, month, 1) });
  return {
    year,
    month: clock.getUTCMonth() + 1,
    day: clock.getUTCDate(),
    hour: clock.getUTCHours(),
    min: clock.getUTCMinutes(),
    sec: clock.getUTCSeconds(),
    wday: clock.getUTCDay() + 1,
    yday: Math.floor((clock.getTime() - new Date(0).setUTCFullYear(year)) / DAY_MS) + 1,
    isdst: offsetOf(moment) > Math.min(offsetIn(0), offsetIn(6)),
  };
}

type Fields = ReturnType<typeof fieldsOf> & Moment;

const DAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
// prettier-ignore
const MONTHS = [
  "January", "February", "March", "April", "May", "June",
  "July", "August", "September", "October", "November", "December",
];

const twoDigits = (value: number) => String(Math.floor(value)).padStart(2, "0");
const sinceMonday = ({ wday }: Fields) => (wday + 5) % 7;

/** The Thursday of the same week, which decides the ISO year and week. */
function thursdayOf(fields: Fields) {
  const date = new Date(fields.date.getTime() + (3 - sinceMonday(fields)) * DAY_MS);
  return fieldsOf({ date, isUtc: fields.isUtc });
}

function zoneName({ date, isUtc }: Moment): string {
  if (isUtc) return "GMT";
  return date.toLocaleTimeString("en-US", { timeZoneName: "short" }).replace(/.* /, "");
}

function zoneOffset(moment: Moment): string {
  const minutes = Math.abs(offsetOf(moment));
  return (offsetOf(moment) < 0 ? "-" : "+") + twoDigits(minutes / 60) + twoDigits(minutes % 60);
}

/** A string is a template in its turn. */
const CONVERSIONS: Record<string, string | ((fields: Fields) => string | number) | undefined> = {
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
  g: (fields) => twoDigits(thursdayOf(fields).year % 100),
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
  y: ({ year }) => twoDigits(year % 100),
  Y: ({ year }) => year,
  z: zoneOffset,
  Z: zoneName,
  "%": () => "%",
};

const SPECIFIER = /%(?:E(?=[cCxXyY])|O(?=[deHImMSuUVwWy]))?(.?)/gs;

/** @param refusal makes what to throw, given the template from a bad specifier on */
export function formatDate(
  template: string,
  moment: Moment,
  refusal: (rest: string) => unknown,
): string {
  const fields = { ...fieldsOf(moment), ...moment };
  const expand = (text: string): string =>
    text.replace(SPECIFIER, (_, letter: string, start: number) => {
      const conversion = CONVERSIONS[letter];
      if (conversion === undefined) throw refusal(text.slice(start));
      return typeof conversion === "string" ? expand(conversion) : `${conversion(fields)}`;
    });
  return expand(template);
}
