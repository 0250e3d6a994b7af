import {
  completeAnyWord,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { Analysis } from "../messages.js";

/** Completes a library's members after its dot, a string's methods after a colon, and otherwise any name. */
export function complete(
  context: CompletionContext,
  library: Analysis["library"],
  keywords: string[],
): CompletionResult | null {
  const { name: token } = syntaxTree(context.state).resolveInner(context.pos, -1);
  if (token === "string" || token === "comment" || token === "literal") return null;
  const [, owner, mark, typed] = /(?:(\w*)((?<!\.)\.|(?<!:):))?(\w*)$/.exec(
    context.matchBefore(/[\w.:]*/)!.text,
  )!;
  if (!mark && !typed && !context.explicit) return null;

  const prefix = mark === ":" ? "string." : mark ? `${owner}.` : "";
  const options = library
    .filter(([name]) => name.startsWith(prefix) && !name.includes(".", prefix.length))
    .map(([name, type]): Completion => ({ label: name.slice(prefix.length), detail: type }));
  if (!mark) options.push(...keywords.map((label) => ({ label })));
  // A colon with nothing after it may be the start of a type or a label.
  if (mark === ":" && !typed && !context.explicit) return null;

  const isLibrary = mark === "." && options.length > 0;
  const words = isLibrary
    ? []
    : ((completeAnyWord(context) as CompletionResult | null)?.options ?? []);
  const known = new Set(options.map(({ label }) => label));
  const others = words.filter(({ label }) => !known.has(label) && !/^\d/.test(label));
  return { from: context.pos - typed.length, options: [...options, ...others], validFor: /^\w*$/ };
}
