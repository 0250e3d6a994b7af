/** What a stream reads from and writes to. Each method throws the system's error. */
import fs from "node:fs";
import type { Whence } from "../../interpreter/model/streams.js";
import { systemError } from "../system-errors.js";
import { isTerminal } from "./terminal.js";

const scratch = Buffer.allocUnsafeSlow(1 << 16);
export const CHUNK_SIZE = scratch.length;

export const NO_DESCRIPTOR = -1;

const SHORTEST_PAUSE_MS = 0.02;
const LONGEST_PAUSE_MS = 4;

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Any descriptor may be non-blocking, since another process can set that, so callers retry. */
function rethrowUnlessBusy(thrown: unknown): void {
  const { code } = thrown as NodeJS.ErrnoException;
  if (code !== "EAGAIN" && code !== "EINTR") throw thrown;
}

/** A descriptor with no position: a pipe, a terminal or another device. */
export class Channel {
  /** @param mayStall whether a read can block for ever on a source that Ctrl-C does not end */
  constructor(
    readonly descriptor: number,
    readonly mayStall = false,
  ) {}

  /** Reads up to `size` bytes, where `size <= CHUNK_SIZE`. Empty at the end of the file. */
  read(size: number): string {
    return this.readAt(null, size);
  }

  /** As `read`, but undefined if a non-blocking descriptor has nothing for about this long. */
  readWithin(size: number, timeoutMs: number, position: number | null = null): string | undefined {
    for (let waited = 0; waited < timeoutMs;) {
      try {
        const count = fs.readSync(this.descriptor, scratch, 0, size, position);
        return scratch.toString("latin1", 0, count);
      } catch (thrown) {
        if ((thrown as NodeJS.ErrnoException).code === "EOF") return "";
        rethrowUnlessBusy(thrown);
      }
      // Back off, so that a quick writer is not kept waiting and a slow one costs few retries.
      const pause = Math.min(SHORTEST_PAUSE_MS + waited / 2, LONGEST_PAUSE_MS);
      sleep(pause);
      waited += pause;
    }
    return undefined;
  }

  write(bytes: string): void {
    this.writeAt(null, bytes);
  }

  /** Gives the new position. A device such as `/dev/null` is always at 0. */
  seek(_whence: Whence, _offset: number): number {
    if (fs.fstatSync(this.descriptor).isCharacterDevice() && !isTerminal(this.descriptor)) return 0;
    throw systemError("ESPIPE");
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }

  /** @param position null to use and advance the descriptor's own position */
  protected readAt(position: number | null, size: number): string {
    return this.readWithin(size, Infinity, position)!;
  }

  protected writeAt(position: number | null, bytes: string): void {
    while (bytes !== "") {
      try {
        const count = fs.writeSync(this.descriptor, bytes, position, "latin1");
        bytes = bytes.slice(count);
        if (position !== null) position += count;
      } catch (thrown) {
        rethrowUnlessBusy(thrown);
        sleep(1);
      }
    }
  }
}

/** A file on disk. Node has no `lseek`, so this tracks the position itself. */
export class FileChannel extends Channel {
  constructor(
    descriptor: number,
    protected position = 0,
    private readonly appends = false,
  ) {
    super(descriptor);
  }

  override read(size: number): string {
    const bytes = this.readAt(this.position, size);
    this.position += bytes.length;
    return bytes;
  }

  override write(bytes: string): void {
    this.writeAt(this.appends ? null : this.position, bytes);
    this.position = this.appends ? this.size() : this.position + bytes.length;
  }

  override seek(whence: Whence, offset: number): number {
    const target = offset + (whence === "set" ? 0 : whence === "cur" ? this.position : this.size());
    if (target < 0 || target > Number.MAX_SAFE_INTEGER) throw systemError("EINVAL");
    return (this.position = target);
  }

  /** Takes back bytes that were read ahead. */
  unread(count: number): void {
    this.position -= count;
  }

  protected size(): number {
    return fs.fstatSync(this.descriptor).size;
  }
}

export class Sink extends Channel {
  /** @param descriptor where the output ends up, if that is known */
  constructor(
    private readonly receive: (bytes: string) => void,
    descriptor = NO_DESCRIPTOR,
  ) {
    super(descriptor);
  }

  override write(bytes: string): void {
    this.receive(bytes);
  }

  override seek(): number {
    throw systemError("ESPIPE");
  }
}
