import { LuaError, origins } from "../embed/errors.js";
import { Failure } from "../interpreter/failure.js";
import { levelsFrom } from "../interpreter/stack.js";
import { CompileError } from "../parser/compile-error.js";
import { Fault } from "../runtime/fault.js";
import { fromText, toText } from "../runtime/strings.js";
import { codeFrame } from "./code-frame.js";
import { runtimeHint, syntaxHint } from "./hints.js";
import { colorsFor, writeBytes } from "./output.js";

/** Lua's own message first, as tools expect; then the source line, a hint and the traceback. */
export function report(error: unknown, prefix = "moonwalk: "): void {
  const colors = colorsFor(2);
  const origin = error instanceof LuaError ? origins.get(error) : undefined;
  const details: string[] = [];
  let message =
    error instanceof Fault
      ? error.message
      : fromText(error instanceof Error ? error.message : String(error));
  let hint: string | undefined;
  if (origin instanceof CompileError) {
    details.push(...codeFrame(origin.lines, origin.offset, colors));
    hint = syntaxHint(origin);
  } else if (origin) {
    if (origin instanceof Failure && typeof origin.value === "string") message = origin.value;
    const sites = [...levelsFrom(origin.activation, origin.site)]
      .slice(0, 8)
      .map(({ site }) => site)
      .filter((site) => site.line > 0);
    const site =
      sites.find(({ prototype, line }) =>
        message.startsWith(`${prototype!.chunk.shortName}:${line}:`),
      ) ?? sites.at(0);
    if (site) details.push(...codeFrame(site.prototype!.chunk.lines, site.offset, colors));
    hint = origin instanceof Failure ? toText(runtimeHint(origin) ?? "") : undefined;
  }
  if (hint) details.push(`${colors.cyan("hint:")} ${hint}`);
  if (error instanceof LuaError && error.traceback) details.push(colors.dim(error.traceback));
  writeBytes(
    2,
    `${prefix}${colors.bold(message)}\n${details.map((line) => `${fromText(line)}\n`).join("")}`,
  );
}
