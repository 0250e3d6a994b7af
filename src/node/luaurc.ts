import path from "node:path";
import { LuaError } from "../embed/errors.js";
import { Lua } from "../embed/lua.js";
import { fromText, toBytes, toText } from "../runtime/strings.js";
import { Fault } from "../stdlib/native.js";
import { readSourceFile } from "./source-file.js";
import { isFile } from "./source-tree.js";
import { withSlashes } from "./system/windows.js";

// Both patterns also capture string literals, so that the replacement leaves those intact.
const COMMENT = /("(?:\\.|[^"\\])*")|(?:\/\/|--).*|\/\*[^]*?\*\//g;
const TRAILING_COMMA = /("(?:\\.|[^"\\])*")|,(?=\s*[}\]])/g;

const CONFIG_LIMITS = { timeMs: 2000, memoryBytes: 64 * 2 ** 20 };

/** By name in lower case. */
type Aliases = Map<string, string>;

function aliasesInJson(file: string, source: string): unknown {
  try {
    return JSON.parse(toText(source).replace(COMMENT, "$1").replace(TRAILING_COMMA, "$1")).aliases;
  } catch {
    throw new Fault(`${fromText(file)} is not valid JSON`);
  }
}

/** The file is a program, which runs in a sandbox of its own. */
function aliasesInLuau(file: string, source: string): unknown {
  let config: { luau?: { aliases?: unknown } } | undefined;
  try {
    const lua = new Lua({ dialect: "luau", limits: CONFIG_LIMITS });
    config = lua.eval(toBytes(source), { name: `@${file}` });
  } catch (thrown) {
    if (!(thrown instanceof LuaError)) throw thrown;
    throw new Fault(fromText(`error in ${file}: ${thrown.message}`));
  }
  if (typeof config !== "object") throw new Fault(`${fromText(file)} must return a table`);
  return config.luau?.aliases;
}

const READERS = Object.entries({ ".luaurc": aliasesInJson, ".config.luau": aliasesInLuau });

/** A cache by file: every `require` of an alias looks it up, and running a configuration is slow. */
const lastRead = new Map<string, { source: string; aliases: Aliases }>();

function aliasesIn(folder: string): Aliases {
  const present = READERS.filter(([name]) => isFile(path.join(folder, name)));
  if (present.length === 0) return new Map();
  if (present.length > 1)
    throw new Fault(`${fromText(folder)} has both a .luaurc and a .config.luau`);
  const [[name, read]] = present;
  const file = path.join(folder, name);
  const source = readSourceFile(file);
  const last = lastRead.get(file);
  if (last?.source === source) return last.aliases;
  const aliases: Aliases = new Map();
  for (const [alias, target] of Object.entries(read(file, source) ?? {}))
    if (typeof target === "string") aliases.set(alias.toLowerCase(), target);
  lastRead.set(file, { source, aliases });
  return aliases;
}

/**
 * Resolves an alias by the nearest file, in `start` or above, that defines it. An alias that names another
 * is resolved from its own file's folder, so a cycle can only lie within one file.
 */
export function aliasTarget(alias: string, start: string, followed: string[] = []): string {
  const folder = path.resolve(start);
  const name = alias.toLowerCase();
  const target = aliasesIn(folder).get(name);
  if (target === undefined) {
    if (folder !== path.dirname(folder)) return aliasTarget(alias, path.dirname(folder));
    throw new Fault(
      `@${fromText(name)} is not a valid alias: no .luaurc or .config.luau defines it`,
    );
  }
  if (target[0] !== "@") return path.resolve(folder, target);
  const chain = [...followed, name];
  if (followed.includes(name)) {
    const cycle = chain.slice(chain.indexOf(name)).join(" -> @");
    throw new Fault(`detected alias cycle (@${fromText(cycle)})`);
  }
  const [head, ...rest] = withSlashes(target).split("/");
  return path.join(aliasTarget(head.slice(1), folder, chain), ...rest);
}
