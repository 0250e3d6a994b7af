/** What Node cannot do with a descriptor, but Linux's `/proc` can. Elsewhere all is undefined. */
import fs from "node:fs";

function field(descriptor: number, name: string, radix: number): number | undefined {
  try {
    const text = fs.readFileSync(`/proc/self/fdinfo/${descriptor}`, "latin1");
    return parseInt(text.split(`${name}:`)[1], radix);
  } catch {
    return undefined;
  }
}

export const positionOf = (descriptor: number) => field(descriptor, "pos", 10);
export const flagsOf = (descriptor: number) => field(descriptor, "flags", 8);

/** Leads to the descriptor's file, even if that has no name any more. */
export const pathTo = (descriptor: number) => `/proc/self/fd/${descriptor}`;

/** A descriptor for the same file, with a position and flags of its own. */
export function openAgain(descriptor: number, flags: number): number | undefined {
  try {
    return fs.openSync(pathTo(descriptor), flags);
  } catch {
    return undefined;
  }
}
