/** Standard input, output and error. They belong to the process, so all Lua states share them. */
import { waitFor } from "../../interpreter/calling/promises.js";
import { SUSPEND, type NativeCall, type Pausable } from "../../stdlib/native.js";
import { loadBuiltin } from "../builtins.js";
import { succeeds } from "../system-errors.js";
import { statusOfDescriptor } from "../system/descriptors.js";
import { IS_WINDOWS } from "../system/windows.js";
import { Channel, Sink } from "./channels.js";
import { InheritedInput, InheritedOutput } from "./inherited.js";
import { FileStream, flushAll } from "./stream.js";
import { isTerminal, mayBeTerminal } from "./terminal.js";

/** Waits for input in a way that keeps Ctrl-C working. */
class StandardInput extends FileStream {
  override *refill(call: NativeCall): Pausable<boolean> {
    const { run, host } = call.machine;
    const mayWait = this.channel.mayStall && host.willStall && run.parking.canWait;
    if (mayWait) flushAll();
    const later = mayWait ? fetchInputLater() : undefined;
    if (later === undefined) return yield* super.refill(call);
    let settled!: PromiseSettledResult<boolean>;
    if (waitFor(call, later.fetched, (result) => void (settled = result), later.cancel) === SUSPEND)
      yield;
    if (settled.status === "rejected") throw settled.reason;
    return settled.value;
  }
}

/** Flushes standard output first, to keep the two streams in order. */
class StandardError extends FileStream {
  override write(bytes: string): void {
    succeeds(() => stdout.flush());
    super.write(bytes);
  }
}

function openInput(): FileStream {
  const status = statusOfDescriptor(0);
  const mayStall = !status || status.isFIFO() || status.isSocket() || mayBeTerminal(status);
  return new StandardInput(
    status?.isFile() ? new InheritedInput(0) : new Channel(0, mayStall),
    "r",
  );
}

/** A Windows console understands UTF-8 and colours only in what Node's own stream sends it. */
function consoleChannel(descriptor: 1 | 2): Channel {
  const terminal = descriptor === 1 ? process.stdout : process.stderr;
  return new Sink((bytes) => terminal.write(bytes, "latin1"), descriptor);
}

function outputChannel(descriptor: 1 | 2, isFile = false): Channel {
  if (isFile) return new InheritedOutput(descriptor);
  return IS_WINDOWS && isTerminal(descriptor)
    ? consoleChannel(descriptor)
    : new Channel(descriptor);
}

function openOutput(descriptor: 1 | 2): FileStream {
  const status = statusOfDescriptor(descriptor);
  const buffering = descriptor === 2 ? "no" : mayBeTerminal(status) ? "line" : "full";
  const Kind = descriptor === 2 ? StandardError : FileStream;
  return new Kind(outputChannel(descriptor, status?.isFile()), "w", buffering);
}

export const stdin = openInput();
export const stdout = openOutput(1);
export const stderr = openOutput(2);

export type Descriptors = [input: number, output: number, error: number];

let commandDescriptors = (): Descriptors => [
  stdin.channel instanceof InheritedInput ? stdin.channel.lend() : 0,
  1,
  2,
];

/** Gives commands other standard streams than the process has. */
export function redirectCommands(descriptors: () => Descriptors): void {
  commandDescriptors = descriptors;
}

/** Flushes every file for a command that is about to start, and gives its standard streams. */
export function prepareForCommand(): Descriptors {
  flushAll();
  return commandDescriptors();
}

/** Leaves every file as the next process should find it. */
export function handOver(): void {
  if (stdin.channel instanceof InheritedInput) {
    stdin.giveBackInput();
    stdin.channel.release();
  }
  flushAll();
}

process.once("exit", () => {
  try {
    handOver();
  } catch {
    // Too late to report: the exit status is already set.
  }
});

/**
 * Bun's and Deno's sockets lose input or close the descriptor. On Windows, a socket would change the
 * mode of a pipe that other processes share.
 */
function canWatchInput(): boolean {
  const { bun, deno } = process.versions;
  return bun === undefined && deno === undefined && (!IS_WINDOWS || isTerminal(0));
}

/**
 * As `stdin.fetch()`, but the event loop turns meanwhile, so that the process hears signals. Nothing
 * is read after `cancel`. Undefined for a kind of descriptor that Node cannot watch.
 */
function fetchInputLater(): { fetched: Promise<boolean>; cancel(): void } | undefined {
  if (!canWatchInput()) return undefined;
  let settle: (hasInput: boolean) => void;
  const buffer = Buffer.allocUnsafe(stdin.readSize);
  const callback = (count: number) => {
    settle(stdin.accept(buffer.toString("latin1", 0, count)));
    return false;
  };
  const options = { readable: true, writable: false, onread: { buffer, callback } };
  let socket: import("node:net").Socket;
  try {
    socket = isTerminal(0)
      ? new (loadBuiltin("node:tty").ReadStream)(0, options)
      : new (loadBuiltin("node:net").Socket)({ ...options, fd: 0 });
  } catch {
    return undefined;
  }
  const cancel = () => void socket.destroy();
  const fetched = new Promise<boolean>((resolve, reject) => {
    settle = resolve;
    socket.on("end", () => resolve(false)).on("error", reject);
    socket.resume();
  });
  return { fetched: fetched.finally(cancel), cancel };
}
