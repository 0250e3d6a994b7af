/** The one place that reads source files, however they were saved. */
import fs from "node:fs";
import type { DialectName } from "../lexer/dialect-name.js";
import { Fault } from "../runtime/fault.js";
import { fromText } from "../runtime/strings.js";
import { patiently } from "./stream.js";
import { reasonOf } from "./system-errors.js";

const MAX_SOURCE_BYTES = 256 * 2 ** 20;

function readAll(descriptor: number): Buffer | undefined {
  if (fs.fstatSync(descriptor).size > MAX_SOURCE_BYTES) return undefined;
  const pieces: Buffer[] = [];
  for (let total = 0; total <= MAX_SOURCE_BYTES;) {
    const piece = Buffer.allocUnsafe(1 << 16);
    const count = patiently(() => fs.readSync(descriptor, piece));
    if (count === 0) return Buffer.concat(pieces);
    pieces.push(piece.subarray(0, count));
    total += count;
  }
  return undefined;
}

/** Source starts with ASCII, so without a mark UTF-16 shows as a NUL in every other byte. */
function utf16Of([a, b, c, d]: Buffer): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)
    ? "utf-16be"
    : undefined;
}

/**
 * The bytes of a chunk, less a byte-order mark and a first line that starts with `#`. No path means
 * standard input. Throws a `Fault`.
 */
export function readSourceFile(path: string | Buffer | undefined): string {
  const shown = path === undefined ? "stdin" : fromText(path.toString());
  let descriptor: number | undefined;
  let bytes: Buffer | undefined;
  try {
    bytes = readAll((descriptor = path === undefined ? 0 : fs.openSync(path, "r")));
  } catch (thrown) {
    throw new Fault(
      `cannot ${descriptor === undefined ? "open" : "read"} ${shown}: ${reasonOf(thrown)}`,
      false,
    );
  } finally {
    if (descriptor) fs.closeSync(descriptor);
  }
  if (bytes === undefined)
    throw new Fault(`cannot read ${shown}: source is limited to 256 MB`, false);
  const encoding = utf16Of(bytes);
  const text = encoding
    ? fromText(new TextDecoder(encoding).decode(bytes))
    : bytes.toString("latin1");
  return text.replace(/^(?:\xef\xbb\xbf)?(?:#[^\r\n]*(?:\n(?=\x1b))?)?/, "");
}

export function dialectOf(path: string, source: string): DialectName {
  return path.endsWith(".luau") || /^\s?\s?--!(strict|nonstrict|nocheck|native)\b/.test(source)
    ? "luau"
    : "lua";
}
