/** The time zone as C finds it: `TZ` names a file of the zone database, or is a POSIX rule. */
import fs from "node:fs";
import path from "node:path";
import type { LocalTime, TimeZone } from "../../interpreter/model/host.js";
import { DAY, HOUR } from "../../stdlib/os/zone.js";

const NAME = String.raw`([A-Za-z]{3,}|<[\w+-]{3,}>)`;
const TIME = String.raw`([+-]?\d{1,3}(?::\d\d?){0,2})`;
const CHANGE = String.raw`,(J?\d{1,3}|M\d\d?\.[1-5]\.[0-6])(?:/${TIME})?`;
/** Such as `CET-1CEST,M3.5.0,M10.5.0/3`. */
const RULE = `^${NAME}${TIME}(?:${NAME}${TIME}?(?:${CHANGE}${CHANGE})?)?$`;

function secondsIn(time: string): number {
  const [hours, minutes = 0, seconds = 0] = time.split(":").map(Number);
  return (time[0] === "-" ? -1 : 1) * (Math.abs(hours) * HOUR + minutes * 60 + seconds);
}

/** The start of a day: `Mmonth.week.weekday`, `Jn` from 1 without leap days, or `n` from 0. */
function dayIn(year: number, day: string): number {
  const start = (month: number, date: number) => Date.UTC(year, month, date) / 1000;
  const [number, week, weekday] = day.replace(/[JM]/, "").split(".").map(Number);
  // Day 60 is 1 March, and week 5 is the last seven days of the month.
  if (day[0] === "J") return number < 60 ? start(0, number) : start(2, number - 59);
  if (day[0] !== "M") return start(0, number + 1);
  const weekStart = week === 5 ? start(number, -6) : start(number - 1, 7 * week - 6);
  return weekStart + ((weekday + 7 - new Date(weekStart * 1000).getUTCDay()) % 7) * DAY;
}

function zoneOfRule(rule: string): TimeZone | undefined {
  const match = new RegExp(RULE).exec(rule);
  if (match === null) return undefined;
  const [, name, west, summerName, summerWest] = match;
  const [firstDay = "M3.2.0", firstTime = "2", lastDay = "M11.1.0", lastTime = "2"] =
    match.slice(5);
  const bare = (quoted: string) => quoted.replace(/[<>]/g, "");
  const standard = { offset: -secondsIn(west), isDaylightSaving: false, name: bare(name) };
  if (!summerName) return () => standard;
  const offset = summerWest ? -secondsIn(summerWest) : standard.offset + HOUR;
  const summer = { offset, isDaylightSaving: true, name: bare(summerName) };
  return (instant) => {
    const year = new Date(instant * 1000).getUTCFullYear();
    const start = dayIn(year, firstDay) + secondsIn(firstTime) - standard.offset;
    const end = dayIn(year, lastDay) + secondsIn(lastTime) - summer.offset;
    const isSummer =
      start > end ? instant >= start || instant < end : instant >= start && instant < end;
    return isSummer ? summer : standard;
  };
}

const HEADER_LENGTH = 44;

/** The counts in a header of a TZif file. */
function countsAt(data: Buffer, header: number) {
  const [utcFlags, standardFlags, leaps, changes, types, characters] = [20, 24, 28, 32, 36, 40].map(
    (field) => data.readUInt32BE(header + field),
  );
  return { changes, types, leaps, otherBytes: characters + utcFlags + standardFlags };
}

/** A TZif file has its tables with 32-bit times, then with 64-bit times, then a rule for the future. */
function zoneOfFile(data: Buffer): TimeZone | undefined {
  if (!/^TZif[2-9]/.test(data.toString("latin1", 0, 5))) return undefined;
  const old = countsAt(data, 0);
  // Record sizes in bytes: a change is 4 + 1 (then 8 + 1), a type 6, and a leap second 8.
  const header = HEADER_LENGTH + 5 * old.changes + 6 * old.types + 8 * old.leaps + old.otherBytes;
  const counts = countsAt(data, header);
  const instantsAt = header + HEADER_LENGTH;
  const indicesAt = instantsAt + 8 * counts.changes;
  const typesAt = indicesAt + counts.changes;
  const namesAt = typesAt + 6 * counts.types;
  const typeAt = (index: number): LocalTime => {
    const at = typesAt + 6 * index;
    const nameAt = namesAt + data[at + 5];
    const name = data.toString("latin1", nameAt, data.indexOf(0, nameAt));
    return { offset: data.readInt32BE(at), isDaylightSaving: data[at + 4] === 1, name };
  };
  const original = typeAt(0);
  const latestFirst = Array.from({ length: counts.changes }, (_, index) => ({
    from: Number(data.readBigInt64BE(instantsAt + 8 * index)),
    time: typeAt(data[indicesAt + index]),
  })).reverse();
  const future = zoneOfRule(data.toString("latin1").split("\n").at(-2) ?? "");
  return (instant) => {
    const change = latestFirst.find(({ from }) => from <= instant);
    return future && change === latestFirst[0] ? future(instant) : (change?.time ?? original);
  };
}

function findZone(setting = "/etc/localtime"): TimeZone | undefined {
  const name = setting.replace(/^:/, "") || "UTC";
  try {
    const file = path.resolve(process.env.TZDIR || "/usr/share/zoneinfo", name);
    return fs.statSync(file).isFile() ? zoneOfFile(fs.readFileSync(file)) : undefined;
  } catch {
    return zoneOfRule(name);
  }
}

let last: { setting: string | undefined; zone: TimeZone | undefined } | undefined;

/** Undefined where the system has no such zone, as on Windows. */
export function systemTimeZone(): TimeZone | undefined {
  const setting = process.env.TZ;
  if (last === undefined || last.setting !== setting) last = { setting, zone: findZone(setting) };
  return last.zone;
}
