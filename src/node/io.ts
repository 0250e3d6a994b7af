import fs from "node:fs";
import type { Machine } from "../interpreter/machine.js";
import { setMetatable } from "../interpreter/metatables.js";
import type { NativeCall } from "../interpreter/native-call.js";
import { NativeFunction } from "../interpreter/native-function.js";
import { Fault } from "../runtime/fault.js";
import { formatFloat } from "../runtime/number-text.js";
import { Table } from "../runtime/table.js";
import {
  Float,
  NO_VALUES,
  Traceable,
  type Results,
  type Tracer,
  type Value,
} from "../runtime/values.js";
import { defineModule, members } from "../stdlib/library.js";
import { createTemporaryFile, runCommand } from "./os.js";
import { readValues } from "./reading.js";
import { Stream } from "./stream.js";
import { orFailure, pathOf, reasonOf } from "./system-errors.js";

const MAX_LINES_FORMATS = 250;

/** Descriptors run out long before memory does, so each counts as this much to hasten a collection. */
const DESCRIPTOR_BYTES = 4096;

type Role = "input" | "output";

/** A machine's default files, and the metatable of all its files. */
class Files extends Traceable {
  readonly metatable = Table.of({ ...METAMETHODS, __index: Table.of(METHODS) });
  input!: Stream;
  output!: Stream;

  trace(tracer: Tracer): void {
    tracer.visit([this.metatable, this.input, this.output]);
  }
}

const createFiles = () => new Files();
const filesOf = (machine: Machine) => machine.ownRealm.state(createFiles);

function anyStream(call: NativeCall): Stream {
  const value = call.arg(1);
  if (value instanceof Stream) return value;
  throw call.badType(1, "FILE*");
}

function openStream(call: NativeCall): Stream {
  if (anyStream(call).isClosed) throw new Fault("attempt to use a closed file");
  return anyStream(call);
}

function defaultStream(call: NativeCall, role: Role): Stream {
  const stream = filesOf(call.machine)[role];
  if (stream.isClosed) throw new Fault(`default ${role} file is closed`);
  return stream;
}

function open({ machine }: NativeCall, path: string | Buffer, mode: string): Stream {
  const descriptor = fs.openSync(path, mode);
  const status = fs.fstatSync(descriptor);
  const start = mode === "a" ? status.size : 0;
  const stream = new Stream(descriptor, mode, status.isFile() ? start : undefined);
  setMetatable(machine, stream, filesOf(machine).metatable);
  machine.noteString(DESCRIPTOR_BYTES);
  return stream;
}

function openOrFail(call: NativeCall, mode: string): Stream {
  try {
    return open(call, pathOf(call.string(1)), mode);
  } catch (thrown) {
    throw new Fault(`cannot open file '${call.string(1)}' (${reasonOf(thrown)})`);
  }
}

function openTemporary(
  call: NativeCall,
  mode: string,
  use: (path: string) => void = () => {},
): Stream {
  const path = createTemporaryFile();
  try {
    const stream = open(call, path, mode);
    use(path);
    return stream;
  } finally {
    fs.unlinkSync(path);
  }
}

/**
 * Node has no blocking pipes, so the command runs to its end at once (for reading) or at `close`
 * (for writing).
 */
function popen(call: NativeCall): Stream {
  const command = call.string(1);
  const mode = call.string(2, "r");
  if (mode !== "r" && mode !== "w") throw call.badArgument(2, "invalid mode");
  let otherEnd = -1;
  const stream = openTemporary(
    call,
    mode,
    (path) => (otherEnd = fs.openSync(path, mode === "r" ? "w" : "r")),
  );
  const run = () => {
    try {
      return mode === "r" ? runCommand(command, 0, otherEnd) : runCommand(command, otherEnd);
    } finally {
      fs.closeSync(otherEnd);
    }
  };
  const results = mode === "r" ? run() : undefined;
  stream.afterClose = () => results ?? run();
  return stream;
}

function close(call: NativeCall, stream: Stream): Results {
  if (stream.descriptor <= 2) return [undefined, "cannot close standard file"];
  call.machine.collector.finalizable.delete(stream);
  return orFailure(() => stream.close());
}

