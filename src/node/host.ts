import type { LuaOptions } from "../embed/options.js";
import type { Host } from "../interpreter/model/host.js";
import { stderr, stdout } from "./io/standard-streams.js";
import { flushAll, type FileStream } from "./io/stream.js";
import { SOURCE_FILES } from "./source-file.js";
import { reasonOf } from "./system-errors.js";
import { systemTimeZone } from "./system/time-zone.js";
import { IS_WINDOWS } from "./system/windows.js";

/** As in C Lua, `print` and `warn` write at once, and ignore an error such as a full disk. */
function writeQuietly(stream: FileStream, bytes: string): void {
  try {
    stream.writeNow(bytes);
  } catch (thrown) {
    reasonOf(thrown);
  }
}

/**
 * Sends a host's output to the process's streams, byte for byte, unless the options redirect it.
 */
export function connectOutput(
  host: Host,
  options: Pick<LuaOptions, "stdout" | "stderr"> = {},
): void {
  const { schedule } = host;
  const flush = () => writeQuietly(stdout, "");
  if (!options.stdout) host.write = (bytes) => writeQuietly(stdout, bytes);
  if (!options.stderr) {
    host.writeError = (bytes) => {
      flush();
      writeQuietly(stderr, bytes);
    };
  }
  host.schedule = (callback, delayMs) => {
    if (delayMs > 0) flushAll();
    return schedule(callback, delayMs);
  };
  // Avoids `performance.now`, which makes Node load another module.
  host.now = () => process.uptime() * 1000;
  // On Windows, C's `clock` gives the time since the process started.
  if (IS_WINDOWS) host.processorTime = host.now;
  host.files = SOURCE_FILES;
  host.timeZone = systemTimeZone;
  host.flush = flush;
}
