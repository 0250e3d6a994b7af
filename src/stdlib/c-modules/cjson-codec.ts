/** How Lua CJSON 2.1.0 reads and writes, as settings for the JSON codec. */
import type { Dialect } from "../../interpreter/model/dialect.js";
import { formatGeneral } from "../../runtime/decimal.js";
import { Long } from "../../runtime/long.js";
import { parseDouble } from "../../runtime/number-text.js";
import { hasMinusSign, isPlainInteger, toDouble } from "../../runtime/numbers.js";
import { isNumber, typeName, type LuaNumber } from "../../runtime/values.js";
import { escapesOf } from "../json/escapes.js";
import { readJson, type Expectation, type ReadProblem } from "../json/reader.js";
import type { Flaw, Token } from "../json/scanner.js";
import { writeJson, type WriteProblem } from "../json/writer.js";
import { Fault, pay, Price, type NativeCall, type Outcome } from "../native.js";

/** The settings of one `cjson` instance. */
export interface Configuration {
  convertsSparse: boolean;
  sparseRatio: number;
  sparseSafe: number;
  encodeDepth: number;
  decodeDepth: number;
  precision: number;
  /** It has no effect, since no buffer is kept. */
  keepsBuffer: boolean;
  encodesInvalid: boolean | "null";
  decodesInvalid: boolean;
}

/** From this magnitude the C module drops digits. Here such integers stay exact. */
const LEAST_EXACT = 1e14;
const MAX_INT = 2 ** 31 - 1;

/** What C's `strtod` takes. */
const ANY_NUMERAL =
  /(?!\.)[+-]?(?:0x(?:[\da-f]+(?:\.[\da-f]*)?|\.[\da-f]+)(?:p[+-]?\d+)?|(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan(?:\(\w*\))?)/iy;
const VALID_NUMERAL = /(?!\.|-?0[\dx])-?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;

const EXPECTED: Record<Expectation, string> = {
  value: "value",
  key: "object key string",
  ":": "colon",
  ", or ]": "comma or array end",
  ", or }": "comma or object end",
  end: "the end",
};

const FOUND: Partial<Record<Token | Flaw, string>> = {
  "[": "T_ARR_BEGIN",
  "]": "T_ARR_END",
  "{": "T_OBJ_BEGIN",
  "}": "T_OBJ_END",
  ",": "T_COMMA",
  ":": "T_COLON",
  string: "T_STRING",
  number: "T_NUMBER",
  boolean: "T_BOOLEAN",
  null: "T_NULL",
  end: "T_END",
  "unknown token": "invalid token",
  "unfinished string": "unexpected end of string",
  "invalid escape": "invalid escape code",
  "invalid Unicode escape": "invalid unicode escape code",
};

function parseNumeral(numeral: string, dialect: Dialect): LuaNumber {
  const double = parseDouble(numeral) ?? NaN;
  const isExact = Math.abs(double) >= LEAST_EXACT && /^-?\d+$/.test(numeral);
  return isExact ? dialect.parseNumber(numeral)! : dialect.float(double);
}

function describeReading(problem: ReadProblem, text: string, settings: Configuration): string {
  const place = `at character ${problem.offset + 1}`;
  if (problem.kind === "depth")
    return `Found too many nested data structures (${settings.decodeDepth + 1}) ${place}`;
  const isLoneSign = settings.decodesInvalid && text[problem.offset] === "+";
  const found = problem.found === "unknown token" && isLoneSign ? "invalid number" : problem.found;
  return `Expected ${EXPECTED[problem.expected]} but found ${FOUND[found] ?? found} ${place}`;
}

export function decode(call: NativeCall, settings: Configuration): Outcome {
  const whole = call.string(1);
  if (whole.length >= 2 && (whole[0] === "\0" || whole[1] === "\0"))
    throw new Fault("JSON parser does not support UTF-16 or UTF-32");
  return readJson(call, call.name(1), {
    maxDepth: settings.decodeDepth,
    marksLists: false,
    numeral: settings.decodesInvalid ? ANY_NUMERAL : VALID_NUMERAL,
    parseNumeral,
    leastInteger: LEAST_EXACT,
    allowsControlCharacters: true,
    allowsLoneSurrogates: false,
    describe: (problem, text) => describeReading(problem, text, settings),
  });
}

function formatNumber(
  number: LuaNumber,
  dialect: Dialect,
  { precision, encodesInvalid }: Configuration,
): string | undefined {
  const double = toDouble(number);
  const magnitude = Math.abs(double);
  const isInteger = dialect.hasIntegers && (number instanceof Long || isPlainInteger(number));
  if (isInteger && magnitude >= LEAST_EXACT) return dialect.formatNumber(number);
  const sign = hasMinusSign(double) ? "-" : "";
  if (Number.isInteger(double) && magnitude < 10 ** precision) return `${sign}${magnitude}`;
  if (magnitude < Infinity) {
    pay(Price.object);
    return sign + formatGeneral(magnitude, precision);
  }
  if (encodesInvalid !== true) return encodesInvalid || undefined;
  return Number.isNaN(double) ? "nan" : `${sign}inf`;
}

function isSparseArray(count: number, highest: number, settings: Configuration): boolean {
  const { sparseRatio, sparseSafe, convertsSparse } = settings;
  if (highest > MAX_INT) return false;
  if (sparseRatio === 0 || highest <= count * sparseRatio || highest <= sparseSafe) return true;
  if (convertsSparse) return false;
  throw new Fault("Cannot serialise table: excessively sparse array");
}

function describeWriting({ kind, culprit }: WriteProblem, { encodeDepth }: Configuration): string {
  if (kind === "cycle" || kind === "depth")
    return `Cannot serialise, excessive nesting (${encodeDepth + 1})`;
  const start = `Cannot serialise ${typeName(culprit)}`;
  if (kind === "key") return `${start}: table key must be a number or string`;
  return `${start}: ${isNumber(culprit) ? "must not be NaN or Inf" : "type not supported"}`;
}

let escapes: (string | undefined)[] | undefined;

export function encode(call: NativeCall, settings: Configuration): Outcome {
  return writeJson(call, call.arg(1), {
    maxDepth: settings.encodeDepth,
    marksLists: false,
    isSparseArray: (count, highest) => isSparseArray(count, highest, settings),
    fillsHoles: true,
    allowsNumberKeys: true,
    formatNumber: (number, dialect) => formatNumber(number, dialect, settings),
    escapes: (escapes ??= escapesOf("/\x7f")),
    escapesLoneSurrogates: false,
    describe: (problem) => describeWriting(problem, settings),
  });
}
