/**
 * Standard streams that are redirected to files. Their descriptors' positions are shared with other
 * processes, which must go on from where Lua stopped, as in `{ moonwalk first.lua; cat; } <file`.
 */
import fs from "node:fs";
import type { Whence } from "../../interpreter/model/streams.js";
import { flagsOf, openAgain, positionOf } from "../system/descriptors.js";
import { Channel, CHUNK_SIZE, FileChannel } from "./channels.js";

/** Advances a descriptor by reading, as Node has no `lseek`. Gives the number of bytes skipped. */
function skip(descriptor: number, count: number): number {
  const channel = new Channel(descriptor);
  let skipped = 0;
  for (let length = 1; skipped < count && length > 0; skipped += length)
    length = channel.read(Math.min(count - skipped, CHUNK_SIZE)).length;
  return skipped;
}

/**
 * Reads at a private position. The shared position cannot be moved back, so it is left alone until
 * `release`, and commands get a second descriptor.
 */
export class InheritedInput extends FileChannel {
  /** The descriptor that commands get. */
  private lent = this.descriptor;
  /** False until `position` is needed, and after a command may have moved it. */
  private isLocated = false;

  override read(size: number): string {
    this.locate();
    return super.read(size);
  }

  override seek(whence: Whence, offset: number): number {
    this.locate();
    return super.seek(whence, offset);
  }

  override unread(count: number): void {
    if (count > 0) this.locate();
    super.unread(count);
  }

  /** A descriptor for a command's input, positioned after all that has been read or buffered. */
  lend(): number {
    if (!this.isLocated) return this.lent;
    if (this.lent === this.descriptor || !this.advance(this.lent)) {
      if (this.lent !== this.descriptor) fs.closeSync(this.lent);
      this.lent = openAgain(this.descriptor, fs.constants.O_RDONLY) ?? this.descriptor;
    }
    this.isLocated = !this.advance(this.lent);
    return this.lent;
  }

  /** Brings the shared position up to Lua's. */
  release(): void {
    if (this.lent !== this.descriptor) this.locate();
    if (this.isLocated) this.advance(this.descriptor);
  }

  private locate(): void {
    if (this.isLocated) return;
    this.isLocated = true;
    this.position = positionOf(this.lent) ?? this.size() - skip(this.lent, Infinity);
  }

  /** Advances a descriptor to `position`. False if it is already past, or its position is unknown. */
  private advance(descriptor: number): boolean {
    const distance = this.position - (positionOf(descriptor) ?? Infinity);
    skip(descriptor, distance);
    return distance >= 0;
  }
}

/** Writes at the shared position, except where a seek has led elsewhere. */
export class InheritedOutput extends FileChannel {
  /** How far `position` is behind the shared position. */
  private lag = 0;
  /** Whether it was opened with `>>`, which matters only after a seek. */
  private isAppending: boolean | undefined;

  override write(bytes: string): void {
    if (this.isAppending) this.lag = 0;
    if (this.lag === 0) return this.writeAt(null, bytes);
    const apart = this.lag < 0 ? bytes : bytes.slice(0, this.lag);
    super.write(apart);
    this.lag -= apart.length;
    this.writeAt(null, bytes.slice(apart.length));
  }

  override seek(whence: Whence, offset: number): number {
    this.isAppending ??= ((flagsOf(this.descriptor) ?? 0) & fs.constants.O_APPEND) !== 0;
    const shared = positionOf(this.descriptor) ?? this.size();
    if (this.lag === 0) this.position = shared;
    this.lag = shared - super.seek(whence, offset);
    return this.position;
  }
}
