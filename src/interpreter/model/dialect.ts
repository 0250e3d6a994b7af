/** A dialect's settings for the parser and the evaluator. The profiles are in `../dialects/`. */
import type { Syntax } from "../../lexer/syntax.js";
import type { Sizing } from "../../runtime/border.js";
import type { Integer } from "../../runtime/long.js";
import { isNumber, type LuaNumber, type Value } from "../../runtime/values.js";
import type { DialectName } from "./dialect-name.js";
import type { ArithmeticEvent } from "./events.js";
import type { Wording } from "./wording.js";

export type Operator = (a: LuaNumber, b: LuaNumber) => LuaNumber | undefined;

/** Differences between the reference implementations' bytecode, which line events reveal. */
export interface Bytecode {
  /** Lua 5.1 takes any constant for an operand, and tests a `for` before its first turn. */
  isFrom51: boolean;
  /** Whether the test of an `if` has the line of its `then`, and `then break` is a part of that test. */
  testsAfterThen: boolean;
}

export interface Dialect {
  name: DialectName;
  /** Dialects of one family can load each other's dumps. */
  family: string;
  syntax: Syntax;
  wording: Wording;
  bytecode: Bytecode;
  /** Whether a file is in this dialect, going by its name and its source. */
  claims?(path: string, source: string): boolean;
  /** Whether `for … in` takes `__iter`, or a table itself. */
  iteratesValues: boolean;
  /** Whether `tostring` shows a metatable's `__name`. */
  showsTypeNames: boolean;
  /** Whether `__len` gets its operand only once, and must give a number. */
  hasStrictLength: boolean;
  /** If not, every number is a plain double. */
  hasIntegers: boolean;
  /** Decides which border `#` gives, where a table has several. */
  Sizing: typeof Sizing;
  /** Whether `#` asks a table's `__len`. */
  hasTableLength: boolean;
  /** The types whose `__gc` is called. */
  finalizedTypes: readonly string[];
  /** Whether an error in `__gc` reaches the code that was running, and is not just a warning. */
  raisesFinalizerErrors: boolean;
  /** Whether a weak-keyed table keeps a value alive only while its key is reachable elsewhere. */
  hasEphemerons: boolean;
  hasTailCalls: boolean;
  /** How many frames replaced by tail calls still count as stack levels. */
  shownTailCalls: number;
  /** How many objects a chain of `__call` may have. */
  maxCallChain: number;
  /** Whether `__close` gets a second argument even if there was no error. */
  closesWithNil: boolean;
  /** Whether `not (b < a)` stands in for a missing `__le`. */
  derivesLessOrEqual: boolean;
  /** Which parts of a loop's state `debug.getlocal` shows, counted from 0. */
  shownLoopState: { numeric: number[]; generic: number[] };
  /** Whether `pairs` gives a fourth value, to be closed. */
  pairsCloses: boolean;
  /** Whether the main thread can yield. */
  mainYields: boolean;
  /** The maximum length of a chunk's name in messages. */
  chunkNameWidth: number;
  /** Whether arithmetic converts strings itself. In 5.4 the string metatable does it. */
  convertsStrings: boolean;
  /** Whether a comparison needs both operands to have the same metamethod. */
  comparesLikeWithLike: boolean;
  /** Whether `__eq` is asked even if both operands are the same object. */
  comparesWithItself: boolean;
  /** Each gives undefined for an integer division by zero. */
  operators: Record<ArithmeticEvent, Operator>;
  float(value: number): LuaNumber;
  integer(value: Integer): LuaNumber;
  /** Converts an integer argument of a library function. Undefined if it is refused. */
  toIntegerArgument(value: LuaNumber): Integer | undefined;
  parseNumber(text: string): LuaNumber | undefined;
  formatNumber(value: LuaNumber): string;
}

/** A number, or the number that a string spells. */
export function numberFrom(dialect: Dialect, value: Value): LuaNumber | undefined {
  if (typeof value === "string") return dialect.parseNumber(value);
  return isNumber(value) ? value : undefined;
}
