/** Warns of unknown options. They do not throw, since existing programs may pass them. */
import { nearest } from "../parser/spelling.js";
import { LuaError } from "./errors.js";

const STREAMS = ["stdin", "stdout", "stderr"];
export const RUN_OPTIONS = [
  "args",
  "env",
  "limits",
  "signal",
  "prelude",
  "scope",
  "seed",
  "ref",
  ...STREAMS,
];
export const COMPILE_OPTIONS = ["name"];
export const EVAL_OPTIONS = [...RUN_OPTIONS, ...COMPILE_OPTIONS];
export const INSTANCE_OPTIONS = [
  "dialect",
  "globals",
  "classes",
  "json",
  "jit",
  "libraries",
  "modules",
  "io",
  "debug",
  ...STREAMS,
  "limits",
];
export const SCOPE_OPTIONS = ["limits", ...STREAMS];
export const NODE_OPTIONS = ["moduleFolders", "ignoreEnvironment"];
export const LIMIT_NAMES = ["steps", "timeMs", "memoryBytes", "callDepth", "signal"];

/** Names that other libraries and the command line use, mapped to the options here. */
const SYNONYMS: Record<string, string | undefined> = {
  timeout: "timeMs", timeoutMs: "timeMs", maxSteps: "steps", memory: "memoryBytes", maxMemory: "memoryBytes",
  env: "globals", globals: "env", arguments: "args", chunkName: "name", filename: "name",
}; // prettier-ignore

const HOMES: [string[], string][] = [
  [INSTANCE_OPTIONS, "is an option of new Lua"],
  [NODE_OPTIONS, "is an option of new Lua from moonwalk-lua/node"],
  [RUN_OPTIONS, "is an option of eval and run"],
  [COMPILE_OPTIONS, "is an option of eval and compile"],
];

export function adviceFor(given: string, known: readonly string[]): string {
  const all = [...known, ...LIMIT_NAMES, ...HOMES.flatMap(([names]) => names)];
  const synonym = Object.hasOwn(SYNONYMS, given) ? SYNONYMS[given]! : "";
  const name = known.includes(synonym)
    ? synonym
    : all.includes(given)
      ? given
      : synonym || nearest(given, all);
  if (name === undefined) return `the options are ${known.join(", ")}`;
  if (known.includes(name)) return `did you mean '${name}'?`;
  if (LIMIT_NAMES.includes(name))
    return `write limits: { ${name}: … }${known.includes("limits") ? "" : " in the options of eval or run"}`;
  return `'${name}' ${HOMES.find(([names]) => names.includes(name))![1]}`;
}

export class OptionChecker {
  private warned: Set<string> | undefined = undefined;

  /** @param where the function that was given the options */
  check(options: object, known: readonly string[], where: string): void {
    if (Object(options) !== options)
      throw new LuaError(`the options of ${where} must be an object`);
    for (const name in options) {
      if (known.includes(name) || options[name as keyof object] === undefined) continue;
      const warning = `moonwalk: ${where} ignores the option '${name}'; ${adviceFor(name, known)}`;
      if (!this.warned?.has(warning)) console.warn(warning);
      (this.warned ??= new Set()).add(warning);
    }
  }
}
