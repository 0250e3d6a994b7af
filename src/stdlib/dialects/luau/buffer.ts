import { countAllocation } from "../../../runtime/allocation.js";
import { claim, running, type Versioned } from "../../../runtime/running.js";
import { fromBytes } from "../../../runtime/strings.js";
import { NO_VALUES, Userdata, type Results, type Tracer } from "../../../runtime/values.js";
import { members } from "../../library.js";
import { Fault, pay, Price, type NativeBody, type NativeCall, type Outcome } from "../../native.js";
import { inPortions, textInPortions } from "../../portions.js";

const BUFFER_BYTES = 200;
const MAX_BUFFER_SIZE = 2 ** 30;

export class ByteBuffer extends Userdata implements Versioned {
  owner = running.owner;
  view: DataView;

  constructor(public bytes: Uint8Array) {
    super();
    this.view = new DataView(bytes.buffer);
    countAllocation(bytes.length + BUFFER_BYTES);
  }

  fork(): ByteBuffer {
    pay(Price.copy * this.bytes.length);
    return new ByteBuffer(this.bytes.slice());
  }

  swapWith(other: ByteBuffer): void {
    [this.bytes, other.bytes] = [other.bytes, this.bytes];
    [this.view, other.view] = [other.view, this.view];
    [this.owner, other.owner] = [other.owner, this.owner];
  }

  override get typeName(): string {
    return "buffer";
  }

  override trace(tracer: Tracer): void {
    tracer.count(this.bytes.length + BUFFER_BYTES);
  }
}

function bufferArgument(call: NativeCall, position = 1): ByteBuffer {
  const value = call.arg(position);
  if (value instanceof ByteBuffer) return value;
  throw call.badType(position, "buffer");
}

function writableBuffer(call: NativeCall): ByteBuffer {
  const buffer = bufferArgument(call);
  claim(buffer);
  return buffer;
}

function checked({ bytes }: ByteBuffer, offset: number, size: number): number {
  if (offset < 0 || size < 0 || offset + size > bytes.length)
    throw new Fault("buffer access out of bounds");
  return offset;
}

function region(call: NativeCall, buffer: ByteBuffer, offset: number, size: number): Uint8Array {
  pay(Price.copy * Math.max(0, Math.min(size, buffer.bytes.length)));
  return buffer.bytes.subarray(checked(buffer, offset, size), offset + size);
}

function readText(call: NativeCall, bytes: Uint8Array): Outcome {
  return textInPortions(call, bytes.length, (start, end) => fromBytes(bytes.subarray(start, end)));
}

function writeText(call: NativeCall, bytes: Uint8Array, text: string, results: Results): Outcome {
  const write = (start: number, end: number) => {
    for (let index = start; index < end; index++) bytes[index] = text.charCodeAt(index);
  };
  return inPortions(call, bytes.length, Price.glance, write, () => results);
}

const TYPES = {
  i8: "Int8",
  u8: "Uint8",
  i16: "Int16",
  u16: "Uint16",
  i32: "Int32",
  u32: "Uint32",
  f32: "Float32",
  f64: "Float64",
} as const;

function accessors(): Record<string, NativeBody> {
  const bodies: Record<string, NativeBody> = {};
  for (const [name, type] of Object.entries(TYPES)) {
    const size = Number(name.slice(1)) / 8;
    const getter = DataView.prototype[`get${type}`];
    const setter = DataView.prototype[`set${type}`];
    bodies[`read${name}`] = (call) => {
      const buffer = bufferArgument(call);
      return getter.call(buffer.view, checked(buffer, call.integer(2), size), true);
    };
    bodies[`write${name}`] = (call) => {
      const buffer = writableBuffer(call);
      setter.call(buffer.view, checked(buffer, call.integer(2), size), call.double(3), true);
      return NO_VALUES;
    };
  }
  return bodies;
}

function bitField(call: NativeCall): { bytes: Uint8Array; start: number; count: number } {
  const { bytes } = bufferArgument(call);
  const start = call.integer(2);
  const count = call.integer(3);
  if (start >= 0 && (count < 0 || count > 32))
    throw new Fault("bit count is out of range of [0; 32]");
  if (start < 0 || start + count > 8 * bytes.length) throw new Fault("buffer access out of bounds");
  return { bytes, start, count };
}

export const bufferMembers = () =>
  members({
    ...accessors(),
    create(call) {
      const size = call.integer(1);
      if (size < 0) throw call.badArgument(1, "size");
      if (size > MAX_BUFFER_SIZE) throw new Fault("memory allocation error: block too big");
      call.reserve(size);
      return new ByteBuffer(new Uint8Array(size));
    },
    fromstring(call) {
      const text = call.string(1);
      call.reserve(text.length);
      const buffer = call.keep(new ByteBuffer(new Uint8Array(text.length)));
      return writeText(call, buffer.bytes, text, buffer);
    },
    tostring(call) {
      call.reserve(bufferArgument(call).bytes.length);
      return readText(call, bufferArgument(call).bytes);
    },
    len: (call) => bufferArgument(call).bytes.length,
    readstring(call) {
      if (call.integer(3) < 0) throw call.badArgument(3, "size");
      const bytes = region(call, bufferArgument(call), call.integer(2), call.integer(3));
      call.reserve(bytes.length);
      return readText(call, bytes);
    },
    writestring(call) {
      const buffer = writableBuffer(call);
      const offset = call.integer(2);
      const text = call.partlyReadString(3);
      const count = call.integer(4, text.length);
      if (count < 0) throw call.badArgument(4, "count");
      if (count > text.length) throw new Fault("string length overflow");
      return writeText(call, region(call, buffer, offset, count), text, NO_VALUES);
    },
    copy(call) {
      const target = writableBuffer(call);
      const source = bufferArgument(call, 3);
      const from = call.integer(4, 0);
      const count = call.integer(5, source.bytes.length - from);
      region(call, target, call.integer(2), count).set(region(call, source, from, count));
      return NO_VALUES;
    },
    fill(call) {
      const buffer = writableBuffer(call);
      const offset = call.integer(2);
      region(call, buffer, offset, call.integer(4, buffer.bytes.length - offset)).fill(
        call.double(3),
      );
      return NO_VALUES;
    },
    readbits(call) {
      const { bytes, start, count } = bitField(call);
      let value = 0;
      for (let bit = start + count - 1; bit >= start; bit--)
        value = 2 * value + ((bytes[Math.floor(bit / 8)] >> (bit % 8)) & 1);
      return value;
    },
    writebits(call) {
      writableBuffer(call);
      const { bytes, start, count } = bitField(call);
      for (
        let bit = start, value = call.double(4) >>> 0;
        bit < start + count;
        bit++, value >>>= 1
      ) {
        const index = Math.floor(bit / 8);
        bytes[index] = (bytes[index] & ~(1 << (bit % 8))) | ((value & 1) << (bit % 8));
      }
      return NO_VALUES;
    },
  });
