import type { IToken } from "chevrotain";
import { DEFAULT_DIALECT, DIALECT_NAMES } from "../interpreter/dialects/dialects.js";
import type { DialectName } from "../interpreter/model/dialect-name.js";
import { Scanner } from "../lexer/lexer.js";
import { Lines } from "../lexer/lines.js";
import { Malformed, Stray } from "../lexer/tokens.js";
import { Fault } from "../runtime/fault.js";

export interface Expected {
  text: string;
  /** The directive's line, or 0 if the text did not come from the script. */
  line: number;
}

export interface Expectations {
  output: Expected[];
  /** The whole expected output, from a file beside the script. `output` must then be a prefix of it. */
  outputFile?: string;
  errors: Expected[];
  dialect?: DialectName;
  skip?: string;
}

/** Reads the directives in a script's comments. */
export function expectationsOf(source: string): Expectations {
  const tokens: IToken[] = [];
  const comments: IToken[] = [];
  for (const scanner = new Scanner(source, DEFAULT_DIALECT.syntax, comments); !scanner.isAtEnd;)
    scanner.readInto(tokens);
  const lines = new Lines(source);
  const found = comments.map(({ image, startOffset }) => ({ image, offset: startOffset }));
  const last = tokens.at(-1);
  // A lexical error ends the tokens, so after it anything that looks like a comment counts.
  if (last?.tokenType === Stray || last?.tokenType === Malformed) {
    for (const match of source.slice(last.startOffset).matchAll(/--[^\r\n]*/g))
      found.push({ image: match[0], offset: last.startOffset + match.index });
  }
  const expectations: Expectations = { output: [], errors: [] };
  for (const { image, offset } of found) {
    const line = lines.lineAt(offset);
    const [, name, text] = /^--\s*(error|dialect|skip):\s*(.*?)\s*$/.exec(image) ?? [];
    const isAtHead = offset < (tokens.at(0)?.startOffset ?? Infinity);
    if (image.startsWith("-->"))
      expectations.output.push({ text: image.slice(3).replace(/^ /, ""), line });
    else if (name === "error") expectations.errors.push({ text, line });
    else if (name === "skip" && isAtHead) expectations.skip = text;
    else if (name === "dialect" && isAtHead) {
      expectations.dialect = DIALECT_NAMES.find((known) => known === text);
      if (!expectations.dialect) throw new Fault(`unknown dialect '${text}'`);
    }
  }
  return expectations;
}
