import { errorReply } from "./errors.js";
import { NO_FUNCTIONS } from "./world.js";

const FLAGS = ["no-writes", "allow-oom", "allow-stale", "no-cluster", "allow-cross-slot-keys"];

/** Checks a first line such as `#!lua flags=no-writes`, and leaves it empty. */
export function withoutShebang(source: string): string {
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
    const unknown = list === "" ? undefined : list.split(",").find((flag) => !FLAGS.includes(flag));
    if (unknown !== undefined)
      throw errorReply(`ERR Unexpected flag in script shebang: ${unknown}`);
  }
  return source.slice(end);
}
