/** Advice for recursion that meets the memory limit before the stack overflows. */
import { Marker } from "../../interpreter/memory/marker.js";
import type { LimitExceeded } from "../../interpreter/model/failure.js";
import { depthOf } from "../../interpreter/model/frame.js";
import { levelsFrom, traceStack, type Level } from "../../interpreter/model/stack.js";

/** Ordinary calls seldom nest this deep. */
const MIN_DEPTH = 100;
/** The stack is to blame if it holds this much of what is live. */
const MIN_SHARE = 1 / 4;

/** The size of the calls from `level` down, with all that they reach. */
function bytesFrom({ activation, site }: Level): number {
  const { machine } = site;
  const marker = new Marker(machine, machine.memory.longStrings, Infinity);
  traceStack(marker, activation, site);
  marker.drain();
  return marker.bytes;
}

/**
 * The stack's size is taken to be twice what its middle half adds. That leaves out data that all the calls
 * share, and what the innermost or the outermost have piled up.
 */
export function deepStack({ limit, activation, site }: LimitExceeded): string | undefined {
  const levels = limit === "memoryBytes" ? [...levelsFrom(activation, site)] : [];
  if (levels.length < MIN_DEPTH) return undefined;
  const quarter = Math.floor(levels.length / 4);
  const middleBytes = bytesFrom(levels[quarter]) - bytesFrom(levels[3 * quarter]);
  const { liveBytes } = site!.machine.memory;
  // Then the heap was not even measured: one allocation was over the limit by itself.
  if (middleBytes > liveBytes) return undefined;
  return 2 * middleBytes >= MIN_SHARE * liveBytes
    ? `the stack was ${depthOf(activation)} calls deep; look for a recursion that does not end`
    : undefined;
}
