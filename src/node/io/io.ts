import fs from "node:fs";
import { setMetatable } from "../../interpreter/model/metatables.js";
import { countAllocation } from "../../runtime/allocation.js";
import { formatFloat } from "../../runtime/number-text.js";
import { Table } from "../../runtime/table.js";
import { Float, isNumber, NO_VALUES, Traceable, Userdata } from "../../runtime/values.js";
import type { Results, Tracer, Value } from "../../runtime/values.js";
import { defineModule, members } from "../../stdlib/library.js";
import { Fault, NativeFunction, pausable, runPausable } from "../../stdlib/native.js";
import type { Machine, NativeCall, Outcome, Pausable } from "../../stdlib/native.js";
import { statusOf } from "../source-tree.js";
import {
  failureResults,
  orFailure,
  pathOf,
  reasonOf,
  succeeds,
  systemError,
} from "../system-errors.js";
import { createTemporaryFile } from "../system/temporary.js";
import { IS_WINDOWS } from "../system/windows.js";
import { BatchPipe, openBatchPipe } from "./batch-pipe.js";
import { Channel, FileChannel } from "./channels.js";
import { openPipe, Pipe } from "./pipe.js";
import { readValues, takeLine } from "./reading.js";
import { stderr, stdin, stdout } from "./standard-streams.js";
import { Stream } from "./stream.js";
import { isTerminal } from "./terminal.js";

/** C Lua's `MAXARGLINE`. */
const MAX_LINES_FORMATS = 250;

/** The modes of `io.popen`. Windows lets a pipe be binary or text. */
export const PIPE_MODES = IS_WINDOWS ? /^[rw][bt]?$/ : /^[rw]$/;

/** The memory counted per file. It is inflated so that the collector runs before descriptors run out. */
const DESCRIPTOR_BYTES = 4096;

type Role = "input" | "output";

class File extends Userdata {
  constructor(
    readonly stream: Stream,
    readonly isStandard = false,
  ) {
    super();
  }
}

/** A machine's default files, and the metatable of all its files. */
class Files extends Traceable {
  readonly metatable = Table.of({ ...METAMETHODS, __index: Table.of(METHODS) });
  input!: File;
  output!: File;

  trace(tracer: Tracer): void {
    tracer.visit([this.metatable, this.input, this.output]);
  }
}

const createFiles = () => new Files();
const filesOf = (machine: Machine) => machine.ownRealm.state(createFiles);

function anyFile(call: NativeCall): File {
  const value = call.arg(1);
  if (value instanceof File) return value;
  throw call.badType(1, "FILE*");
}

/** The stream of the file in the first argument, open or not. */
export const streamArgument = (call: NativeCall): Stream => anyFile(call).stream;

function openFile(call: NativeCall): File {
  const file = anyFile(call);
  if (file.stream.isClosed) throw new Fault("attempt to use a closed file");
  return file;
}

function defaultFile(call: NativeCall, role: Role): File {
  const file = filesOf(call.machine)[role];
  if (file.stream.isClosed) throw new Fault(`default ${role} file is closed`);
  return file;
}

function createFile({ machine }: NativeCall, stream: Stream): File {
  const file = new File(stream);
  setMetatable(machine, file, filesOf(machine).metatable);
  countAllocation(DESCRIPTOR_BYTES);
  return file;
}

function open(call: NativeCall, path: string | Buffer, mode: string): File {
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
  return createFile(call, new Stream(channel, mode, isInteractive ? "line" : "full"));
}

function openOrFail(call: NativeCall, mode: string): File {
  try {
    return open(call, pathOf(call.string(1)), mode);
  } catch (thrown) {
    throw new Fault(`cannot open file '${call.name(1)}' (${reasonOf(thrown)})`);
  }
}

