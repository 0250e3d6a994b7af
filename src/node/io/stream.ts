import { Stream, type Buffering, type Whence } from "../../interpreter/model/streams.js";
import type { NativeCall, Pausable } from "../../stdlib/native.js";
import { BrokenPipe, codeOf, systemError } from "../system-errors.js";
import { IS_WINDOWS } from "../system/windows.js";
import { CHUNK_SIZE, FileChannel, type Channel } from "./channels.js";
import { isTerminal } from "./terminal.js";
import { TextInput, toWindowsLines } from "./text-mode.js";

/** The streams with output in their buffers. Like C's, they belong to the process. */
const unflushed = new Set<FileStream>();

/** Ignores write errors, as C does. A broken pipe is thrown after the other streams are flushed. */
export function flushAll(): void {
  let broken: BrokenPipe | undefined;
  for (const stream of unflushed) {
    try {
      stream.flush();
    } catch (thrown) {
      if (thrown instanceof BrokenPipe) broken = thrown;
    }
  }
  if (broken) throw broken;
}

/** A channel with buffers, as C's `FILE` is. */
export class FileStream extends Stream {
  private output = "";
  /** Undefined in binary mode. */
  private text: TextInput | undefined;
  private readonly canRead: boolean;
  private readonly canWrite: boolean;

  constructor(
    public channel: Channel,
    mode: string,
    buffering: Buffering = "full",
  ) {
    super();
    this.buffering = buffering;
    this.canRead = /[r+]/.test(mode);
    this.canWrite = /[wa+]/.test(mode);
    if (!mode.includes("b")) this.setMode("text");
  }

  /** Gives the previous mode. Only Windows has text mode. */
  setMode(mode: "text" | "binary"): "text" | "binary" {
    const previous = this.text ? "text" : "binary";
    if (!IS_WINDOWS || mode === previous) return previous;
    this.flush();
    const unread = this.takeOriginal();
    this.text = mode === "text" ? new TextInput(isTerminal(this.channel.descriptor)) : undefined;
    this.accept(unread);
    return previous;
  }

  override write(bytes: string): void {
    if (!this.canWrite) throw systemError("EBADF");
    if (this.input !== "" || this.text?.hasEnded) this.giveBackInput();
    if (this.buffering === "no" || this.output.length + bytes.length >= CHUNK_SIZE)
      return this.writeNow(bytes);
    const linesEnd = this.buffering === "line" ? bytes.lastIndexOf("\n") + 1 : 0;
    if (linesEnd > 0) {
      this.writeNow(bytes.slice(0, linesEnd));
      bytes = bytes.slice(linesEnd);
    }
    if (this.output === "" && bytes !== "") unflushed.add(this);
    this.output += bytes;
  }

  /** Writes what is buffered, and then `bytes`. */
  writeNow(bytes: string): void {
    if (this.output !== "") {
      if (bytes.length < CHUNK_SIZE) bytes = this.takeOutput() + bytes;
      else this.flush();
    }
    try {
      this.channel.write(this.text ? toWindowsLines(bytes) : bytes);
    } catch (thrown) {
      throw codeOf(thrown) === "EPIPE" ? new BrokenPipe() : thrown;
    }
  }

  override flush(): void {
    if (this.output !== "") this.writeNow("");
  }

  private takeOutput(): string {
    const { output } = this;
    this.output = "";
    unflushed.delete(this);
    return output;
  }

  // eslint-disable-next-line require-yield -- it blocks instead
  override *refill({ machine }: NativeCall): Pausable<boolean> {
    if (this.channel.mayStall) {
      flushAll();
      machine.host.willStall?.();
    }
    return this.fetch();
  }

  /** Reads ahead. False at the end of the file. */
  fetch(): boolean {
    if (!this.canRead) throw systemError("EBADF");
    this.flush();
    return !this.text?.hasEnded && this.accept(this.channel.read(this.readSize));
  }

  /** An unbuffered stream leaves the rest of a pipe to other readers. */
  get readSize(): number {
    return this.buffering === "no" ? 1 : CHUNK_SIZE;
  }

  /** Adds bytes from the channel to those that have been read ahead. False at the end of the file. */
  accept(bytes: string): boolean {
    const added = this.text ? this.text.translate(bytes, this.unreadLength) : bytes || undefined;
    this.addInput(added ?? "");
    return added !== undefined;
  }

  /** Rewinds a file over the bytes that were read ahead. */
  giveBackInput(): void {
    if (this.channel instanceof FileChannel) this.channel.unread(this.takeOriginal().length);
  }

  /** Empties the read buffer, and gives its bytes as they were before text-mode translation. */
  private takeOriginal(): string {
    const unread = this.input.slice(this.consumed);
    this.input = "";
    this.consumed = 0;
    return this.text?.takeBack(unread.length) ?? unread;
  }

  override seek(whence: Whence, offset: number): number {
    this.flush();
    this.giveBackInput();
    return this.channel.seek(whence, offset);
  }

  close(): void {
    this.isClosed = true;
    try {
      this.flush();
    } finally {
      this.channel.close();
    }
  }
}
