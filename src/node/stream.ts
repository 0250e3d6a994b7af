import fs from "node:fs";
import { Userdata, type Value } from "../runtime/values.js";
import { loadBuiltin } from "./builtins.js";
import { LuaExit, systemError } from "./system-errors.js";

const BUFFER_SIZE = 1 << 16;

/** Another process may have made a descriptor non-blocking, so this waits and tries again. */
export function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (thrown) {
      const { code } = thrown as NodeJS.ErrnoException;
      if (code === "EOF") return 0;
      if (code !== "EAGAIN" && code !== "EINTR") throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

type Buffering = "no" | "line" | "full";

/** The streams with output in their buffers. Like C's, they belong to the process. */
const unflushed = new Set<Stream>();

export function flushAll(): void {
  for (const stream of unflushed) {
    try {
      stream.flush();
    } catch {
      // As in C, an error here has nobody to go to.
    }
  }
}

process.once("exit", flushAll);

/** A buffered file, as C's `FILE` is. */
export class Stream extends Userdata {
  isClosed = false;
  buffering: Buffering = "full";
  /** Takes the output in place of the descriptor. */
  sink: ((bytes: string) => void) | undefined;
  /** What closing gives, for a stream that is more than a file. */
  afterClose: (() => Value[]) | undefined;
  private output = "";
  private input = "";
  private consumed = 0;

  /** @param position of the next transfer; undefined if the file cannot seek */
  constructor(
    readonly descriptor: number,
    private readonly mode: string,
    private position?: number,
  ) {
    super();
  }

  write(bytes: string): void {
    if (this.sink) return this.sink(bytes);
    if (this.mode === "r") throw systemError("EBADF");
    if (this.input !== "" && this.position !== undefined) this.seek("cur", 0);
    if (this.output === "") unflushed.add(this);
    this.output += bytes;
    const isDue = this.buffering === "no" || (this.buffering === "line" && bytes.includes("\n"));
    if (isDue || this.output.length >= BUFFER_SIZE) this.flush();
  }

  flush(): void {
    if (this.output === "") return;
    const bytes = Buffer.from(this.output, "latin1");
    this.output = "";
    unflushed.delete(this);
    if (this.mode[0] === "a" && this.position !== undefined)
      this.position = fs.fstatSync(this.descriptor).size;
    try {
      for (let done = 0; done < bytes.length;) {
        const count = patiently(() =>
          fs.writeSync(this.descriptor, bytes, done, bytes.length - done, this.position),
        );
        done += count;
        if (this.position !== undefined) this.position += count;
      }
    } catch (thrown) {
      throw this.descriptor <= 2 && (thrown as NodeJS.ErrnoException).code === "EPIPE"
        ? new LuaExit(0)
        : thrown;
    }
  }

  /** Whether there is unread input, after fetching some if need be. */
  hasInput(): boolean {
    if (this.consumed < this.input.length) return true;
    if (this.mode === "w" || this.mode === "a") throw systemError("EBADF");
    if (this.descriptor === 0) flushAll();
    this.flush();
    const bytes = Buffer.allocUnsafe(BUFFER_SIZE);
    const count = patiently(() =>
      fs.readSync(this.descriptor, bytes, 0, BUFFER_SIZE, this.position ?? null),
    );
    if (this.position !== undefined) this.position += count;
    this.input = bytes.toString("latin1", 0, count);
    this.consumed = 0;
    return count > 0;
  }

  peek(): string {
    return this.hasInput() ? this.input[this.consumed] : "";
  }

  /** At most `limit` bytes, from one buffer, and no further than `terminator`. */
  readSome(limit: number, terminator?: string): string {
    if (!this.hasInput()) return "";
    const found = terminator === undefined ? -1 : this.input.indexOf(terminator, this.consumed);
    const end = Math.min(this.consumed + limit, found < 0 ? this.input.length : found + 1);
    return this.input.slice(this.consumed, (this.consumed = end));
  }

  seek(whence: "set" | "cur" | "end", offset: number): number {
    if (this.position === undefined) throw systemError("ESPIPE");
    this.flush();
    const current = this.position - (this.input.length - this.consumed);
    const target =
      offset +
      (whence === "set" ? 0 : whence === "cur" ? current : fs.fstatSync(this.descriptor).size);
    if (target < 0 || target > Number.MAX_SAFE_INTEGER) throw systemError("EINVAL");
    this.input = "";
    this.consumed = 0;
    return (this.position = target);
  }

  close(): Value[] {
    this.isClosed = true;
    try {
      this.flush();
      return this.afterClose?.() ?? [true];
    } finally {
      fs.closeSync(this.descriptor);
    }
  }
}

/** Nearly as good as `isTerminal`, without the milliseconds of loading Node's module for terminals. */
export function mayBeTerminal(descriptor: number): boolean {
  try {
    const status = fs.fstatSync(descriptor);
    return (
      status.isCharacterDevice() &&
      status.rdev !== fs.statSync("/dev/null", { throwIfNoEntry: false })?.rdev
    );
  } catch {
    return false;
  }
}

export function isTerminal(descriptor: number): boolean {
  return mayBeTerminal(descriptor) && loadBuiltin("node:tty").isatty(descriptor);
}
