/** The aliases in `.luaurc` files. */
import path from "node:path";
import { Fault } from "../runtime/fault.js";
import { fromText, toText } from "../runtime/strings.js";
import { readSourceFile } from "./source-file.js";
import { isFile } from "./source-tree.js";

// Each matches strings too, so that they can be kept as they are.
const COMMENT = /("(?:\\.|[^"\\])*")|(?:\/\/|--).*|\/\*[^]*?\*\//g;
const TRAILING_COMMA = /("(?:\\.|[^"\\])*")|,(?=\s*[}\]])/g;

function aliasesIn(file: string): [string, unknown][] {
  const json = toText(readSourceFile(file)).replace(COMMENT, "$1").replace(TRAILING_COMMA, "$1");
  try {
    return Object.entries(JSON.parse(json).aliases ?? {});
  } catch {
    throw new Fault(`${fromText(file)} is not valid JSON`);
  }
}

/** From the nearest file, in `start` or above it, that defines the alias. */
export function aliasTarget(alias: string, start: string): string {
  const folder = path.resolve(start);
  const file = path.join(folder, ".luaurc");
  const aliases = isFile(file) ? aliasesIn(file) : [];
  const target = aliases.find(([name]) => name.toLowerCase() === alias.toLowerCase())?.[1];
  if (typeof target === "string") return path.resolve(folder, target);
  if (folder !== path.dirname(folder)) return aliasTarget(alias, path.dirname(folder));
  throw new Fault(`no .luaurc defines the alias '@${fromText(alias)}'`);
}
