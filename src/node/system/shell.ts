/** Running a command as C's `system` does. */
import { toTextOrBytes } from "../../runtime/strings.js";
import type { Value } from "../../runtime/values.js";
import { loadBuiltin } from "../builtins.js";
import { prepareForCommand } from "../io/standard-streams.js";
import { cString } from "../system-errors.js";
import { damagedVariables } from "./process-bytes.js";

/** The options that start a shell under the name that C gives it. */
export const IN_SHELL = { shell: true, argv0: process.platform === "win32" ? undefined : "sh" };

/** A shell command that sets a variable to any bytes. The dot guards line feeds at their end. */
function assignment(name: string, bytes: string): string {
  const escaped = bytes.replace(
    /[^\w ]/g,
    (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return `${name}=$(printf '${escaped}.'); ${name}=\${${name}%.}; `;
}

/** Node can pass on only UTF-8, so a first shell spells out any other bytes, and becomes the second. */
export function shellCommand(command: string): string {
  const text = toTextOrBytes(cString(command));
  const variables = damagedVariables().filter(([name]) => /^[A-Za-z_]\w*$/.test(name));
  if (typeof text === "string" && variables.length === 0) return text || ":";
  const settings = [...variables, ["moonwalk_command", cString(command)]];
  const assignments = settings.map(([name, value]) => assignment(name, value));
  return `${assignments.join("")}exec /bin/sh -c "$moonwalk_command" sh`;
}

/** What `os.execute` and closing a pipe give. */
export function endingOf(kind: "exit" | "signal", code: number): Value[] {
  return [(kind === "exit" && code === 0) || undefined, kind, code];
}

/** Runs a command to its end. Throws the system's error if it cannot start. */
export function runCommand(command: string): Value[] {
  const { spawnSync } = loadBuiltin("node:child_process");
  const { status, signal, error } = spawnSync(shellCommand(command), {
    ...IN_SHELL,
    stdio: [prepareForCommand(), 1, 2],
  });
  if (error) throw error;
  if (signal === null) return endingOf("exit", status!);
  return endingOf("signal", loadBuiltin("node:os").constants.signals[signal]);
}
