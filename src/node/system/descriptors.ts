/** Finding out about descriptors. Most of it needs Linux's `/proc`, and is undefined elsewhere. */
import fs from "node:fs";

/** Another system may have a `/proc` that means something else, as Wine has. */
export const HAS_PROC = process.platform === "linux" || process.platform === "android";

/** Undefined if the descriptor is closed, or `fstat` fails on it. */
export function statusOfDescriptor(descriptor: number): fs.Stats | undefined {
  try {
    return fs.fstatSync(descriptor);
  } catch {
    return undefined;
  }
}

function field(descriptor: number, name: string, radix: number): number | undefined {
  if (!HAS_PROC) return undefined;
  try {
    const text = fs.readFileSync(`/proc/self/fdinfo/${descriptor}`, "latin1");
    return parseInt(text.split(`${name}:`)[1], radix);
  } catch {
    return undefined;
  }
}

export const positionOf = (descriptor: number) => field(descriptor, "pos", 10);
export const flagsOf = (descriptor: number) => field(descriptor, "flags", 8);

/** A path to the descriptor's file, even if that has been deleted. */
export const pathTo = (descriptor: number) => `/proc/self/fd/${descriptor}`;

/** A descriptor for the same file, with a position and flags of its own. */
export function openAgain(descriptor: number, flags: number): number | undefined {
  if (!HAS_PROC) return undefined;
  try {
    return fs.openSync(pathTo(descriptor), flags);
  } catch {
    return undefined;
  }
}
