/** The `json` library: strict RFC 8259, in which whatever is written reads back the same. */
import type { Dialect } from "../../interpreter/model/dialect.js";
import { Long } from "../../runtime/long.js";
import { isSmallInteger, toDouble } from "../../runtime/numbers.js";
import { Table } from "../../runtime/table.js";
import { Float, type LuaNumber } from "../../runtime/values.js";
import { members, moduleOf, type Library } from "../library.js";
import { pay, Price, type NativeCall } from "../native.js";
import { escapesOf } from "./escapes.js";
import { JSON_NULL, MAX_JSON_DEPTH } from "./null.js";
import { readJson, type ReadSettings } from "./reader.js";
import { describeReadProblem, describeWriteProblem } from "./wording.js";
import { writeJson, type WriteSettings } from "./writer.js";

function parseNumeral(numeral: string, dialect: Dialect): LuaNumber | undefined {
  const number = numeral === "-0" ? dialect.float(-0) : dialect.parseNumber(numeral)!;
  return Number.isFinite(toDouble(number)) ? number : undefined;
}

/** The shortest numeral that round-trips. A whole float gets `.0` if the dialect has integers. */
function formatNumber(number: LuaNumber, dialect: Dialect): string | undefined {
  if (isSmallInteger(number) && number !== 0) return `${number}`;
  if (number instanceof Long) return dialect.formatNumber(number);
  const double = toDouble(number);
  if (!Number.isFinite(double)) return undefined;
  if (double !== 0) pay(Price.number);
  const numeral = Object.is(double, -0) ? "-0" : `${double}`;
  return number instanceof Float && !numeral.includes("e") ? `${numeral}.0` : numeral;
}

const READING: ReadSettings = {
  maxDepth: MAX_JSON_DEPTH,
  marksLists: true,
  numeral: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?(?![\d.e])/iy,
  parseNumeral,
  leastInteger: 0,
  allowsControlCharacters: false,
  allowsLoneSurrogates: true,
  describe: describeReadProblem,
};

const WRITING: WriteSettings = {
  maxDepth: MAX_JSON_DEPTH,
  marksLists: true,
  // Treat it as an array, so that the error can name the first hole.
  isSparseArray: () => true,
  fillsHoles: false,
  allowsNumberKeys: false,
  formatNumber,
  escapes: escapesOf(),
  escapesLoneSurrogates: true,
  describe: describeWriteProblem,
};

function array(call: NativeCall): Table {
  const table = call.arg(1) === undefined ? new Table() : call.table(1);
  if (!table.markAsList()) throw call.badArgument(1, "table has keys other than 1..n");
  return table;
}

export const openJson: Library = moduleOf(
  "json",
  members({
    null: JSON_NULL,
    array,
    encode: (call) => writeJson(call, call.any(1), WRITING),
    decode: (call) => readJson(call, call.string(1), READING),
  }),
);