function write(call: NativeCall, stream: Stream, position: number): Results {
  return orFailure(() => {
    for (; position <= call.args.length; position++) {
      const value = call.arg(position);
      stream.write(value instanceof Float ? formatFloat(value.value) : call.string(position));
    }
    return stream;
  });
}

function lines(call: NativeCall, stream: Stream, closesAtEnd: boolean): NativeFunction {
  if (call.args.length - 1 > MAX_LINES_FORMATS)
    throw call.badArgument(MAX_LINES_FORMATS + 2, "too many arguments");
  const step = () => {
    if (stream.isClosed) throw new Fault("file is already closed");
    const values = orFailure(() => readValues(call, stream, 2)) as Value[];
    if (values[0] !== undefined) return values;
    if (values.length > 1) throw new Fault(values[1] as string);
    if (closesAtEnd) close(call, stream);
    return NO_VALUES;
  };
  return new NativeFunction(step, [stream, call.args]);
}

function chooseDefault(call: NativeCall, role: Role): Stream {
  const files = filesOf(call.machine);
  if (typeof call.arg(1) === "string") files[role] = openOrFail(call, role === "input" ? "r" : "w");
  else if (call.arg(1) !== undefined) files[role] = openStream(call);
  return files[role];
}

function flush(stream: Stream): Results {
  return orFailure(() => {
    stream.flush();
    return stream;
  });
}

const METHODS = members({
  close: (call) => close(call, openStream(call)),
  flush: (call) => flush(openStream(call)),
  lines: (call) => lines(call, openStream(call), false),
  read: (call) => orFailure(() => readValues(call, openStream(call), 2)),
  seek: (call) =>
    orFailure(() =>
      openStream(call).seek(call.option(2, ["set", "cur", "end"], "cur"), call.integer(3, 0)),
    ),
  setvbuf(call) {
    openStream(call).buffering = call.option(2, ["no", "full", "line"]);
    return true;
  },
  write: (call) => write(call, openStream(call), 2),
});

function release(call: NativeCall): Results {
  if (!anyStream(call).isClosed) close(call, anyStream(call));
  return NO_VALUES;
}

const METAMETHODS = members({
  __name: "FILE*",
  __gc: release,
  __close: release,
  __tostring: (call) =>
    `file (${anyStream(call).isClosed ? "closed" : call.machine.addressOf(anyStream(call))})`,
});

const IO = members({
  close: (call) =>
    close(call, call.args.length === 0 ? defaultStream(call, "output") : openStream(call)),
  flush: (call) => flush(defaultStream(call, "output")),
  input: (call) => chooseDefault(call, "input"),
  lines(call) {
    if (call.arg(1) === undefined) return lines(call, defaultStream(call, "input"), false);
    const stream = openOrFail(call, "r");
    return [lines(call, stream, true), undefined, undefined, stream];
  },
  open(call) {
    const name = call.string(1);
    const mode = call.string(2, "r");
    if (!/^[rwa]\+?b*$/.test(mode)) throw call.badArgument(2, "invalid mode");
    return orFailure(() => open(call, pathOf(name), mode.replace(/b+/, "")), name);
  },
  output: (call) => chooseDefault(call, "output"),
  popen: (call) => orFailure(() => popen(call)),
  read: (call) => orFailure(() => readValues(call, defaultStream(call, "input"), 1)),
  tmpfile: (call) => orFailure(() => openTemporary(call, "w+")),
  type(call) {
    const value = call.any(1);
    if (!(value instanceof Stream)) return undefined;
    return value.isClosed ? "closed file" : "file";
  },
  write: (call) => write(call, defaultStream(call, "output"), 1),
});

export function openIo(machine: Machine, stdin: Stream, stdout: Stream, stderr: Stream): void {
  const files = Object.assign(filesOf(machine), { input: stdin, output: stdout });
  for (const stream of [stdin, stdout, stderr]) stream.metatable = files.metatable;
  defineModule(machine, "io", IO, { stdin, stdout, stderr });
}
