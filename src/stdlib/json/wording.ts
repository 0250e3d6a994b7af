import type { Dialect } from "../../interpreter/model/dialect.js";
import { isPlainInteger, toDouble } from "../../runtime/numbers.js";
import { isNumber, typeName, type Value } from "../../runtime/values.js";
import { pay, Price } from "../native.js";
import { LINE_FEED } from "./characters.js";
import { escapesOf } from "./escapes.js";
import { MAX_JSON_DEPTH } from "./null.js";
import type { Expectation, ReadProblem } from "./reader.js";
import type { Flaw, Token } from "./scanner.js";
import type { WriteProblem } from "./writer.js";

const TOO_DEEP = `nesting deeper than ${MAX_JSON_DEPTH} levels`;
const MAX_SHOWN_KEYS = 24;
const MAX_SHOWN_KEY_LENGTH = 64;
const ESCAPES = escapesOf();

const EXPECTATIONS: Record<Expectation, string> = {
  value: "a value",
  key: "a key in double quotes",
  ":": "':'",
  ", or ]": "',' or ']'",
  ", or }": "',' or '}'",
  end: "the end of the text",
};

function showByte(byte: number): string {
  const isVisible = byte > 0x20 && byte < 0x7f;
  if (isVisible) return `'${String.fromCharCode(byte)}'`;
  return `byte 0x${byte.toString(16).padStart(2, "0")}`;
}

function syntaxProblem(expected: Expectation, found: Token | Flaw, byte: number): string {
  const instead = (what: string) => `expected ${EXPECTATIONS[expected]} but found ${what}`;
  switch (found) {
    case "invalid number":
    case "number out of range":
    case "unfinished string":
    case "invalid escape":
    case "invalid Unicode escape":
      return found;
    case "control character":
      return `unescaped ${showByte(byte)} in a string`;
    case "string":
    case "number":
    case "boolean":
      return instead(`a ${found}`);
    case "null":
      return instead(found);
    case "end":
      return instead(EXPECTATIONS.end);
    default:
      return instead(showByte(byte));
  }
}

/** Position, line and column all count from 1. Position and column are in bytes. */
function showPosition(text: string, offset: number): string {
  let line = 1;
  let lineStart = 0;
  pay(Price.glance * offset);
  for (let index = 0; index < offset; index++) {
    if (text.charCodeAt(index) !== LINE_FEED) continue;
    line++;
    lineStart = index + 1;
  }
  return `position ${offset + 1} (line ${line}, column ${offset - lineStart + 1})`;
}

export function describeReadProblem(problem: ReadProblem, text: string): string {
  const { offset } = problem;
  const reason =
    problem.kind === "depth"
      ? TOO_DEEP
      : syntaxProblem(problem.expected, problem.found, text.charCodeAt(offset));
  return `cannot decode JSON: ${reason} at ${showPosition(text, offset)}`;
}

function showKey(key: Value): string {
  if (typeof key !== "string") return `[${key}]`;
  const start = key.slice(0, MAX_SHOWN_KEY_LENGTH);
  pay(Price.object + Price.comparison * start.length);
  const escaped = Array.from(start, (byte) => ESCAPES[byte.charCodeAt(0)] ?? byte).join("");
  if (start.length < key.length) return `["${escaped}..."]`;
  return /^[A-Za-z_]\w*$/.test(escaped) ? `.${escaped}` : `["${escaped}"]`;
}

/** Formats a path such as `items[2].name`, leaving out the middle of a long one. */
export function showPath(path: Value[]): string {
  if (path.length <= MAX_SHOWN_KEYS) return path.map(showKey).join("").replace(/^\./, "");
  const half = MAX_SHOWN_KEYS / 2;
  return `${showPath(path.slice(0, half))} ... ${showPath(path.slice(-half))}`;
}

function showCulprit({ kind, culprit }: WriteProblem, dialect: Dialect): string {
  switch (kind) {
    case "value":
      if (!isNumber(culprit)) return `a ${typeName(culprit)}`;
      return Number.isNaN(toDouble(culprit)) ? "NaN" : "an infinite number";
    case "key":
      if (isPlainInteger(culprit) && culprit > 0) return "a table with mixed keys";
      if (isNumber(culprit)) return `a table with the key ${dialect.formatNumber(culprit)}`;
      return `a table with a ${typeName(culprit)} as a key`;
    case "hole":
      return "a hole in an array";
    case "cycle":
      return "a cycle";
    case "depth":
      return TOO_DEEP;
  }
}

export function describeWriteProblem(problem: WriteProblem, dialect: Dialect): string {
  const place = problem.path.length > 0 ? ` at ${showPath(problem.path)}` : "";
  return `cannot encode JSON: ${showCulprit(problem, dialect)}${place}`;
}
