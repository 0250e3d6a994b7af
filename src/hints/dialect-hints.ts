/** Advice for a script that was written for another dialect, found by trying each dialect. */
import { DEFAULT_DIALECT, DIALECTS } from "../interpreter/dialects/dialects.js";
import type { Machine } from "../interpreter/machine.js";
import type { Dialect } from "../interpreter/model/dialect.js";
import type { Syntax } from "../lexer/syntax.js";
import { CompileError } from "../parser/compile-error.js";
import { parse } from "../parser/parse.js";
import { resolve } from "../parser/resolver.js";
import { Table } from "../runtime/table.js";
import { forEachEntry } from "../runtime/traversal.js";
import type { Value } from "../runtime/values.js";

/** Source is parsed again for each dialect, which no limit would interrupt. */
const MAX_REPARSED_BYTES = 2 ** 18;

function advice(subject: string, own: Dialect, [first, ...more]: Dialect[]): string | undefined {
  if (first === undefined) return undefined;
  const language = own.family.replace(/^\d/, "Lua $&").replace(/^l/, "L");
  const names = [first, ...more].map(({ name }) => `'${name}'`);
  const others =
    first === DEFAULT_DIALECT
      ? `the default dialect, ${names[0]}, has`
      : more.length === 0
        ? `the dialect ${names[0]} has`
        : `the dialects ${names.slice(0, -1).join(", ")} and ${names.at(-1)} have`;
  return `${subject} is not in ${language}; ${others} it`;
}

/** How far source compiles: a syntax error's line, `MAX_VALUE` if it only parses, or else Infinity. */
function progress(source: string, syntax: Syntax): number {
  try {
    return resolve(parse(source, syntax)).errors.length > 0 ? Number.MAX_VALUE : Infinity;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return error.line;
  }
}

/** Advice for source that compiles further in another dialect. */
export function foreignSyntax({ lines: { text }, syntax }: CompileError): string | undefined {
  const dialects = Object.values(DIALECTS);
  const own = dialects.find((dialect) => dialect.syntax === syntax);
  if (own === undefined || text.length > MAX_REPARSED_BYTES) return undefined;
  const reached = dialects.map((dialect) => progress(text, dialect.syntax));
  const furthest = Math.max(...reached);
  const best = dialects.filter((_, index) => reached[index] === furthest);
  return best.includes(own) ? undefined : advice("this syntax", own, best);
}

/** Whether an instance like this one starts with a global, or a member of a library, in some dialect. */
function has({ host }: Machine, { name, syntax }: Dialect, [global, member]: string[]): boolean {
  if (global === "_ENV") return syntax.environment === "_ENV";
  const value = host.freshGlobals?.(name).get(global);
  return member === undefined
    ? value !== undefined
    : value instanceof Table && value.get(member) !== undefined;
}

/** For a global, or a library and its member, that only other dialects have. */
export function foreignName(machine: Machine, ...path: string[]): string | undefined {
  const { dialect } = machine;
  const others = Object.values(DIALECTS).filter((other) => has(machine, other, path));
  return others.includes(dialect) ? undefined : advice(`'${path.join(".")}'`, dialect, others);
}

/** As `foreignName`, if `object` is a library, or a string with the methods of one. */
export function foreignMember(machine: Machine, object: Value, member: string): string | undefined {
  let library = typeof object === "string" ? "string" : undefined;
  forEachEntry(machine.realm.loaded, (name, module) => {
    if (module === object && module instanceof Table && typeof name === "string") library = name;
  });
  return library && foreignName(machine, library, member);
}
