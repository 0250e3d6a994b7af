import { toText } from "../runtime/strings.js";
import type { Place } from "./place.js";

/** Styles for a terminal. */
export type Colors = Record<"dim" | "red" | "cyan", (text: string) => string>;

/** How much of a long line is shown on each side of the caret. */
const CONTEXT_BYTES = 100;
const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]|\p{Emoji_Presentation}/u;

/** White space as wide as the character. A tab is kept, so that it lines up however wide it is. */
function blank(character: string): string {
  if (character === "\t") return character;
  if (/\p{M}/u.test(character)) return "";
  return DOUBLE_WIDTH.test(character) ? "  " : " ";
}

/** The source line, with a caret under the place. Nothing for a line that is blank or binary. */
export function codeFrame({ line, source: text, offset: column }: Place, colors: Colors): string[] {
  const from = Math.max(0, column - CONTEXT_BYTES);
  const shown = text.slice(from, column + CONTEXT_BYTES);
  if (text.trim() === "" || /[\0-\x08\x0e-\x1f\x7f]/.test(shown)) return [];
  const indent = [...toText(text.slice(from, column))].map(blank).join("");
  return [
    `${colors.dim(` ${line} |`)} ${toText(shown)}`,
    `${colors.dim(` ${" ".repeat(`${line}`.length)} |`)} ${indent}${colors.red("^")}`,
  ];
}
