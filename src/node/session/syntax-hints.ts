/** Advice for common syntax errors. */
import type { Lines } from "../../lexer/lines.js";
import type { CompileError } from "../../parser/compile-error.js";
import { didYouMean } from "../../parser/spelling.js";
import { toText } from "../../runtime/strings.js";
import { foreignSyntax } from "./dialect-hints.js";

/** What comes with code that is copied from a web page or a word processor. */
const PASTED: Record<string, string | undefined> = {
  "\u201c": 'a left curly double quote (U+201C); write "',
  "\u201d": 'a right curly double quote (U+201D); write "',
  "\u2018": "a left curly single quote (U+2018); write '",
  "\u2019": "a right curly single quote (U+2019); write '",
  "\u00a0": "a no-break space (U+00A0); write an ordinary space",
  "\u200b": "a zero-width space (U+200B); delete it",
  "\ufeff": "a byte-order mark (U+FEFF); delete it",
  "\u2013": "an en dash (U+2013); write -",
  "\u2014": "an em dash (U+2014); write --",
  "\u2212": "a minus sign (U+2212); write -",
  "\u2026": "an ellipsis (U+2026); write ...",
};

const FOREIGN_OPERATORS = [
  ["!=", "Lua writes 'not equal' as '~='"],
  ["&&", "Lua writes '&&' as 'and'"],
  ["||", "Lua writes '||' as 'or'"],
  ["++", "Lua has no '++'; write 'x = x + 1' or 'x += 1'"],
  ["!", "Lua writes '!' as 'not'"],
];

const STRING_OR_COMMENT =
  /--\[(=*)\[[^]*?\]\1\]|--.*|\[(=*)\[[^]*?\]\2\]|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*'/g;
const CONTINUES_BLOCK = /^\s*(?:(?:end|else|elseif|then|do)\b|\))/;
const LOOP_NAME = /::\s*(\w+)\s*::|local\s+(\w+)\s*=\s*(?:for|while|repeat)\b/g;

type Hint = (error: CompileError) => string | undefined;

/**
 * An unfinished string is reported at the end of its line, after the curly quote that should end
 * it.
 */
const pastedCharacter: Hint = ({ message, lines, offset }) => {
  const suspects = message.startsWith("unfinished string")
    ? [...toText(lines.textBefore(offset))].filter((character) => /[\u2018-\u201d]/.test(character))
    : toText(lines.text.slice(offset, offset + 4)).charAt(0);
  const description = PASTED[suspects.at(-1) ?? ""];
  return description && `this is ${description}`;
};

const numberBeforeDots: Hint = ({ message }) =>
  /^malformed number.*\.\./.test(message)
    ? "a space is needed after the number, before '..'"
    : undefined;

/** The error may be at either character of the operator. */
const foreignOperator: Hint = ({ lines: { text }, offset }) =>
  FOREIGN_OPERATORS.find(
    ([operator]) =>
      text.startsWith(operator, offset) || text.startsWith(operator, offset - operator.length + 1),
  )?.[1];

const assignmentInCondition: Hint = ({ message, lines, offset }) => {
  const isInCondition = /\b(?:if|elseif|while|until)\b(?!.*\b(?:then|do)\b)/.test(
    lines.textBefore(offset),
  );
  return message.endsWith("near '='") && isInCondition
    ? "'=' assigns; to compare, write '=='"
    : undefined;
};

/**
 * The first block that is followed, at its own indentation or less, by something other than its
 * end.
 */
function likelyOpener({ text }: Lines): number | undefined {
  const code = text.replace(STRING_OR_COMMENT, (ignored) => ignored.replace(/[^\r\n]+/g, ""));
  const open: { line: number; indent: number }[] = [];
  for (const [index, line] of code.split(/\r\n?|\n\r?/).entries()) {
    const indent = line.search(/\S/);
    if (indent < 0) continue;
    const innermost = open.at(-1);
    if (innermost && indent < innermost.indent + (CONTINUES_BLOCK.test(line) ? 0 : 1))
      return innermost.line;
    for (const [word] of line.matchAll(/\b(?:function|if|do|end)\b/g)) {
      if (word === "end") open.pop();
      else open.push({ line: index + 1, indent });
    }
  }
  return open.at(-1)?.line;
}

const missingEnd: Hint = ({ message, lines }) => {
  const line = message.startsWith("'end' expected") ? likelyOpener(lines) : undefined;
  if (line === undefined) return undefined;
  const opener = toText(lines.textOf(line)).trim().slice(0, 80);
  return `by the indentation, the block at line ${line} lacks its 'end': ${opener}`;
};

const misspeltLabel: Hint = ({ message, lines }) => {
  const label = /^no (?:visible label|enclosing loop named) '(\w+)'/.exec(message)?.[1];
  return (
    label &&
    didYouMean(
      label,
      [...lines.text.matchAll(LOOP_NAME)].map((match) => match[1] ?? match[2]),
    )
  );
};

const HINTS: Hint[] = [
  pastedCharacter,
  numberBeforeDots,
  foreignOperator,
  assignmentInCondition,
  foreignSyntax,
  missingEnd,
  misspeltLabel,
];

export function syntaxHint(error: CompileError): string | undefined {
  return HINTS.reduce<string | undefined>((found, hint) => found ?? hint(error), undefined);
}
