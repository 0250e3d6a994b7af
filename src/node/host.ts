import type { LuaOptions } from "../embed/options.js";
import type { Host } from "../interpreter/model/host.js";
import { Sink } from "./io/channels.js";
import { stderr, stdout } from "./io/standard-streams.js";
import { flushAll, Stream } from "./io/stream.js";
import { reasonOf } from "./system-errors.js";
import { systemTimeZone } from "./system/time-zone.js";
import { IS_WINDOWS } from "./system/windows.js";

/** As in C Lua, `print` and `warn` write at once, and ignore an error such as a full disk. */
function writeQuietly(stream: Stream, bytes: string): void {
  try {
    stream.writeNow(bytes);
  } catch (thrown) {
    reasonOf(thrown);
  }
}

/**
 * Sends a host's output to the process's streams, byte for byte, unless the options redirect it. Gives the
 * streams for `io.stdout` and `io.stderr`.
 */
export function connectOutput(
  host: Host,
  options: Pick<LuaOptions, "stdout" | "stderr"> = {},
): [Stream, Stream] {
  const { write, writeError, schedule } = host;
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
  host.timeZone = systemTimeZone;
  host.flush = flush;
  return [
    options.stdout ? new Stream(new Sink(write), "wb", "no") : stdout,
    options.stderr ? new Stream(new Sink(writeError), "wb", "no") : stderr,
  ];
}
