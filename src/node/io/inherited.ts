/**
 * Standard streams that are redirected to files. Their descriptors' positions are shared with other
 * processes, which must go on from where Lua stopped, as in `{ moonwalk first.lua; cat; } <file`.
 */
import fs from "node:fs";
import { CHUNK_SIZE, FileChannel, type Whence } from "./channels.js";

/** Only Linux tells. */
function sharedPosition(descriptor: number): number | undefined {
  try {
    return parseInt(fs.readFileSync(`/proc/self/fdinfo/${descriptor}`, "latin1").slice(4));
  } catch {
    return undefined;
  }
}

/** Reads at a position of its own, and leaves the shared one alone until `release`. */
export class InheritedInput extends FileChannel {
  /** The shared position. Undefined until it is needed, and after another process may have moved it. */
  private shared: number | undefined;
  private canShare = true;

  override read(size: number): string {
    this.locate();
    return super.read(size);
  }

  override seek(whence: Whence, offset: number): number {
    this.locate();
    return super.seek(whence, offset);
  }

  /** Brings the shared position up to Lua's. It can only be moved forwards, by reading. */
  release(): void {
    if (this.shared === undefined || this.shared > this.position || !this.canShare) return;
    this.skip(this.position - this.shared);
    this.shared = undefined;
  }

  private locate(): void {
    if (this.shared !== undefined) return;
    const known = sharedPosition(this.descriptor);
    this.canShare = known !== undefined;
    this.position = this.shared = known ?? this.size() - this.skip(Infinity);
  }

  /** Gives how many bytes there were to skip. */
  private skip(count: number): number {
    let skipped = 0;
    for (let length = 1; skipped < count && length > 0; skipped += length)
      length = this.readAt(null, Math.min(count - skipped, CHUNK_SIZE)).length;
    return skipped;
  }
}

/** Writes at the shared position, except where a seek has led elsewhere. */
export class InheritedOutput extends FileChannel {
  /** How far `position` is before the shared one. */
  private lag = 0;

  override write(bytes: string): void {
    if (this.lag === 0) return this.writeAt(null, bytes);
    const apart = this.lag < 0 ? bytes : bytes.slice(0, this.lag);
    super.write(apart);
    this.lag -= apart.length;
    this.writeAt(null, bytes.slice(apart.length));
  }

  override seek(whence: Whence, offset: number): number {
    const shared = sharedPosition(this.descriptor) ?? this.size();
    if (this.lag === 0) this.position = shared;
    this.lag = shared - super.seek(whence, offset);
    return this.position;
  }
}
