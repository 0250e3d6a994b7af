/** Lua strings hold one byte per code unit. These convert at the edges and guard V8's limits. */
import { pay, Price } from "./prices.js";
import { running } from "./running.js";

/** The longest string that V8 can hold, on every platform that Node supports. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;

/** Scanning a shorter string is free: the current step covers it. */
export const COSTLY_LENGTH = 256;
/** Flattening a shorter rope (V8's lazy result of `..`) is free. */
export const ROPE_LENGTH = 4096;
/** V8 hashes a longer string by its length alone, so all such keys of one length collide. */
export const MAX_HASHED_LENGTH = 16383;

export function payForScan(length: number): void {
  if (length > COSTLY_LENGTH) pay(Price.scan * length);
}

/** Call before reading part of a string: pays for V8 flattening it, if it is a rope. */
export function joinUp({ length }: string): void {
  if (length > ROPE_LENGTH && length !== running.wholeLength) running.supervisor.noteRead(length);
}

export function stringsEqual(a: string, b: string): boolean {
  if (a.length === b.length) payForScan(a.length);
  return a === b;
}

export function stringPrecedes(a: string, b: string): boolean {
  if (a.length > COSTLY_LENGTH || b.length > COSTLY_LENGTH) {
    joinUp(a);
    joinUp(b);
    payForScan(Math.min(a.length, b.length));
  }
  return a < b;
}

/** C Lua interns strings of a similar length. */
const MAX_INTERNED_LENGTH = 64;

const NOT_ASCII = /[^\0-\x7f]/;
/** Up to this length, a loop is faster than a regular expression. */
const SHORT_LENGTH = 12;
/** V8 makes ropes and slices only from this length on. */
const MIN_SLICE = 13;
/** Each byte is an argument, and so takes room on the stack. */
const BYTES_PER_CALL = 8192;
const encoder = new TextEncoder();
const strictDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lenientDecoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function isAscii(string: string): boolean {
  if (string.length > SHORT_LENGTH) return !NOT_ASCII.test(string);
  for (let index = 0; index < string.length; index++)
    if (string.charCodeAt(index) > 0x7f) return false;
  return true;
}

export function fromBytes(bytes: Uint8Array): string {
  if (bytes.length < MIN_SLICE)
    return bytes.reduce((text, byte) => text + String.fromCharCode(byte), "");
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += BYTES_PER_CALL) {
    pieces.push(
      Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + BYTES_PER_CALL)),
    );
  }
  return pieces.join("");
}

export function toBytes(string: string): Uint8Array {
  const bytes = new Uint8Array(string.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = string.charCodeAt(index);
  return bytes;
}

/** JavaScript text as a Lua string, in UTF-8. */
export function fromText(text: string): string {
  return isAscii(text) ? text : fromBytes(encoder.encode(text));
}

/** A Lua string as JavaScript text, with U+FFFD for what is not UTF-8. */
export function toText(string: string): string {
  return NOT_ASCII.test(string) ? lenientDecoder.decode(toBytes(string)) : string;
}

/** A Lua string as JavaScript text, or its bytes if it is not UTF-8. */
export function toTextOrBytes(string: string): string | Uint8Array {
  if (!NOT_ASCII.test(string)) return string;
  const bytes = toBytes(string);
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return bytes;
  }
}

/**
 * `string.slice`. In V8 a slice keeps its parent alive, unseen by the memory limit. So a slice is
 * copied unless its length has as many bits as the parent's, or the parent is tiny. The retained
 * string then stays under twice the slice's length, however often it is cut.
 */
export function substring(string: string, start: number, end: number): string {
  joinUp(string);
  return apartFrom(string.length, string.slice(start, end));
}

/** The rule of `substring`, for text made of slices of strings of up to `wholeLength` bytes. */
export function apartFrom(wholeLength: number, text: string): string {
  const isCheap = wholeLength < 128 || Math.clz32(text.length) <= Math.clz32(wholeLength);
  return isCheap ? text : detached(text);
}

/** A flat copy, which keeps no other string alive. */
export function detached(string: string): string {
  if (string.length < MIN_SLICE) return string;
  if (string.length > MAX_INTERNED_LENGTH) pay(Price.copy * string.length);
  return ` ${string}`.slice(1);
}

/** For a name or a literal in source. A short one is interned, so `===` compares it by address. */
export function intern(string: string): string {
  if (string.length > MAX_INTERNED_LENGTH) return detached(string);
  const holder: Record<string, true> = Object.create(null);
  holder[string] = true;
  return Object.keys(holder)[0];
}

/** FNV-1a, as eight hexadecimal digits. */
export function checksum(string: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < string.length; index++)
    hash = Math.imul(hash ^ string.charCodeAt(index), 16777619);
  return (hash >>> 0).toString(16).padStart(8, "0");
}
