import { createColors } from "picocolors";
import { stderr, stdout } from "../node/io/standard-streams.js";
import { flushAll } from "../node/io/stream.js";
import { isTerminal } from "../node/io/terminal.js";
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
  (descriptor === 1 ? stdout : stderr).writeNow(bytes);
}

export function write(descriptor: 1 | 2, text: string): void {
  writeBytes(descriptor, fromText(text));
}
