/** Lua strings hold one byte per code unit. These convert at the edges and guard V8's limits. */

/** The longest string that V8 can hold, on every platform that Node supports. */
export const MAX_STRING_LENGTH = 2 ** 29 - 24;

const NOT_ASCII = /[^\0-\x7f]/;
const encoder = new TextEncoder();
const strictDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lenientDecoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function fromBytes(bytes: Uint8Array): string {
  if (bytes.length < 13) return bytes.reduce((text, byte) => text + String.fromCharCode(byte), "");
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += 8192) {
    pieces.push(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + 8192)));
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
  return NOT_ASCII.test(text) ? fromBytes(encoder.encode(text)) : text;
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
 * `string.slice`, but a small piece of a large string is copied. V8 would otherwise keep the whole
 * alive behind the piece, where the memory limit cannot see it.
 */
export function substring(string: string, start: number, end: number): string {
  const piece = string.slice(start, end);
  const sharesMemory = piece.length >= 13;
  return sharesMemory && string.length > 4 * piece.length + 128 ? ` ${piece}`.slice(1) : piece;
}

/** V8's one copy of a short string, which `===` compares by address. */
export function intern(string: string): string {
  if (string.length > 64) return string;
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
