import { createColors } from "picocolors";
import { flushAll, isTerminal, Stream } from "../node/stream.js";
import { fromText } from "../runtime/strings.js";

export type Colors = ReturnType<typeof createColors>;

export function colorsFor(descriptor: number): Colors {
  return createColors(
    !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(descriptor),
  );
}

/** Writes at once, after whatever the script has left in its buffers. */
export function writeBytes(descriptor: 1 | 2, bytes: string): void {
  flushAll();
  const stream = new Stream(descriptor, "w");
  stream.write(bytes);
  stream.flush();
}

export function write(descriptor: 1 | 2, text: string): void {
  writeBytes(descriptor, fromText(text));
}
