/** The channel of `io.popen`. Node cannot make a pipe, so it is a named one, whose name goes at once. */
import fs from "node:fs";
import type { Value } from "../../runtime/values.js";
import { loadBuiltin } from "../builtins.js";
import { systemError } from "../system-errors.js";
import { Child } from "../system/child.js";
import { temporaryName } from "../system/temporary.js";
import { Channel } from "./channels.js";
import { handOver } from "./standard-streams.js";

/** Linux's flag for a descriptor that refers to a file without being a reader or a writer of it. */
const O_PATH = 0o10000000;
const NUDGE_INTERVAL_MS = 20;

function createPipe(): { reader: number; writer: number } {
  if (process.platform === "win32") throw systemError("ENOSYS");
  const name = temporaryName();
  const { spawnSync } = loadBuiltin("node:child_process");
  const { error } = spawnSync("/bin/sh", ["-c", 'command -p mkfifo -m 600 "$0"', name], {
    stdio: "ignore",
  });
  if (error) throw error;
  let both: number | undefined;
  let reader: number | undefined;
  try {
    // With this one open, neither end waits for the other.
    both = fs.openSync(name, fs.constants.O_RDWR);
    reader = fs.openSync(name, "r");
    return { reader, writer: fs.openSync(name, fs.constants.O_WRONLY) };
  } catch (thrown) {
    if (reader !== undefined) fs.closeSync(reader);
    throw thrown;
  } finally {
    if (both !== undefined) fs.closeSync(both);
    fs.rmSync(name, { force: true });
  }
}

function openAgain(descriptor: number | undefined, flags: number): number | undefined {
  try {
    return fs.openSync(`/proc/self/fd/${descriptor}`, flags);
  } catch {
    return undefined;
  }
}

class Pipe extends Channel {
  constructor(
    descriptor: number,
    private readonly child: Child,
  ) {
    super(descriptor);
  }

  /**
   * On Linux, a command that opens `/dev/stdin` or `/dev/stdout` opens the named pipe afresh, and
   * waits for the other end. Opening both ends for a moment lets it go on.
   */
  override close(): Value[] {
    const reference = openAgain(this.descriptor, O_PATH);
    super.close();
    let ending: Value[] | undefined;
    while ((ending = this.child.wait(NUDGE_INTERVAL_MS)) === undefined) {
      const both = openAgain(reference, fs.constants.O_RDWR);
      if (both !== undefined) fs.closeSync(both);
    }
    if (reference !== undefined) fs.closeSync(reference);
    return ending;
  }
}

export function openPipe(command: string, mode: "r" | "w"): Channel {
  handOver();
  const { reader, writer } = createPipe();
  const [own, theirs] = mode === "r" ? [reader, writer] : [writer, reader];
  try {
    return new Pipe(own, new Child(command, mode === "w" ? theirs : 0, mode === "r" ? theirs : 1));
  } catch (thrown) {
    fs.closeSync(own);
    throw thrown;
  } finally {
    fs.closeSync(theirs);
  }
}
