/** Files as Lua values, and what `io` needs of the system that has them. */
import { setMetatable } from "../../interpreter/model/metatables.js";
import type { Realm } from "../../interpreter/model/realm.js";
import { StreamError, type Stream } from "../../interpreter/model/streams.js";
import { countAllocation } from "../../runtime/allocation.js";
import type { Table } from "../../runtime/table.js";
import { Traceable, Userdata, type Results, type Tracer } from "../../runtime/values.js";
import type { Machine, NativeCall, Pausable } from "../native.js";

/** The memory counted per file. It is inflated so that the collector runs before descriptors run out. */
const DESCRIPTOR_BYTES = 4096;

export type StandardName = "stdin" | "stdout" | "stderr";

export interface FileSystem extends Record<StandardName, Stream> {
  /** @param mode as for `io.open` */
  open(call: NativeCall, name: string, mode: string): Stream;
  /** Gives the results of `file:close()`. Not needed if `open` always fails. */
  close?(call: NativeCall, stream: Stream): Pausable<Results>;
  /** Turns one of the system's own errors into a `StreamError`, and leaves anything else as it is. */
  translate?(thrown: unknown): unknown;
}

export class File extends Userdata {
  constructor(
    private readonly stream: Stream,
    readonly standardName?: StandardName,
  ) {
    super();
  }

  /** A call can have standard streams of its own. */
  streamIn({ run }: Machine): Stream {
    return (this.standardName && run.budget.surroundings?.[this.standardName]) ?? this.stream;
  }
}

/** A realm's default files, and what all files share. A private realm starts with its parent's. */
class Files extends Traceable {
  system!: FileSystem;
  metatable!: Table;
  input!: File;
  output!: File;

  trace(tracer: Tracer): void {
    tracer.visit([this.metatable, this.input, this.output]);
  }
}

export const createFiles = ({ parent }: Realm): Files =>
  Object.assign(new Files(), parent?.state(createFiles));

export const filesOf = (machine: Machine) => machine.realm.state(createFiles);

export function createFile({ machine }: NativeCall, stream: Stream): File {
  const file = new File(stream);
  setMetatable(machine, file, filesOf(machine).metatable);
  countAllocation(DESCRIPTOR_BYTES);
  return file;
}

/** The first argument, open or not. */
export function fileArgument(call: NativeCall): File {
  const value = call.arg(1);
  if (value instanceof File) return value;
  throw call.badType(1, "FILE*");
}

/** Rethrows anything that is not an error of a stream. */
export function streamErrorIn({ machine }: NativeCall, thrown: unknown): StreamError {
  const error = filesOf(machine).system.translate?.(thrown) ?? thrown;
  if (error instanceof StreamError) return error;
  throw thrown;
}