function tmpfile(call: NativeCall): File {
  const path = createTemporaryFile();
  try {
    return open(call, path, "w+b");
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
  const start = IS_WINDOWS ? openBatchPipe : openPipe;
  const direction = mode[0] === "r" ? "r" : "w";
  return orFailure(() => createFile(call, new Stream(start(command, direction), mode)), command);
}

function* close(call: NativeCall, file: File): Pausable<Results> {
  if (file.isStandard) return [undefined, "cannot close standard file"];
  call.machine.realm.finalizers.pending.delete(file);
  const { stream } = file;
  const results = succeeds(() => stream.close());
  if (!(stream.channel instanceof Pipe || stream.channel instanceof BatchPipe)) return results;
  const ending = yield* stream.channel.ending(call);
  return results === true ? ending : results;
}

function write(call: NativeCall, file: File, position: number): Results {
  const { stream } = file;
  return orFailure(() => {
    // Flush standard output first, to keep the two streams in order.
    if (stream === stderr) succeeds(() => stdout.flush());
    for (; position <= call.args.length; position++) {
      const value = call.arg(position);
      stream.write(value instanceof Float ? formatFloat(value.value) : call.string(position));
    }
    return file;
  });
}

function* readOrFail(call: NativeCall, { stream }: File, position: number): Pausable<Value[]> {
  try {
    return yield* readValues(call, stream, position);
  } catch (thrown) {
    return failureResults(thrown);
  }
}

function read(call: NativeCall, file: File, position: number): Outcome {
  const line = call.args.length < position ? takeLine(file.stream) : undefined;
  return line ?? runPausable(call, readOrFail(call, file, position));
}

function lines(call: NativeCall, file: File, closesAtEnd: boolean): NativeFunction {
  const { args } = call;
  if (args.length - 1 > MAX_LINES_FORMATS)
    throw call.badArgument(MAX_LINES_FORMATS + 2, "too many arguments");
  function* readNext(inner: NativeCall): Pausable {
    const values = yield* readOrFail(inner.withArguments(args), file, 2);
    if (values[0] !== undefined) return values;
    if (values.length > 1) throw new Fault(values[1] as string);
    if (closesAtEnd) yield* close(inner, file);
    return NO_VALUES;
  }
  const next = (inner: NativeCall) => {
    if (file.stream.isClosed) throw new Fault("file is already closed");
    const line = args.length < 2 ? takeLine(file.stream) : undefined;
    return line ?? runPausable(inner, readNext(inner));
  };
  return new NativeFunction(next, [file, args]);
}

function chooseDefault(call: NativeCall, role: Role): File {
  const files = filesOf(call.machine);
  const given = call.arg(1);
  if (typeof given === "string" || isNumber(given))
    files[role] = openOrFail(call, role === "input" ? "r" : "w");
  else if (given !== undefined) files[role] = openFile(call);
  return files[role];
}

const flush = ({ stream }: File) => succeeds(() => stream.flush());

const METHODS = members({
  close: pausable((call) => close(call, openFile(call))),
  flush: (call) => flush(openFile(call)),
  lines: (call) => lines(call, openFile(call), false),
  read: (call) => read(call, openFile(call), 2),
  seek(call) {
    const { stream } = openFile(call);
    const whence = call.option(2, ["set", "cur", "end"], "cur");
    return orFailure(() => stream.seek(whence, call.integer(3, 0)));
  },
  setvbuf(call) {
    const file = openFile(call);
    const buffering = call.option(2, ["no", "full", "line"]);
    call.integer(3, 0);
    file.stream.buffering = buffering;
    return buffering === "no" ? flush(file) : true;
  },
  write: (call) => write(call, openFile(call), 2),
});

function* release(call: NativeCall): Pausable {
  const file = anyFile(call);
  if (!file.stream.isClosed) yield* close(call, file);
  return NO_VALUES;
}

const METAMETHODS = members({
  __name: "FILE*",
  __gc: pausable(release),
  __close: pausable(release),
  __tostring(call) {
    const file = anyFile(call);
    return `file (${file.stream.isClosed ? "closed" : call.machine.addresses.of(file)})`;
  },
});

const IO = members({
  close: pausable((call) =>
    close(call, call.args.length === 0 ? defaultFile(call, "output") : openFile(call)),
  ),
  flush: (call) => flush(defaultFile(call, "output")),
  input: (call) => chooseDefault(call, "input"),
  lines(call) {
    if (call.arg(1) === undefined) return lines(call, defaultFile(call, "input"), false);
    const file = openOrFail(call, "r");
    return [lines(call, file, true), undefined, undefined, file];
  },
  open(call) {
    const name = call.string(1);
    const mode = call.name(2, "r");
    if (!/^[rwa]\+?b*$/.test(mode)) throw call.badArgument(2, "invalid mode");
    return orFailure(() => open(call, pathOf(name), mode), name);
  },
  output: (call) => chooseDefault(call, "output"),
  popen,
  read: (call) => read(call, defaultFile(call, "input"), 1),
  tmpfile: (call) => orFailure(() => tmpfile(call)),
  type(call) {
    const value = call.any(1);
    if (!(value instanceof File)) return undefined;
    return value.stream.isClosed ? "closed file" : "file";
  },
  write: (call) => write(call, defaultFile(call, "output"), 1),
});

export function openIo(machine: Machine, output: Stream, errors: Stream): void {
  const files = filesOf(machine);
  const standard = (stream: Stream) =>
    Object.assign(new File(stream, true), { metatable: files.metatable });
  files.input = standard(stdin);
  files.output = standard(output);
  defineModule(machine, "io", IO, {
    stdin: files.input,
    stdout: files.output,
    stderr: standard(errors),
  });
}
