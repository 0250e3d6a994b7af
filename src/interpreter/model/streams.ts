/** What a script reads from and writes to. Strings are bytes. */
import { substring } from "../../runtime/strings.js";
import type { Pausable } from "../calling/callbacks.js";
import type { NativeCall } from "../calling/native-call.js";

export type Buffering = "no" | "line" | "full";
export type Whence = "set" | "cur" | "end";

/** A failure that `io` reports as C would: nil, a reason and an error number. */
export class StreamError {
  constructor(
    readonly reason: string,
    readonly errno: number,
  ) {}
}

const wrongDirection = () => new StreamError("Bad file descriptor", 9);

/** C's `FILE`. This base can be neither read nor written. */
export class Stream {
  isClosed = false;
  buffering: Buffering = "no";
  /** What has been read ahead, of which the first `consumed` bytes have been used. */
  input = "";
  consumed = 0;

  get unreadLength(): number {
    return this.input.length - this.consumed;
  }

  /** Uses up at most `count` of the bytes that have been read ahead. */
  take(count: number): string {
    const start = this.consumed;
    this.consumed = Math.min(start + count, this.input.length);
    return substring(this.input, start, this.consumed);
  }

  protected addInput(bytes: string): void {
    this.input = this.input.slice(this.consumed) + bytes;
    this.consumed = 0;
  }

  /** Reads ahead. False at the end of the input. */
  refill(_call: NativeCall): Pausable<boolean> {
    throw wrongDirection();
  }

  write(_bytes: string): void {
    throw wrongDirection();
  }

  flush(): void {}

  seek(_whence: Whence, _offset: number): number {
    throw new StreamError("Illegal seek", 29);
  }
}

/** What a call, or a scope, has in place of the instance's. Callbacks that are part of the call share it. */
export interface Surroundings {
  stdin?: Stream;
  stdout?: Stream;
  stderr?: Stream;
  /** For `math.random`. The generator is made at its first use. */
  random?: { seed: number; generator?: unknown };
}
