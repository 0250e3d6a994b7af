import type { Lines } from "../lexer/lines.js";
import { toText } from "../runtime/strings.js";
import type { Colors } from "./output.js";

const CONTEXT_BYTES = 100;
const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]|\p{Emoji_Presentation}/u;

/** The source line at `offset`, with a caret under it. Tabs are kept, so the caret lines up however wide they are. */
export function codeFrame(lines: Lines, offset: number, colors: Colors): string[] {
  const line = lines.lineAt(offset);
  const text = lines.textOf(line);
  const column = lines.columnAt(offset) - 1;
  const from = Math.max(0, column - CONTEXT_BYTES);
  const shown = text.slice(from, column + CONTEXT_BYTES);
  if (text.trim() === "" || /[\0-\x08\x0e-\x1f\x7f]/.test(shown)) return [];
  const blank = (character: string) =>
    character === "\t"
      ? "\t"
      : /\p{M}/u.test(character)
        ? ""
        : DOUBLE_WIDTH.test(character)
          ? "  "
          : " ";
  const indent = [...toText(text.slice(from, column))].map(blank).join("");
  return [
    `${colors.dim(` ${line} |`)} ${toText(shown)}`,
    `${colors.dim(` ${" ".repeat(`${line}`.length)} |`)} ${indent}${colors.red("^")}`,
  ];
}
