/** The channel of `io.popen` on Unix. Node has no `pipe`, so this uses a FIFO, unlinked once open. */
import fs from "node:fs";
import type { Value } from "../../runtime/values.js";
import type { NativeCall, Pausable } from "../../stdlib/native.js";
import { loadBuiltin } from "../builtins.js";
import { Child } from "../system/child.js";
import { openAgain } from "../system/descriptors.js";
import { hearSignals } from "../system/signals.js";
import { temporaryName } from "../system/temporary.js";
import { Channel } from "./channels.js";
import { prepareForCommand } from "./standard-streams.js";

/** Linux's flag for a descriptor that refers to a file without being a reader or a writer of it. */
const O_PATH = 0o10000000;
const SLICE_MS = 20;
/** How long to wait for a command to exit after its output ends. It may close that and run on. */
const END_WAIT_MS = 100;

function createPipe(readerFlags: number): { reader: number; writer: number } {
  const name = temporaryName();
  const { spawnSync } = loadBuiltin("node:child_process");
  const { error } = spawnSync("/bin/sh", ["-c", 'command -p mkfifo -m 600 "$0"', name], {
    stdio: "ignore",
  });
  if (error) throw error;
  let both: number | undefined;
  let reader: number | undefined;
  try {
    // While a read-write descriptor is open, opening either end does not block.
    both = fs.openSync(name, fs.constants.O_RDWR);
    reader = fs.openSync(name, fs.constants.O_RDONLY | readerFlags);
    return { reader, writer: fs.openSync(name, fs.constants.O_WRONLY) };
  } catch (thrown) {
    if (reader !== undefined) fs.closeSync(reader);
    throw thrown;
  } finally {
    if (both !== undefined) fs.closeSync(both);
    fs.rmSync(name, { force: true });
  }
}

/** Waits in slices of `SLICE_MS`, and handles signals between them. */
export class Pipe extends Channel {
  /** Refers to the named pipe from `close` until the command has ended. */
  private reference: number | undefined;

  constructor(
    descriptor: number,
    private readonly child: Child,
  ) {
    super(descriptor);
  }

  /** As `read`. Undefined if nothing has come yet. */
  readBriefly(size: number): string | undefined {
    const bytes = this.readWithin(size, SLICE_MS);
    // If a signal ended the command, the worker thread may have taken it, so wait for its report.
    if (bytes === "") this.child.wait(END_WAIT_MS);
    return bytes;
  }

  /** To be followed by `ending`. */
  override close(): void {
    this.reference = openAgain(this.descriptor, O_PATH);
    super.close();
  }

  /** Waits for the command, and gives the results of Lua's `close`. */
  *ending(call: NativeCall): Pausable<Value[]> {
    const { reference } = this;
    const release = () => void (reference !== undefined && fs.closeSync(reference));
    for (;;) {
      const ending = this.child.wait(SLICE_MS);
      yield* hearSignals(call, release);
      if (ending !== undefined) {
        release();
        return ending;
      }
      if (reference !== undefined) nudge(reference);
    }
  }
}

/**
 * On Linux, a command that opens `/dev/stdin` or `/dev/stdout` opens the named pipe afresh, and waits
 * for the other end. Opening both ends for a moment lets it go on.
 */
function nudge(reference: number): void {
  const both = openAgain(reference, fs.constants.O_RDWR);
  if (both !== undefined) fs.closeSync(both);
}

export function openPipe(command: string, mode: "r" | "w"): Pipe {
  const [input, output, error] = prepareForCommand();
  const { reader, writer } = createPipe(mode === "r" ? fs.constants.O_NONBLOCK : 0);
  const [own, theirs] = mode === "r" ? [reader, writer] : [writer, reader];
  try {
    const child = new Child(
      command,
      mode === "r" ? [input, theirs, error] : [theirs, output, error],
    );
    return new Pipe(own, child);
  } catch (thrown) {
    fs.closeSync(own);
    throw thrown;
  } finally {
    fs.closeSync(theirs);
  }
}
