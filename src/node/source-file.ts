/** The one place that reads source and other text files, however they were saved. */
import fs from "node:fs";
import type { SourceFiles } from "../interpreter/model/host.js";
import { withoutByteOrderMark, withoutPreamble } from "../lexer/preamble.js";
import { fromText, toBytes } from "../runtime/strings.js";
import { Fault } from "../stdlib/native.js";
import { Channel, CHUNK_SIZE } from "./io/channels.js";
import { stdin } from "./io/standard-streams.js";
import { FileStream } from "./io/stream.js";
import { isFile } from "./source-tree.js";
import { reasonOf } from "./system-errors.js";
import { statusOfDescriptor } from "./system/descriptors.js";

const MAX_SOURCE_BYTES = 256 * 2 ** 20;

/** No path means standard input. */
type Path = string | Buffer | undefined;

/** Undefined if the input is over `MAX_SOURCE_BYTES`. */
function readAll(stream: FileStream): string | undefined {
  if ((statusOfDescriptor(stream.channel.descriptor)?.size ?? 0) > MAX_SOURCE_BYTES)
    return undefined;
  let bytes = stream.take(Infinity);
  while (bytes.length <= MAX_SOURCE_BYTES) {
    // Not through the stream, whose text mode would damage UTF-16 and binary chunks.
    const more = stream.channel.read(CHUNK_SIZE);
    if (more === "") return bytes;
    bytes += more;
  }
  return undefined;
}

/** A file's bytes as they are. Throws a `Fault`. */
export function readBytes(path: Path): string {
  const shown = typeof path === "string" ? fromText(path) : (path?.toString("latin1") ?? "stdin");
  let stream: FileStream | undefined;
  let bytes: string | undefined;
  try {
    stream = path === undefined ? stdin : new FileStream(new Channel(fs.openSync(path, "r")), "rb");
    bytes = readAll(stream);
  } catch (thrown) {
    throw new Fault(`cannot ${stream ? "read" : "open"} ${shown}: ${reasonOf(thrown)}`, false);
  } finally {
    if (stream !== stdin) stream?.close();
  }
  if (bytes === undefined)
    throw new Fault(`cannot read ${shown}: source is limited to 256 MB`, false);
  return bytes;
}

/** Text usually starts with ASCII, so UTF-16 with no byte-order mark has a NUL in every other byte. */
function utf16Of(bytes: string): string | undefined {
  const [a, b, c, d] = toBytes(bytes.slice(0, 4));
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)
    ? "utf-16be"
    : undefined;
}

/** A text file's bytes, with UTF-16 turned into UTF-8, and without a byte-order mark. */
export function decoded(bytes: string): string {
  const encoding = utf16Of(bytes);
  if (encoding === undefined) return withoutByteOrderMark(bytes);
  return fromText(new TextDecoder(encoding).decode(toBytes(bytes)));
}

/** Gives bytes, as `decoded` does. Throws a `Fault`. */
export function readTextFile(path: Path): string {
  return decoded(readBytes(path));
}

/** The bytes of a chunk, less a first line that starts with `#`. Throws a `Fault`. */
export function readSourceFile(path: Path): string {
  return withoutPreamble(readTextFile(path), "#");
}

export const SOURCE_FILES: SourceFiles = {
  realPath: (name) => (isFile(name) ? fs.realpathSync.native(name) : undefined),
  read: readSourceFile,
};
