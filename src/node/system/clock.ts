/** Added to the monotonic clock to get the time of day, in milliseconds. */
let offset = 0;

/**
 * Seconds since 1970. `Date.now` follows the system clock but has whole milliseconds, so a monotonic clock
 * supplies the fraction. `offset` is reset whenever the two disagree on the millisecond.
 */
export function timeOfDay(): number {
  const earliest = Date.now();
  const steady = process.uptime() * 1000;
  const latest = Date.now() + 1;
  if (steady + offset < earliest || steady + offset > latest) offset = earliest - steady;
  return (steady + offset) / 1000;
}
