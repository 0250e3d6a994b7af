import type { Lines } from "../lexer/lines.js";
import { toText } from "../runtime/strings.js";
import type { Colors } from "./output.js";

/** What the REPL puts before an expression. Its form feed tells it from one that was typed. */
export const UNSEEN_RETURN = "return\f";

const CONTEXT_BYTES = 100;
const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]|\p{Emoji_Presentation}/u;

/** White space as wide as the character. A tab is kept, so that it lines up however wide it is. */
function blank(character: string): string {
  if (character === "\t") return character;
  if (/\p{M}/u.test(character)) return "";
  return DOUBLE_WIDTH.test(character) ? "  " : " ";
}

/** The source line at `offset`, with a caret under it. Nothing for a line that is blank or binary. */
export function codeFrame(lines: Lines, offset: number, colors: Colors): string[] {
  // The end of the input is shown after its last token.
  if (offset === lines.text.length) while (/[ \t-\r]/.test(lines.text.charAt(offset - 1))) offset--;
  const line = lines.lineAt(offset);
  const hidden = lines.textOf(line).startsWith(UNSEEN_RETURN) ? UNSEEN_RETURN.length : 0;
  const text = lines.textOf(line).slice(hidden);
  const column = Math.max(0, lines.columnAt(offset) - 1 - hidden);
  const from = Math.max(0, column - CONTEXT_BYTES);
  const shown = text.slice(from, column + CONTEXT_BYTES);
  if (text.trim() === "" || /[\0-\x08\x0e-\x1f\x7f]/.test(shown)) return [];
  const indent = [...toText(text.slice(from, column))].map(blank).join("");
  return [
    `${colors.dim(` ${line} |`)} ${toText(shown)}`,
    `${colors.dim(` ${" ".repeat(`${line}`.length)} |`)} ${indent}${colors.red("^")}`,
  ];
}
