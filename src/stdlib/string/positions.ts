/** Lua's string positions, which count from 1 or from the end, as offsets. */

/** May lie past the end. */
export function startOffset(position: number, length: number): number {
  return position > 0 ? position - 1 : position === 0 ? 0 : Math.max(0, length + position);
}

export function endOffset(position: number, length: number): number {
  return position >= 0 ? Math.min(position, length) : Math.max(0, length + position + 1);
}
