/** The `io` library on the operating system's files and commands. */
import fs from "node:fs";
import { StreamError, type Stream } from "../../interpreter/model/streams.js";
import type { Results } from "../../runtime/values.js";
import { createFile, fileArgument } from "../../stdlib/io/files.js";
import type { File, FileSystem, StandardName } from "../../stdlib/io/files.js";
import { closeFile, defaultFile, openFile, openIo } from "../../stdlib/io/io.js";
import { members } from "../../stdlib/library.js";
import { pausable, type Machine, type NativeCall, type Pausable } from "../../stdlib/native.js";
import { statusOf } from "../source-tree.js";
import {
  codeOf,
  failureResults,
  orFailure,
  pathOf,
  succeeds,
  systemError,
} from "../system-errors.js";
import { hearSignals } from "../system/signals.js";
import { createTemporaryFile } from "../system/temporary.js";
import { IS_WINDOWS } from "../system/windows.js";
import { BatchPipe, openBatchPipe } from "./batch-pipe.js";
import { Channel, FileChannel } from "./channels.js";
import { openPipe, Pipe } from "./pipe.js";
import { FileStream } from "./stream.js";
import { isTerminal } from "./terminal.js";

/** The modes of `io.popen`. Windows lets a pipe be binary or text. */
export const PIPE_MODES = IS_WINDOWS ? /^[rw][bt]?$/ : /^[rw]$/;

/** Ctrl-C also kills a command, so this checks for signals before it reports the end of the output. */
class PipeStream extends FileStream {
  declare readonly channel: Pipe;

  override *refill(call: NativeCall): Pausable<boolean> {
    for (;;) {
      const bytes = this.channel.readBriefly(this.readSize);
      if (bytes !== undefined) this.accept(bytes);
      yield* hearSignals(call);
      if (bytes !== undefined) return bytes !== "";
    }
  }
}

/** The stream of the file in the first argument, open or not. Undefined for one that the host supplies. */
export function streamArgument(call: NativeCall): FileStream | undefined {
  const stream = fileArgument(call).streamIn(call.machine);
  return stream instanceof FileStream ? stream : undefined;
}

function open(call: NativeCall, path: string | Buffer, mode: string): FileStream {
  const status = statusOf(path);
  // Opening a named pipe waits for its other end.
  if (status?.isFIFO()) call.machine.host.willStall?.();
  if (IS_WINDOWS && status?.isDirectory()) throw systemError("EACCES");
  const flags = mode.replaceAll("b", "");
  const descriptor = fs.openSync(path, flags);
  const isInteractive = status?.isCharacterDevice() === true && isTerminal(descriptor);
  const channel =
    status?.isFIFO() || status?.isCharacterDevice()
      ? new Channel(descriptor, isInteractive || status.isFIFO())
      : new FileChannel(descriptor, flags === "a" ? status?.size : 0, mode[0] === "a");
  return new FileStream(channel, mode, isInteractive ? "line" : "full");
}

function tmpfile(call: NativeCall): File {
  const path = createTemporaryFile();
  try {
    return createFile(call, open(call, path, "w+b"));
  } finally {
    fs.unlinkSync(path);
  }
}

function popen(call: NativeCall): Results {
  const command = call.string(1);
  const mode = call.name(2, "r");
  if (!PIPE_MODES.test(mode)) throw call.badArgument(2, "invalid mode");
  // Starting a process is slow, so check for signals at the next step instead of a slice later.
  call.machine.meter.endSlice();
  const direction = mode[0] === "r" ? "r" : "w";
  const start = () =>
    IS_WINDOWS
      ? new FileStream(openBatchPipe(command, direction), mode)
      : new PipeStream(openPipe(command, direction), mode);
  return orFailure(() => createFile(call, start()), command);
}

function* close(call: NativeCall, stream: FileStream): Pausable<Results> {
  const results = succeeds(() => stream.close());
  if (!(stream.channel instanceof Pipe || stream.channel instanceof BatchPipe)) return results;
  const ending = yield* stream.channel.ending(call);
  return results === true ? ending : results;
}

function translate(thrown: unknown): unknown {
  if (codeOf(thrown) === undefined) return thrown;
  const [, reason, errno] = failureResults(thrown);
  return new StreamError(reason, errno);
}

const SYSTEM_IO = members({
  close: pausable((call) =>
    closeFile(call, call.args.length === 0 ? defaultFile(call, "output") : openFile(call)),
  ),
  popen,
  tmpfile: (call) => orFailure(() => tmpfile(call)),
});

export function openSystemIo(machine: Machine, streams: Record<StandardName, Stream>): void {
  const openNamed: FileSystem["open"] = (call, name, mode) => open(call, pathOf(name), mode);
  openIo(machine, { ...streams, open: openNamed, close, translate }, SYSTEM_IO);
}
