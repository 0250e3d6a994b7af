import type { Syntax } from "../lexer/syntax.js";
import type { CompileError } from "../parser/compile-error.js";
import { pay, Price } from "../runtime/prices.js";
import { toText } from "../runtime/strings.js";
import { foreignSyntax } from "./dialect-hints.js";
import { adviceOn } from "./forms.js";
import { LOOP_FORMS, missingLabel } from "./loop-hints.js";
import { missingEnd } from "./missing-end.js";
import { KEYWORD_FORMS, TABLE_FORMS } from "./spelling-hints.js";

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

const foreignOperators = ({ compoundAssignment }: Syntax) => [
  ["!=", "Lua writes 'not equal' as '~='"],
  ["&&", "Lua writes '&&' as 'and'"],
  ["||", "Lua writes '||' as 'or'"],
  ["++", `Lua has no '++'; write 'x = x + 1'${compoundAssignment ? " or 'x += 1'" : ""}`],
  ["!", "Lua writes '!' as 'not'"],
];

/** `s:repeat(3)` and `{ a: for … }` would pass for labeled loops, so those come last. */
const FORMS = [...KEYWORD_FORMS, ...TABLE_FORMS, ...LOOP_FORMS];

/** The most bytes that a character takes in UTF-8. */
const CHARACTER_BYTES = 4;

type Hint = (error: CompileError, syntax: Syntax) => string | undefined;

function characterAt({ lines, offset }: CompileError): string {
  const [character = ""] = toText(lines.text.slice(offset, offset + CHARACTER_BYTES));
  return character;
}

/**
 * An unfinished string is reported at the end of its line, after the curly quote that should end
 * it.
 */
const pastedCharacter: Hint = (error) => {
  const { message, lines, offset } = error;
  const suspects = message.startsWith("unfinished string")
    ? [...toText(lines.textBefore(offset))].filter((character) => /[\u2018-\u201d]/.test(character))
    : characterAt(error);
  const description = PASTED[suspects.at(-1) ?? ""];
  return description && `this is ${description}`;
};

const letterBeyondAscii: Hint = (error) => {
  const character = characterAt(error);
  const isInString = /^(?:invalid escape|hexadecimal digit|missing '|unfinished)/.test(
    error.message,
  );
  return /[^\0-\x7f]/.test(character) && /[\p{L}\p{M}]/u.test(character) && !isInString
    ? `names are ASCII letters, digits and '_', so '${character}' can be only in a string or a comment`
    : undefined;
};

const numberBeforeDots: Hint = ({ message }) =>
  /^malformed number.*\.\./.test(message)
    ? "a space is needed after the number, before '..'"
    : undefined;

/** The error may be at either character of the operator. */
const foreignOperator: Hint = ({ lines: { text }, offset }, syntax) =>
  foreignOperators(syntax).find(
    ([operator]) =>
      text.startsWith(operator, offset) || text.startsWith(operator, offset - operator.length + 1),
  )?.[1];

const assignmentInCondition: Hint = ({ message, lines, offset }) => {
  const words = lines.textBefore(offset).match(/\b(?:if|elseif|while|until|then|do)\b/g);
  const isInCondition = words !== null && !["then", "do"].includes(words.at(-1)!);
  return /^(?!function arguments).*near '='$/.test(message) && isInCondition
    ? "'=' assigns; to compare, write '=='"
    : undefined;
};

const knownForm: Hint = (error, syntax) => adviceOn(FORMS, error, syntax);

const HINTS: Hint[] = [
  pastedCharacter,
  letterBeyondAscii,
  numberBeforeDots,
  knownForm,
  foreignOperator,
  assignmentInCondition,
  foreignSyntax,
  missingEnd,
  missingLabel,
];

/** The hint is text, not bytes. */
export function syntaxHint(error: CompileError): string | undefined {
  const { syntax, lines } = error;
  // Some hints read the source again, once for each dialect.
  pay(Price.step * lines.text.length);
  return (
    syntax &&
    HINTS.reduce<string | undefined>((found, hint) => found ?? hint(error, syntax), undefined)
  );
}
