/**
 * Shows an error: Lua's own message first, as tools expect; then the source line, a hint and the
 * traceback.
 */
import { LuaError } from "../node/index.js";
import { diagnose } from "../node/session/index.js";
import { fromText } from "../runtime/strings.js";
import { codeFrame } from "./code-frame.js";
import { colorsFor, writeBytes } from "./output.js";

export function report(error: unknown, prefix = "moonwalk: "): void {
  const colors = colorsFor(2);
  const diagnosis = diagnose(error);
  if (diagnosis === undefined) return;
  const { message, place, hint } = diagnosis;
  const details = place ? codeFrame(place, colors) : [];
  if (hint) details.push(`${colors.cyan("hint:")} ${hint}`);
  if (error instanceof LuaError && error.traceback) details.push(colors.dim(error.traceback));
  writeBytes(2, [prefix + colors.bold(message), ...details.map(fromText), ""].join("\n"));
}
