/**
 * Shows an error: Lua's own message first, as tools expect; then the source line, a hint and the
 * traceback.
 */
import { LuaError, origins } from "../embed/errors.js";
import { Failure, positionOf, type LimitExceeded } from "../interpreter/failure.js";
import type { Site } from "../interpreter/site.js";
import { levelsFrom } from "../interpreter/stack.js";
import { CompileError } from "../parser/compile-error.js";
import { Fault } from "../runtime/fault.js";
import { fromText, toText } from "../runtime/strings.js";
import { codeFrame } from "./code-frame.js";
import { runtimeHint } from "./hints/runtime.js";
import { syntaxHint } from "./hints/syntax.js";
import { colorsFor, writeBytes } from "./output.js";

/** How far down the stack `error(message, level)` is followed. */
const MAX_BLAMED_LEVELS = 8;

/** In bytes, so that a message in a legacy code page comes out as it went in. */
function messageOf(error: unknown, origin: unknown): string {
  if (origin instanceof Failure && typeof origin.value === "string") return origin.value;
  if (error instanceof Fault) return error.message;
  return fromText(error instanceof Error ? error.message : String(error));
}

/** The place that the message names, or else the innermost Lua code. */
function blamedSite(origin: Failure | LimitExceeded, message: string): Site | undefined {
  const sites: Site[] = [];
  for (const { site } of levelsFrom(origin.activation, origin.site)) {
    if (site.line > 0 && sites.push(site) === MAX_BLAMED_LEVELS) break;
  }
  return sites.find((site) => message.startsWith(positionOf(site))) ?? sites.at(0);
}

export function report(error: unknown, prefix = "moonwalk: "): void {
  const colors = colorsFor(2);
  const origin = error instanceof LuaError ? origins.get(error) : undefined;
  const message = messageOf(error, origin);
  const details: string[] = [];
  let hint: string | undefined;
  if (origin instanceof CompileError) {
    details.push(...codeFrame(origin.lines, origin.offset, colors));
    hint = syntaxHint(origin);
  } else if (origin) {
    const site = blamedSite(origin, message);
    if (site) details.push(...codeFrame(site.prototype!.chunk.lines, site.offset, colors));
    if (origin instanceof Failure) hint = toText(runtimeHint(origin) ?? "");
  }
  if (hint) details.push(`${colors.cyan("hint:")} ${hint}`);
  if (error instanceof LuaError && error.traceback) details.push(colors.dim(error.traceback));
  writeBytes(2, [prefix + colors.bold(message), ...details.map(fromText), ""].join("\n"));
}
