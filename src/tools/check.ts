/** `moonwalk check` for an app. */
import type { Finding } from "../check/check.js";
import { targetsOf, walk } from "../check/walk.js";
import { prototypeOf } from "../embed/call-options.js";
import { LuaError } from "../embed/errors.js";
import { Lua } from "../embed/lua.js";
import { OptionChecker } from "../embed/option-names.js";
import { skippedIn, sourceBytes } from "../embed/options.js";
import type { LuaScope, LuaScript } from "../embed/scope.js";
import { Indexer, tokenEnd, type SourceSpan } from "../hints/spans.js";
import { dialectOf } from "../interpreter/dialects/dialects.js";
import type { Prototype } from "../interpreter/model/closure.js";
import { Lines } from "../lexer/lines.js";
import type { Syntax } from "../lexer/syntax.js";
import { fromText, toText } from "../runtime/strings.js";
import { findingsIn } from "./mistakes.js";
import { UseChecker } from "./uses.js";
import { inWorld } from "./world.js";

/** For `check`. */
export interface CheckOptions {
  /** The instance or scope that the script will run in. Its dialect, globals and declarations count. */
  lua?: LuaScope | undefined;
  /** Further globals, such as those of an `env`: their names, or an object that has them. */
  globals?: readonly string[] | object | undefined;
  /** The script's prelude, whose globals count too. */
  prelude?: LuaScript | undefined;
  /** Without `lua`, a name that ends in `.luau` chooses that dialect. */
  name?: string | undefined;
}

/** A mistake that `check` has found. */
export interface CheckFinding {
  line: number;
  /** In characters, from 1. */
  column: number;
  span: SourceSpan;
  severity: "error" | "warning";
  message: string;
}

/** What the command has beyond the sandbox. */
const COMMAND_GLOBALS = ["arg", "io", "debug", "dofile", "loadfile"];

const checker = new OptionChecker();

function namesIn(globals: CheckOptions["globals"] = []): string[] {
  const names = Array.isArray(globals)
    ? globals
    : Object(globals) === globals
      ? Object.keys(globals)
      : [undefined];
  if (names.every((name) => typeof name === "string")) return names.map(fromText);
  throw new LuaError("'globals' must be a list of names, or an object");
}

function assignedBy({ syntax, chunk }: Prototype): string[] {
  const names: string[] = [];
  walk(syntax, (node) => {
    for (const target of targetsOf(node))
      if (target.kind === "Name" && chunk.resolution.isGlobal(target)) names.push(target.name);
  });
  return names;
}

/** Finds mistakes in source without running it. They come in order of place. */
export function check(source: string | Uint8Array, options: CheckOptions = {}): CheckFinding[] {
  checker.check(options, ["lua", "globals", "prelude", "name"], "check");
  const bytes = sourceBytes(source);
  const further = new Set(namesIn(options.globals));
  const lua = options.lua ?? new Lua({ dialect: dialectOf(String(options.name ?? ""), bytes) });
  return inWorld(lua, "the option 'lua' of check", (world) => {
    const { dialect } = world.machine;
    if (options.prelude !== undefined)
      for (const name of assignedBy(prototypeOf(world.bridge, options.prelude))) further.add(name);
    const globals = new Set([
      ...world.globalNames,
      ...further,
      ...(options.lua ? [] : COMMAND_GLOBALS),
    ]);
    const findings = findingsIn(bytes, dialect.name, globals, (chunk, resolution) =>
      options.lua ? new UseChecker(world, resolution, further).check(chunk) : [],
    );
    const lines = Object.assign(new Lines(bytes), { skipped: skippedIn(source, bytes) });
    return located(findings, lines, dialect.syntax);
  });
}

function located(findings: Finding[], lines: Lines, syntax: Syntax): CheckFinding[] {
  const indexer = new Indexer(lines);
  let [lastOffset, column] = [0, 1];
  return findings.map(({ offset, end, severity, message }) => {
    const lineStart = offset - lines.columnAt(offset) + 1;
    if (lineStart > lastOffset) [lastOffset, column] = [lineStart, 1];
    column += [...toText(lines.text.slice(lastOffset, offset))].length;
    lastOffset = offset;
    const span = indexer.spanOf(offset, end ?? tokenEnd(lines, offset, syntax));
    return {
      line: lines.lineAt(offset),
      column,
      span,
      severity,
      message: toText(message).replace(/\s*\n\s*/g, " "),
    };
  });
}
