/** The smallest words of the format, and its envelope. `docs/snapshot-format.md` describes all of it. */
import { fromBytes } from "../runtime/strings.js";
import { cannotRestore, expect } from "./problems.js";

const MAGIC = [0x1b, 0x4d, 0x77, 0x73];
const VERSION = 1;
const HEADER_BYTES = MAGIC.length + 1;
const CHECKSUM_BYTES = 4;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, remainder) => {
  for (let bit = 0; bit < 8; bit++)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

function crc32(bytes: Uint8Array, length: number): number {
  let remainder = -1;
  for (let index = 0; index < length; index++)
    remainder = (remainder >>> 8) ^ CRC_TABLE[(remainder ^ bytes[index]) & 0xff];
  return ~remainder;
}

export class ByteWriter {
  private buffer = new Uint8Array(4096);
  private view = new DataView(this.buffer.buffer);
  private length = 0;

  constructor() {
    for (const byte of [...MAGIC, VERSION]) this.byte(byte);
  }

  /** Gives the offset of `count` more bytes. */
  private extend(count: number): number {
    const { buffer, length } = this;
    if (length + count > buffer.length) {
      this.buffer = new Uint8Array(Math.max(2 * buffer.length, length + count));
      this.buffer.set(buffer);
      this.view = new DataView(this.buffer.buffer);
    }
    this.length += count;
    return length;
  }

  byte(byte: number): void {
    const offset = this.extend(1);
    this.buffer[offset] = byte;
  }

  flag(isSet: boolean): void {
    this.byte(Number(isSet));
  }

  count(count: number): void {
    for (; count >= 0x80; count = Math.floor(count / 0x80)) this.byte((count & 0x7f) | 0x80);
    this.byte(count);
  }

  int32(word: number): void {
    const offset = this.extend(4);
    this.view.setInt32(offset, word, true);
  }

  double(number: number): void {
    const offset = this.extend(8);
    this.view.setFloat64(offset, number, true);
  }

  bytes(bytes: Uint8Array | string): void {
    this.count(bytes.length);
    const offset = this.extend(bytes.length);
    const { buffer } = this;
    if (typeof bytes !== "string") return buffer.set(bytes, offset);
    for (let index = 0; index < bytes.length; index++)
      buffer[offset + index] = bytes.charCodeAt(index);
  }

  list<Item>(items: readonly Item[], write: (item: Item) => void): void {
    this.count(items.length);
    for (const item of items) write(item);
  }

  finish(): Uint8Array {
    this.int32(crc32(this.buffer, this.length));
    return this.buffer.slice(0, this.length);
  }
}

export class ByteReader {
  private readonly view: DataView;
  private readonly end: number;
  private offset = HEADER_BYTES;

  constructor(private readonly buffer: Uint8Array) {
    this.view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
    this.end = buffer.length - CHECKSUM_BYTES;
    if (MAGIC.some((byte, index) => buffer[index] !== byte))
      throw cannotRestore("these bytes are not a snapshot");
    const version = buffer.at(MAGIC.length) ?? VERSION;
    if (version !== VERSION)
      throw cannotRestore(
        `the snapshot has version ${version}, and this release of Moonwalk reads version ${VERSION}`,
      );
    if (this.end < HEADER_BYTES || crc32(buffer, this.end) !== this.view.getInt32(this.end, true))
      throw cannotRestore("the snapshot is damaged or cut short");
  }

  get isAtEnd(): boolean {
    return this.offset === this.end;
  }

  /** Gives the offset of the next `count` bytes. */
  private take(count: number): number {
    expect(count <= this.end - this.offset, "it ends too soon");
    return (this.offset += count) - count;
  }

  byte(): number {
    return this.buffer[this.take(1)];
  }

  flag(): boolean {
    const byte = this.byte();
    expect(byte <= 1, "a flag");
    return byte === 1;
  }

  count(limit = Number.MAX_SAFE_INTEGER): number {
    let byte = this.byte();
    let count = byte & 0x7f;
    for (let scale = 0x80; byte >= 0x80 && count <= limit; scale *= 0x80)
      count += ((byte = this.byte()) & 0x7f) * scale;
    expect(count <= limit, "a count");
    // V8 would keep a number that was computed as a double on the heap.
    return count < 2 ** 30 ? count | 0 : count;
  }

  /** The count of a list, whose items take at least a byte each. */
  length(): number {
    return this.count(this.end - this.offset);
  }

  int32(): number {
    return this.view.getInt32(this.take(4), true);
  }

  double(): number {
    return this.view.getFloat64(this.take(8), true);
  }

  /** A copy. */
  bytes(length: number): Uint8Array {
    const start = this.take(length);
    return new Uint8Array(this.buffer.subarray(start, start + length));
  }

  byteString(length: number): string {
    const start = this.take(length);
    return fromBytes(this.buffer.subarray(start, start + length));
  }
}
