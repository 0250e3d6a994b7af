import type { Syntax } from "../lexer/syntax.js";
import type { CompileError } from "../parser/compile-error.js";
import { didYouMean } from "../parser/spelling.js";
import { tokensOf, type Form } from "./forms.js";

const LOOP_STARTS = ["for", "while", "repeat"];

function howToLeave([name = "outer"]: string[], { loopNames, gotoStatements }: Syntax): string {
  if (loopNames)
    return `put '::${name}::' before the loop to label it, then write 'break ${name}' or 'continue ${name}'`;
  return gotoStatements
    ? "this dialect has no labeled loops; write 'goto done', with '::done::' after the loop to leave it, or at the end of its body to continue it"
    : "this dialect has no labeled loops, and 'break' leaves only the innermost; set a flag, or return from a function";
}

const orLocal = (name: string, loop: string) => `or name it by 'local ${name} = ${loop} ...'`;

export const LOOP_FORMS: Form[] = [
  // JavaScript and Go have `outer: for`, and Kotlin `outer@ for`. The others are near misses.
  ...[
    /^([A-Za-z_]\w*) ?(?:::?|@|:=)\s?(?:for|while|repeat)\b/,
    /^\S+\s?: ?(\w+) ?::?\s?(?:for|while|repeat)\b/,
    /^:: ?(\w+)\s?(?:for|while|repeat)\b/,
    // Rust has `'outer: for`. A string that is merely unfinished would not start a statement.
    /^(?:[\w)\]}"]+\n|(?:do|then|else|end|;)\s?)'(\w+):\s?(?:for|while|repeat|loop)\b/,
    // PHP takes a number of loops: `break 2`, `break(2)`.
    /^(?:break|continue) ?(?:\d|\(\d+\)\s?\S)/,
    // `break 'outer`, `break@outer`, `break ::outer::`, `break(outer)`.
    /^(?:break|continue) ?(?:['"@$#]|::? ?)([A-Za-z_]\w*)\s?\S?/,
    /^break ?\(([A-Za-z_]\w*)\)\s?\S/,
  ].map((pattern) => ({ pattern, advice: howToLeave })),
  {
    // `Outer = for`. The match starts a token early, to check that there is no `local`.
    pattern: /^\S+?\s?\b(?<!\blocal )(\w+) ?= ?(for|while|repeat)\b/,
    advice: ([name, loop], syntax) =>
      howToLeave([name], syntax) + (syntax.loopNames ? `; ${orLocal(name, loop)}` : ""),
  },
  {
    pattern: /^goto ?:: ?(\w+)/,
    advice: ([name], syntax) =>
      syntax.gotoStatements ? `write 'goto ${name}', with no colons` : howToLeave([], syntax),
  },
  {
    pattern: /^\S+\s?:: ?(\w+) ?::\s?(for|while|repeat)\b/,
    message: /^label .* already defined/,
    advice: ([name, loop], { loopNames }) =>
      "a label lasts to the end of its block, so give this one another name" +
      (loopNames ? `; ${orLocal(name, loop)}, which ends with the loop` : ""),
  },
];

/** The names that `::name::` and `local name = for` declare. */
function* labelsIn(source: string, syntax: Syntax): Generator<string> {
  let [first, second, third] = ["", "", ""];
  for (const { image } of tokensOf(source, syntax)) {
    if (second === "::" && image === "::") yield third;
    if (first === "local" && third === "=" && LOOP_STARTS.includes(image)) yield second;
    [first, second, third] = [second, third, image];
  }
}

/** Advice for a jump to an unknown label. */
export function missingLabel({ message, lines }: CompileError, syntax: Syntax): string | undefined {
  const [, kind, name] = /^no (visible label|enclosing loop named) '(\w+)'/.exec(message) ?? [];
  if (name === undefined) return undefined;
  const suggestion = didYouMean(name, new Set(labelsIn(lines.text, syntax)));
  return suggestion ?? (kind === "visible label" ? undefined : howToLeave([name], syntax));
}
