/** The part of `io` that works on any streams. The sandbox has only this part. */
import type { Stream } from "../../interpreter/model/streams.js";
import { formatFloat } from "../../runtime/number-text.js";
import { Table } from "../../runtime/table.js";
import { Float, isNumber, NO_VALUES, type Results, type Value } from "../../runtime/values.js";
import { defineModule, members, type Members } from "../library.js";
import { Fault, NativeFunction, pausable, runPausable } from "../native.js";
import type { Machine, NativeCall, Outcome, Pausable } from "../native.js";
import { IO_ADAPTERS } from "./dialects.js";
import { createFile, File, fileArgument, filesOf, streamErrorIn } from "./files.js";
import type { FileSystem, StandardName } from "./files.js";
import { readValues, takeLine } from "./reading.js";

/** C Lua's `MAXARGLINE`. */
const MAX_LINES_FORMATS = 250;

type Role = "input" | "output";

export function openFile(call: NativeCall): File {
  const file = fileArgument(call);
  if (file.streamIn(call.machine).isClosed) throw new Fault("attempt to use a closed file");
  return file;
}

export function defaultFile(call: NativeCall, role: Role): File {
  const file = filesOf(call.machine)[role];
  if (file.streamIn(call.machine).isClosed) throw new Fault(`default ${role} file is closed`);
  return file;
}

function failureOf(call: NativeCall, thrown: unknown, prefix = ""): Value[] {
  const { reason, errno } = streamErrorIn(call, thrown);
  return [undefined, prefix + reason, errno];
}

/** The results of `action` on the file's stream, or nil, a reason and an error number. */
function attempt(call: NativeCall, file: File, action: (stream: Stream) => Results): Results {
  try {
    return action(file.streamIn(call.machine));
  } catch (thrown) {
    return failureOf(call, thrown);
  }
}

const open = (call: NativeCall, mode: string) =>
  createFile(call, filesOf(call.machine).system.open(call, call.name(1), mode));

function openOrFail(call: NativeCall, mode: string): File {
  try {
    return open(call, mode);
  } catch (thrown) {
    const { reason } = streamErrorIn(call, thrown);
    throw new Fault(`cannot open file '${call.name(1)}' (${reason})`);
  }
}

export function* closeFile(call: NativeCall, file: File): Pausable<Results> {
  const { machine } = call;
  if (file.standardName) return [undefined, "cannot close standard file"];
  machine.realm.finalizers.pending.delete(file);
  return yield* filesOf(machine).system.close!(call, file.streamIn(machine));
}

function write(call: NativeCall, file: File, position: number): Results {
  return attempt(call, file, (stream) => {
    for (; position <= call.args.length; position++) {
      const value = call.arg(position);
      const bytes = value instanceof Float ? formatFloat(value.value) : call.string(position);
      stream.write(bytes);
      if (file.standardName && file.standardName !== "stdin")
        call.machine.watch?.onOutput(file.standardName, bytes);
    }
    return file;
  });
}

function* readOrFail(call: NativeCall, file: File, position: number): Pausable<Value[]> {
  try {
    return yield* readValues(call, file.streamIn(call.machine), position);
  } catch (thrown) {
    return failureOf(call, thrown);
  }
}

function read(call: NativeCall, file: File, position: number): Outcome {
  const line = call.args.length < position ? takeLine(file.streamIn(call.machine)) : undefined;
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
    if (closesAtEnd) yield* closeFile(inner, file);
    return NO_VALUES;
  }
  const next = (inner: NativeCall) => {
    const stream = file.streamIn(inner.machine);
    if (stream.isClosed) throw new Fault("file is already closed");
    const line = args.length < 2 ? takeLine(stream) : undefined;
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

const flush = (call: NativeCall, file: File) =>
  attempt(call, file, (stream) => {
    stream.flush();
    return true;
  });

const METHODS = members({
  close: pausable((call) => closeFile(call, openFile(call))),
  flush: (call) => flush(call, openFile(call)),
  lines: (call) => lines(call, openFile(call), false),
  read: (call) => read(call, openFile(call), 2),
  seek(call) {
    const file = openFile(call);
    const whence = call.option(2, ["set", "cur", "end"], "cur");
    return attempt(call, file, (stream) => stream.seek(whence, call.integer(3, 0)));
  },
  setvbuf(call) {
    const file = openFile(call);
    const buffering = call.option(2, ["no", "full", "line"]);
    call.integer(3, 0);
    file.streamIn(call.machine).buffering = buffering;
    return buffering === "no" ? flush(call, file) : true;
  },
  write: (call) => write(call, openFile(call), 2),
});

function* release(call: NativeCall): Pausable {
  const file = fileArgument(call);
  if (!file.streamIn(call.machine).isClosed) yield* closeFile(call, file);
  return NO_VALUES;
}

const METAMETHODS = members({
  __name: "FILE*",
  __gc: pausable(release),
  __close: pausable(release),
  __tostring(call) {
    const { machine } = call;
    const file = fileArgument(call);
    return `file (${file.streamIn(machine).isClosed ? "closed" : machine.addresses.of(file)})`;
  },
});

const IO = members({
  flush: (call) => flush(call, defaultFile(call, "output")),
  input: (call) => chooseDefault(call, "input"),
  lines(call) {
    if (call.arg(1) === undefined) return lines(call, defaultFile(call, "input"), false);
    const file = openOrFail(call, "r");
    return [lines(call, file, true), undefined, undefined, file];
  },
  open(call) {
    const name = call.name(1);
    const mode = call.name(2, "r");
    if (!/^[rwa]\+?b*$/.test(mode)) throw call.badArgument(2, "invalid mode");
    try {
      return open(call, mode);
    } catch (thrown) {
      return failureOf(call, thrown, `${name}: `);
    }
  },
  output: (call) => chooseDefault(call, "output"),
  read: (call) => read(call, defaultFile(call, "input"), 1),
  type(call) {
    const value = call.any(1);
    if (!(value instanceof File)) return undefined;
    return value.streamIn(call.machine).isClosed ? "closed file" : "file";
  },
  write: (call) => write(call, defaultFile(call, "output"), 1),
});

export function openIo(machine: Machine, system: FileSystem, more: Members = {}): void {
  const metatable = Table.of({ ...METAMETHODS, __index: Table.of(METHODS) });
  const standard = (name: StandardName) =>
    Object.assign(new File(system[name], name), { metatable });
  const [stdin, stdout, stderr] = (["stdin", "stdout", "stderr"] as const).map(standard);
  Object.assign(filesOf(machine), { system, metatable, input: stdin, output: stdout });
  const io = defineModule(machine, "io", IO, more, { stdin, stdout, stderr });
  IO_ADAPTERS[machine.dialect.name]?.(io);
}
