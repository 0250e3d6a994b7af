/** Standard input, output and error. They belong to the process, so all Lua states share them. */
import fs from "node:fs";
import { loadBuiltin } from "../builtins.js";
import { Channel } from "./channels.js";
import { InheritedInput, InheritedOutput } from "./inherited.js";
import { flushAll, Stream } from "./stream.js";
import { isTerminal, mayBeTerminal } from "./terminal.js";

function openInput(): Stream {
  const status = fs.fstatSync(0);
  const mayStall = status.isFIFO() || status.isSocket() || mayBeTerminal(status);
  return new Stream(status.isFile() ? new InheritedInput(0) : new Channel(0, mayStall), "r");
}

function openOutput(descriptor: 1 | 2): Stream {
  const status = fs.fstatSync(descriptor);
  const channel = status.isFile() ? new InheritedOutput(descriptor) : new Channel(descriptor);
  return new Stream(
    channel,
    "w",
    descriptor === 2 ? "no" : mayBeTerminal(status) ? "line" : "full",
  );
}

export const stdin = openInput();
export const stdout = openOutput(1);
export const stderr = openOutput(2);

/** Flushes every file for a command that is about to start, and gives the descriptor of its input. */
export function prepareForCommand(): number {
  flushAll();
  return stdin.channel instanceof InheritedInput ? stdin.channel.lend() : 0;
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
    // The process is ending, with its status settled.
  }
});

/**
 * As `stdin.fetch()`, but the event loop turns meanwhile, so that the process hears signals. Nothing
 * is read after `cancel`. Undefined for a kind of descriptor that Node cannot watch.
 */
export function fetchInputLater(): { fetched: Promise<boolean>; cancel(): void } | undefined {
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
