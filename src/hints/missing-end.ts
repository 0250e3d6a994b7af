/** Guesses from the indentation which block lacks its `end`. */
import type { Lines } from "../lexer/lines.js";
import type { Syntax } from "../lexer/syntax.js";
import type { CompileError } from "../parser/compile-error.js";
import { toText } from "../runtime/strings.js";
import { tokensOf } from "./forms.js";

const OPENS_BLOCK = new Set(["function", "if", "do"]);
const CONTINUES_BLOCK = new Set(["end", "else", "elseif", "then", "do", ")"]);
const MAX_QUOTED_LENGTH = 80;

/**
 * The first block that is followed, at its own indentation or less, by something other than its
 * end.
 */
function likelyOpener(lines: Lines, syntax: Syntax): number | undefined {
  const open: { line: number; indent: number }[] = [];
  let [lastLine, indent] = [0, 0];
  for (const { image, startOffset } of tokensOf(lines.text, syntax)) {
    const line = lines.lineAt(startOffset);
    if (line > lastLine) {
      indent = lines.columnAt(startOffset);
      const innermost = open.at(-1);
      if (innermost && indent < innermost.indent + (CONTINUES_BLOCK.has(image) ? 0 : 1))
        return innermost.line;
    }
    lastLine = lines.lineAt(startOffset + image.length - 1);
    if (image === "end") open.pop();
    else if (OPENS_BLOCK.has(image)) open.push({ line, indent });
  }
  return open.at(-1)?.line;
}

export function missingEnd({ message, lines }: CompileError, syntax: Syntax): string | undefined {
  const line = message.startsWith("'end' expected") ? likelyOpener(lines, syntax) : undefined;
  if (line === undefined) return undefined;
  const opener = toText(lines.textOf(line)).trim().slice(0, MAX_QUOTED_LENGTH);
  return `by the indentation, the block at line ${line} lacks its 'end': ${opener}`;
}
