import { LuaError } from "../embed/errors.js";
import { errorReply } from "./errors.js";
import { NO_FUNCTIONS } from "./world.js";

const FLAGS = ["no-writes", "allow-oom", "allow-stale", "no-cluster", "allow-cross-slot-keys"];

const isFlag = (given: unknown) => typeof given === "string" && /^[\w.-]+$/.test(given);

/** The server's flags, and those of the option `extraFlags`. */
export function acceptedFlags(extra: unknown = []): string[] {
  if (Array.isArray(extra) && Array.from(extra).every(isFlag)) return [...FLAGS, ...extra];
  throw new LuaError(
    `'extraFlags' must be an array with one flag's name in each string, such as ["allow-key-locking"]`,
  );
}

/** Checks a first line such as `#!lua flags=no-writes`, and leaves it empty. */
export function withoutShebang(source: string, flags: readonly string[]): string {
  if (!source.startsWith("#!")) return source;
  const end = source.indexOf("\n");
  if (end < 0) throw errorReply("ERR Invalid script shebang");
  const [engine, ...options] = source.slice(0, end).trim().split(/\s+/);
  if (engine !== "#!lua") throw errorReply(`ERR Unexpected engine in script shebang: ${engine}`);
  for (const option of options) {
    if (!option.startsWith("flags=")) {
      const hint = option.startsWith("name=") ? ` ${NO_FUNCTIONS}` : "";
      throw errorReply(`ERR Unknown lua shebang option: ${option}${hint}`);
    }
    const list = option.slice("flags=".length);
    const unknown = list === "" ? undefined : list.split(",").find((flag) => !flags.includes(flag));
    if (unknown !== undefined)
      throw errorReply(`ERR Unexpected flag in script shebang: ${unknown}`);
  }
  return source.slice(end);
}
