/**
 * Shows an error: Lua's own message first, as tools expect; then the source line, a hint and the
 * traceback.
 */
import { LuaError } from "../node/index.js";
import { detailsOf, messageOf } from "../node/session/index.js";
import { fromText } from "../runtime/strings.js";
import { colorsFor, writeBytes } from "./output.js";

export function report(error: unknown, prefix = "moonwalk: "): void {
  const colors = colorsFor(2);
  const message = messageOf(error);
  if (message === undefined) return;
  const details = error instanceof LuaError ? detailsOf(error, colors) : [];
  writeBytes(2, [prefix + colors.bold(message), ...details.map(fromText), ""].join("\n"));
}
