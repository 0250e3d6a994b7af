import fs from "node:fs";
import path from "node:path";
import { loadBuiltin } from "../builtins.js";

export function temporaryName(): string {
  return path.join(loadBuiltin("node:os").tmpdir(), `lua_${Math.random().toString(36).slice(2)}`);
}

export function createTemporaryFile(): string {
  const name = temporaryName();
  fs.closeSync(fs.openSync(name, "wx", 0o600));
  return name;
}
