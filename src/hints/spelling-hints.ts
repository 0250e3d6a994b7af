import type { Syntax } from "../lexer/syntax.js";
import { keywords } from "../lexer/tokens.js";
import type { Form } from "./forms.js";

const IN_TABLE = /^\{/;
const NAME_EXPECTED = /^'?<name>/;

/** Advises only if the pattern's first group is a keyword. */
function ifKeyword(remedy: (word: string) => string): Form["advice"] {
  return ([word]: string[], { reservesGoto }: Syntax) =>
    keywords.has(word) && (word !== "goto" || reservesGoto)
      ? `'${word}' is a keyword; ${remedy(word)}`
      : undefined;
}

export const KEYWORD_FORMS: Form[] = [
  {
    pattern: /^\.(\w+)/,
    message: NAME_EXPECTED,
    advice: ifKeyword((word) => `write '["${word}"]' instead of '.${word}'`),
  },
  {
    // `{ a:function() … }` is more likely a field.
    pattern: /^:(?!function)(\w+)\(/,
    message: NAME_EXPECTED,
    advice: ifKeyword((word) => `a method of that name is reached as 'object["${word}"]'`),
  },
  {
    pattern: /^[{,;]\s?(\w+) ?(?:=(?!=)|:(?!:))/,
    within: IN_TABLE,
    advice: ifKeyword((word) => `as a key, write '["${word}"] = value'`),
  },
  {
    pattern: /^(?:local |function |for |[(,] ?)(?!function ?\()(\w+) ?[=,()]/,
    message: NAME_EXPECTED,
    advice: ifKeyword(() => "choose another name"),
  },
];

export const fieldAdvice = (key: string) =>
  `a field is written '${key} = value', not '${key}: value'`;

const listAdvice = () => "Lua writes a list with braces, as in '{ 1, 2, 3 }'";

/** Lua reads `a: b` as the start of a method's call, and so stops one or two tokens after the colon. */
export const TABLE_FORMS: Form[] = [
  {
    pattern: /^[{,;]\s?(\w+):(\w+)\s?[,;}]/,
    message: /^function arguments/,
    within: IN_TABLE,
    advice: ([left, right]) =>
      `write '${left} = ${right}' for a field, or '${left}:${right}()' to call a method`,
  },
  {
    pattern: /^[{,;]\s?([A-Za-z_]\w*) ?:\s?\w*\s?\S/,
    message: /^(?:'?<name>|function arguments)/,
    within: IN_TABLE,
    advice: ([key]) => fieldAdvice(key),
  },
  {
    // A table by itself, as it is typed into the REPL.
    pattern: /^;\s?\{\s?([A-Za-z_]\w*) ?:(?!:|\w+\()/,
    message: /^unexpected symbol near '\{'/,
    advice: ([key]) => fieldAdvice(key),
  },
  {
    pattern: /^(?:[{,;]\s?(?:""|\d+)|\]) ?:(?!:|\w+\()/,
    message: /^'[}=]' expected/,
    within: IN_TABLE,
    advice: () => `a field with such a key is written '["key"] = value', or '[1] = value'`,
  },
  {
    pattern: /^(?:[=~]?=|[(,;#]|return|in|and|or)\s?\[/,
    message: /^unexpected/,
    advice: listAdvice,
  },
  {
    pattern: /^[{,;]\s?\[[^[\],]*,/,
    message: /^'\]' expected/,
    within: IN_TABLE,
    advice: listAdvice,
  },
  {
    pattern: /^:(\w+)\s?\S/,
    message: /^function arguments/,
    // Between square brackets, it is more likely one of Python's slices.
    within: /^(?!\[)/,
    advice: ([name]) => `write ':${name}()' to call the method, or '.${name}' for its value`,
  },
];
