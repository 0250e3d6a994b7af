/**
 * The channel of `io.popen` on Windows, where Node cannot make a pipe that it can wait on. The command
 * runs to its end in one go: before the first read, or after the last write.
 */
import type { Value } from "../../runtime/values.js";
import type { NativeCall, Pausable } from "../../stdlib/native.js";
import { succeeds, systemError } from "../system-errors.js";
import { runCommand } from "../system/shell.js";
import { hearSignals } from "../system/signals.js";
import { Channel, NO_DESCRIPTOR } from "./channels.js";

export abstract class BatchPipe extends Channel {
  /** How the command ended, once it has run. */
  protected results: Value[] = [];

  constructor() {
    super(NO_DESCRIPTOR);
  }

  override seek(): number {
    throw systemError("ESPIPE");
  }

  /** Called after `close`. Gives the results of Lua's `close`. */
  *ending(call: NativeCall): Pausable<Value[]> {
    yield* hearSignals(call);
    return this.results;
  }
}

class CommandOutput extends BatchPipe {
  private unread: Buffer;

  constructor(command: string) {
    super();
    const { ending, output } = runCommand(command, { keepsOutput: true });
    this.results = ending;
    this.unread = output;
  }

  override read(size: number): string {
    const bytes = this.unread.toString("latin1", 0, size);
    this.unread = this.unread.subarray(bytes.length);
    return bytes;
  }

  override close(): void {
    this.unread = Buffer.alloc(0);
  }
}

/** A command must get its input even if the script never closes the pipe. */
const unclosed = new Set<CommandInput>();

function closeAll(): void {
  for (const pipe of unclosed) succeeds(() => pipe.close());
}

class CommandInput extends BatchPipe {
  private readonly written: Buffer[] = [];

  constructor(private readonly command: string) {
    super();
    if (unclosed.size === 0) process.on("exit", closeAll);
    unclosed.add(this);
  }

  override write(bytes: string): void {
    this.written.push(Buffer.from(bytes, "latin1"));
  }

  override close(): void {
    unclosed.delete(this);
    if (unclosed.size === 0) process.off("exit", closeAll);
    this.results = runCommand(this.command, {
      input: Buffer.concat(this.written.splice(0)),
    }).ending;
  }
}

export function openBatchPipe(command: string, mode: "r" | "w"): BatchPipe {
  return mode === "r" ? new CommandOutput(command) : new CommandInput(command);
}
