/** What a host class's `save` gives, and its `restore` takes. */
import { isBytes, isContainer, isMap, isSet } from "../embed/kinds.js";
import { isAscii } from "../runtime/strings.js";
import { fromAnyText, toAnyText } from "../runtime/surrogates.js";
import type { Decoder } from "./decoder.js";
import type { Encoder } from "./encoder.js";
import { expect } from "./problems.js";

/** In the order of their numbers in the format. */
const KINDS = [
  "undefined",
  "null",
  "boolean",
  "number",
  "string",
  "bigint",
  "bytes",
  "array",
  "object",
] as const;
const MAX_DEPTH = 200;
/** Parsing a `bigint` takes more than linear time. */
const MAX_DIGITS = 10_000;

function kindOf(data: unknown): string {
  if (typeof data !== "object") return typeof data;
  if (data === null) return "null";
  if (isBytes(data)) return "bytes";
  if (Array.isArray(data)) return "array";
  return isContainer(data) && !isMap(data) && !isSet(data)
    ? "object"
    : "Map, a Set or an instance of a class";
}

/** Throws an `Error` for what is not plain. */
export function writeData(out: Encoder, data: unknown, depth = 0): void {
  const kind = kindOf(data);
  const number = KINDS.findIndex((each) => each === kind);
  if (number < 0) throw new Error(`a ${kind} is not plain data`);
  if (depth > MAX_DEPTH) throw new Error("the data is nested too deeply, or contains itself");
  if (typeof data === "bigint" && `${data}`.length > MAX_DIGITS)
    throw new Error("a bigint is too large");
  out.byte(number);
  if (typeof data === "boolean") out.flag(data);
  else if (typeof data === "number") out.double(data);
  else if (typeof data === "string" || typeof data === "bigint") out.string(fromAnyText(`${data}`));
  else if (isBytes(data)) out.bytes(data);
  else if (Array.isArray(data)) out.list(data, (item) => writeData(out, item, depth + 1));
  else if (kind === "object")
    out.list(Object.entries(data!), ([key, member]) => {
      out.string(fromAnyText(key));
      writeData(out, member, depth + 1);
    });
}

function readText(input: Decoder): string {
  const bytes = input.string();
  // Each use of a string is decoded to a copy of its own.
  if (!isAscii(bytes)) input.reserve(bytes.length);
  const text = toAnyText(bytes);
  expect(text !== undefined, "text is not UTF-8");
  return text;
}

export function readData(input: Decoder, depth = 0): unknown {
  const kind = KINDS.at(input.byte());
  expect(kind !== undefined && depth <= MAX_DEPTH, "plain data");
  switch (kind) {
    case "undefined":
      return undefined;
    case "null":
      return null;
    case "boolean":
      return input.flag();
    case "number":
      return input.double();
    case "string":
      return readText(input);
    case "bigint": {
      const digits = input.string();
      expect(digits.length <= MAX_DIGITS && /^-?\d+$/.test(digits), "a bigint");
      input.reserve(digits.length);
      return BigInt(digits);
    }
    case "bytes":
      return input.byteList();
    case "array":
      return input.list(() => readData(input, depth + 1));
    case "object":
      return Object.fromEntries(input.list(() => [readText(input), readData(input, depth + 1)]));
  }
}
