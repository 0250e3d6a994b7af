/** Luau's `os`: `clock` is elapsed time, `time` reads a table as UTC, and times before 1970 are nil. */
import { members } from "../../library.js";
import { pausable } from "../../native.js";
import { date, dateFields, time } from "../../os/os.js";

export const luauOs = () =>
  members({
    clock: (call) => call.machine.host.now() / 1000,
    date: (call) =>
      call.string(1, "")[0] !== "!" && call.integer(2, 0) < 0 ? undefined : date(call),
    difftime: (call) => call.integer(1) - call.integer(2, 0),
    time: pausable(function* (call) {
      if (call.arg(1) === undefined) return yield* time(call);
      const { year, month, day, hour, min, sec } = yield* dateFields(call);
      const seconds = Date.UTC(year, month - 1, day, hour, min, sec) / 1000;
      // `Date.UTC` reads the years 0 to 99 as 1900 to 1999.
      return seconds >= 0 && year >= 100 ? seconds : undefined;
    }),
  });
