import { Marker } from "../interpreter/memory/marker.js";
import type { LimitExceeded } from "../interpreter/model/failure.js";
import { depthOf } from "../interpreter/model/frame.js";
import { levelsFrom, traceStack, type Level } from "../interpreter/model/stack.js";

/** Ordinary calls seldom nest this deep. */
const MIN_DEPTH = 100;
/** The stack is to blame if it holds this much of what is live. */
const MIN_SHARE = 1 / 4;

/** The size of the calls from `level` down, with all that they reach. */
function bytesFrom({ activation, site }: Level): number {
  const { machine } = site;
  const marker = new Marker(machine, new Map(machine.memory.longStrings), Infinity);
  traceStack(marker, activation, site);
  marker.drain();
  return marker.bytes;
}

/**
 * Estimates the stack's size as twice what its middle half adds. That excludes data that all the calls
 * share, and data that only the innermost or outermost calls hold.
 */
export function deepStack({ limit, activation, site }: LimitExceeded): string | undefined {
  const levels = limit === "memoryBytes" ? [...levelsFrom(activation, site)] : [];
  if (levels.length < MIN_DEPTH) return undefined;
  const quarter = Math.floor(levels.length / 4);
  const middleBytes = bytesFrom(levels[quarter]) - bytesFrom(levels[3 * quarter]);
  const { realm, ownRealm } = site!.machine;
  const liveBytes = realm.account.liveBytes + (realm === ownRealm ? 0 : ownRealm.account.liveBytes);
  // The heap was never measured: a single allocation was over the limit by itself.
  if (middleBytes > liveBytes) return undefined;
  return 2 * middleBytes >= MIN_SHARE * liveBytes
    ? `the stack was ${depthOf(activation)} calls deep; look for a recursion that does not end`
    : undefined;
}
