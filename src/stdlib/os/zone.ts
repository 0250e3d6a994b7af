/** Converts between instants and a time zone's wall-clock time, both in seconds since 1970. */
import type { LocalTime, TimeZone } from "../../interpreter/model/host.js";
import { pay, Price } from "../native.js";

export const HOUR = 3600;
export const DAY = 24 * HOUR;

/** Asking `Intl` for the name of a zone is as slow as compiling several chunks. */
const NAME_PRICE = 4 * Price.chunk;

export const UTC: TimeZone = () => ({ offset: 0, isDaylightSaving: false, name: "GMT" });

/** The local zone according to `Date`. Daylight saving is inferred from January and July. */
export const zoneOfDate: TimeZone = (instant) => {
  pay(Price.record);
  const date = new Date(instant * 1000);
  const offsetOf = (moment: Date) => -Math.round(moment.getTimezoneOffset() * 60);
  const offsetIn = (month: number) => offsetOf(new Date(date.getFullYear(), month, 1));
  return {
    offset: offsetOf(date),
    isDaylightSaving: offsetOf(date) > Math.min(offsetIn(0), offsetIn(6)),
    // A getter, because the name is slow to look up and seldom needed.
    get name() {
      pay(NAME_PRICE);
      return date.toLocaleTimeString("en-US", { timeZoneName: "short" }).replace(/.* /, "");
    },
  };
};

/** The search for a time with or without daylight saving. No such period is shorter than the stride. */
const SEARCH_STRIDE = 6 * DAY;
const SEARCH_REACH = 7 * 365 * DAY;

function nearest(
  zone: TimeZone,
  instant: number,
  isDaylightSaving: boolean,
): LocalTime | undefined {
  for (let distance = SEARCH_STRIDE; distance < SEARCH_REACH; distance += SEARCH_STRIDE) {
    const found = [zone(instant - distance), zone(instant + distance)].find(
      (time) => time.isDaylightSaving === isDaylightSaving,
    );
    if (found) return found;
  }
  return undefined;
}

/**
 * The UTC offset that C's `mktime` would apply to a wall-clock time.
 *
 * @param isDaylightSaving the caller's `isdst`, which is obeyed even if it is wrong for the season
 */
export function offsetOfClock(zone: TimeZone, clock: number, isDaylightSaving?: boolean): number {
  const guess = zone(clock - zone(clock).offset);
  const found = zone(clock - guess.offset);
  if (found.offset !== guess.offset) {
    // The clocks skipped this time.
    return (guess.isDaylightSaving === (isDaylightSaving ?? false) ? guess : found).offset;
  }
  if (isDaylightSaving === undefined || isDaylightSaving === found.isDaylightSaving)
    return found.offset;
  const other = nearest(zone, clock - found.offset, isDaylightSaving);
  return other?.offset ?? found.offset + (isDaylightSaving ? HOUR : -HOUR);
}
