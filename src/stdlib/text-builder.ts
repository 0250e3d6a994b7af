import type { NativeCall } from "../interpreter/calling/native-call.js";
import { Fault } from "../runtime/fault.js";
import { MAX_STRING_LENGTH } from "../runtime/strings.js";

const BATCH = 4096;

/** Builds a string within V8's limit and the script's. */
export class TextBuilder {
  private done = "";
  private recent = "";

  constructor(private readonly call: NativeCall) {}

  get length(): number {
    return this.done.length + this.recent.length;
  }

  add(piece: string): void {
    if (this.recent.length + piece.length < BATCH) {
      this.recent += piece;
      return;
    }
    this.makeRoom(piece.length);
    // Reading flattens the batch, so that its many small pieces can be freed.
    this.recent.charCodeAt(0);
    this.done += this.recent + piece;
    this.recent = "";
  }

  /** Checks that `length` more bytes will fit. */
  makeRoom(length: number): void {
    const { machine } = this.call;
    machine.memory.requireRoom(this.length + length, this.call, machine.nativeSite);
    if (this.length + length > MAX_STRING_LENGTH) throw new Fault("resulting string too large");
    this.call.charge((this.recent.length + length) / 64);
  }

  toString(): string {
    return this.done + this.recent;
  }
}
