import { stderr, stdout } from "../node/io/standard-streams.js";
import { flushAll } from "../node/io/stream.js";
import { isTerminal } from "../node/io/terminal.js";
import { fromText } from "../runtime/strings.js";

/** The codes that turn each style on and off. */
const STYLES = {
  bold: [1, 22],
  dim: [2, 22],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  cyan: [36, 39],
};

export type Styles = Record<keyof typeof STYLES, (text: string) => string>;

export function colorsFor(descriptor: number): Styles {
  const isOn = !process.env.NO_COLOR && process.env.TERM !== "dumb" && isTerminal(descriptor);
  const styles = Object.entries(STYLES).map(([name, [on, off]]) => [
    name,
    (text: string) => (isOn ? `\x1b[${on}m${text}\x1b[${off}m` : text),
  ]);
  return Object.fromEntries(styles);
}

/** Writes at once, after whatever the script has left in its buffers. */
export function writeBytes(descriptor: 1 | 2, bytes: string): void {
  flushAll();
  (descriptor === 1 ? stdout : stderr).writeNow(bytes);
}

export function write(descriptor: 1 | 2, text: string): void {
  writeBytes(descriptor, fromText(text));
}
