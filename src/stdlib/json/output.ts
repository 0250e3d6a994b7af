import { pay, Price, type NativeCall } from "../native.js";
import { TextBuilder } from "../text-builder.js";
import { PORTION_BYTES } from "./characters.js";

/** One buffer for every `Output`. That is safe because each flushes before other code can run. */
const bytes: number[] = [];

/**
 * Builds a string from bytes. That is faster than joining slices, and does not keep their source strings
 * alive. It must be flushed at the end of each portion.
 */
export class Output {
  private readonly text: TextBuilder;
  private length = 0;

  constructor(private readonly call: NativeCall) {
    this.text = new TextBuilder(call);
  }

  /** Whether the portion should end. There is still room for a few more bytes. */
  get isFull(): boolean {
    return this.length >= PORTION_BYTES;
  }

  addByte(byte: number): void {
    bytes[this.length++] = byte;
  }

  add(piece: string): void {
    for (let index = 0; index < piece.length; index++) this.addByte(piece.charCodeAt(index));
  }

  /** Checks that `length` more bytes will fit. */
  makeRoom(length: number): void {
    this.text.makeRoom(length);
  }

  flush(): void {
    pay(Price.byte * this.length);
    this.text.add(String.fromCharCode(...bytes.slice(0, this.length)));
    this.length = 0;
  }

  toString(): string {
    this.flush();
    return this.text.toString();
  }
}
