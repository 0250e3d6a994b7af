import { detached, MAX_STRING_LENGTH } from "../runtime/strings.js";
import { Traceable, type Tracer } from "../runtime/values.js";
import type { NativeCall } from "./native.js";

/** Memory is reserved each time this many bytes have been added. */
const BATCH = 4096;
/** Until V8 flattens a rope, each piece takes 32 bytes that the memory limit cannot see. */
const MAX_LOOSE_PIECES = 6;

/** Shows the collector the size of a text that only JavaScript holds. */
class Weight extends Traceable {
  bytes = 0;

  trace(tracer: Tracer): void {
    tracer.count(this.bytes);
  }
}

/** Builds a string within V8's size limit and the memory limit. */
export class TextBuilder {
  private done = "";
  private recent = "";
  private recentPieces = 0;
  private weight: Weight | undefined = undefined;

  constructor(private readonly call: NativeCall) {}

  get length(): number {
    return this.done.length + this.recent.length;
  }

  add(piece: string): void {
    if (this.recent.length + piece.length < BATCH) {
      this.recent += piece;
      this.recentPieces++;
      return;
    }
    this.makeRoom(piece.length);
    this.done = this.toString() + piece;
    this.recent = "";
    this.recentPieces = 0;
  }

  /** Checks that `length` more bytes will fit. */
  makeRoom(length: number): void {
    const { call } = this;
    const weight = (this.weight ??= call.keep(new Weight()));
    const added = this.length + length - weight.bytes;
    if (added > 0) reserveString(call, this.length + length, added);
    weight.bytes = Math.max(weight.bytes, this.length + length);
  }

  toString(): string {
    return this.done + (this.recentPieces > MAX_LOOSE_PIECES ? detached(this.recent) : this.recent);
  }
}

/** Reserves memory for a string of `length` bytes, of which `added` are new. */
export function reserveString(call: NativeCall, length: number, added = length): void {
  call.reserve(added, length > MAX_STRING_LENGTH ? "resulting string too large" : undefined);
}
