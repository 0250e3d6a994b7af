import type { SpawnSyncOptionsWithBufferEncoding } from "node:child_process";
import { toText, toTextOrBytes } from "../../runtime/strings.js";
import type { Value } from "../../runtime/values.js";
import { loadBuiltin } from "../builtins.js";
import { prepareForCommand } from "../io/standard-streams.js";
import { cString } from "../system-errors.js";
import { damagedVariables } from "./process-bytes.js";
import { commandInterpreter, IS_WINDOWS } from "./windows.js";

/** The options that start a shell under the name that C gives it. */
export const IN_SHELL = { shell: true, argv0: "sh" };

/** A shell command that sets a variable to any bytes. The dot stops `$(…)` trimming line feeds. */
function assignment(name: string, bytes: string): string {
  const escaped = bytes.replace(
    /[^\w ]/g,
    (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return `${name}=$(printf '${escaped}.'); ${name}=\${${name}%.}; `;
}

/** Node can pass only UTF-8, so an outer shell rebuilds other bytes with `printf`, then runs `exec`. */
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

/** Runs `cmd` as the C runtime does. Node's `shell` option adds quotes, which changes the parsing. */
function spawnInCmd(command: string, options: SpawnSyncOptionsWithBufferEncoding) {
  return loadBuiltin("node:child_process").spawnSync(
    commandInterpreter(),
    ["/c", toText(cString(command))],
    {
      ...options,
      windowsVerbatimArguments: true,
    },
  );
}

function spawnInSh(command: string, options: SpawnSyncOptionsWithBufferEncoding) {
  return loadBuiltin("node:child_process").spawnSync(shellCommand(command), {
    ...options,
    ...IN_SHELL,
  });
}

/** Replacements for the standard streams that a command would inherit. */
interface Redirection {
  input?: Buffer;
  keepsOutput?: boolean;
}

/** Runs a command to its end. Throws the system's error if it cannot start. */
export function runCommand(
  command: string,
  { input, keepsOutput }: Redirection = {},
): { ending: Value[]; output: Buffer } {
  const [ownInput, ownOutput, ownError] = prepareForCommand();
  const {
    status,
    signal,
    error,
    stdout: output,
  } = (IS_WINDOWS ? spawnInCmd : spawnInSh)(command, {
    stdio: [input ? "pipe" : ownInput, keepsOutput ? "pipe" : ownOutput, ownError],
    input,
    maxBuffer: Infinity,
  });
  // A command that ends without reading all its input has run all the same. On Windows, Node gives
  // the status without its sign.
  if (typeof status === "number") return { ending: endingOf("exit", status | 0), output };
  if (error) throw error;
  return { ending: endingOf("signal", loadBuiltin("node:os").constants.signals[signal!]), output };
}
