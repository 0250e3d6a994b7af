import type { Lines } from "../lexer/lines.js";

/** The REPL's prefix for an expression. The form feed tells it from a `return` that was typed. */
export const UNSEEN_RETURN = "return\f";

/** A place in source, with what is needed to show it. */
export interface Place {
  line: number;
  /** The whole line. */
  source: string;
  /** How many of its bytes come before the place. */
  offset: number;
}

export function exactPlace(lines: Lines, offset: number): Place {
  const line = lines.lineAt(offset);
  const hidden = lines.textOf(line).startsWith(UNSEEN_RETURN) ? UNSEEN_RETURN.length : 0;
  const source = lines.textOf(line).slice(hidden);
  return { line, source, offset: Math.max(0, lines.columnAt(offset) - 1 - hidden) };
}

/** The end of the input is shown after its last token. */
export function shownOffset({ text }: Lines, offset: number): number {
  if (offset === text.length) while (/[ \t-\r]/.test(text.charAt(offset - 1))) offset--;
  return offset;
}

export const shownPlace = (lines: Lines, offset: number) =>
  exactPlace(lines, shownOffset(lines, offset));
