import type { DialectName } from "../interpreter/model/dialect-name.js";
import type { Chunk } from "../parser/ast.js";
import { CompileError } from "../parser/compile-error.js";
import { parse as parseBytes } from "../parser/parse.js";
import { fromText } from "../runtime/strings.js";
import { syntaxError } from "./errors.js";
import { checkedDialect, skippedIn, sourceBytes, type CompileOptions } from "./options.js";

/**
 * The syntax tree of some source. Throws a `LuaSyntaxError`. Scopes and labels are checked only by
 * `compile`.
 */
export function parse(
  source: string | Uint8Array,
  options: CompileOptions & { dialect?: DialectName | undefined } = {},
): Chunk {
  try {
    return parseBytes(sourceBytes(source), checkedDialect(options.dialect).syntax).syntax;
  } catch (thrown) {
    if (!(thrown instanceof CompileError)) throw thrown;
    thrown.lines.skipped = skippedIn(source, thrown.lines.text);
    const shortName = fromText(options.name ?? "source");
    throw syntaxError(thrown, { name: `=${shortName}`, shortName });
  }
}
