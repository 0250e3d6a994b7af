/** The time of day, to a fraction of a millisecond. */

/** What turns the steady clock's time into the time of day, in milliseconds. */
let offset = 0;

/**
 * In seconds since 1970. `Date.now` follows the system's clock but counts whole milliseconds, so a
 * steady clock fills in between them. It is set again whenever it is outside the present millisecond.
 */
export function timeOfDay(): number {
  const earliest = Date.now();
  const steady = process.uptime() * 1000;
  const latest = Date.now() + 1;
  if (steady + offset < earliest || steady + offset > latest) offset = earliest - steady;
  return (steady + offset) / 1000;
}
