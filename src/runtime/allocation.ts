/**
 * Rough sizes of Lua objects in V8's heap, and a tally of bytes allocated since the running
 * machine last emptied it. The tally only paces the collector, which is why tables may share it
 * instead of each knowing its machine.
 */
export const allocation = { bytes: 0 };

/** Counts a lasting object whose constructor does not add to the tally. */
export function countAllocation(bytes: number): void {
  allocation.bytes += bytes;
}

export const TABLE_BYTES = 128;
export const ELEMENT_BYTES = 12;
export const ENTRY_BYTES = 56;
export const BOXED_NUMBER_BYTES = 16;
export const STRING_BYTES = 24;
export const CLOSURE_BYTES = 96;
export const CELL_BYTES = 40;
export const USERDATA_BYTES = 64;
export const THREAD_BYTES = 512;
export const CONTINUATION_BYTES = 64;
/** Without its slots. */
export const FRAME_BYTES = 48;

/** A shorter string is counted at each reference. A longer one is counted once per known copy. */
export const LONG_STRING = 64;
