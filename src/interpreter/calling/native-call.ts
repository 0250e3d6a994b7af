import { Fault } from "../../runtime/fault.js";
import { lowHalf, type Integer } from "../../runtime/long.js";
import { isSmallInteger, toDouble } from "../../runtime/numbers.js";
import { payForBytes, payForPeek, substring } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { isNumber, LuaFunction, type LuaNumber, type Value } from "../../runtime/values.js";
import type { Machine } from "../machine.js";
import { numberFrom, type Dialect } from "../model/dialect.js";
import type { Activation } from "../model/frame.js";
import type { NativeFunction } from "../model/native-function.js";
import type { Site } from "../model/site.js";

/**
 * One call of a native function: its place on the Lua stack, and its arguments with their checks.
 * Positions count from 1, as in Lua's messages. A `fallback` makes an argument optional.
 */
export class NativeCall {
  /** What `keep` was given. */
  kept: unknown[] | undefined = undefined;

  /** @param site where in `caller` the call was made */
  constructor(
    readonly callee: NativeFunction,
    readonly caller: Activation | undefined,
    readonly site: Site,
    readonly depth: number,
    readonly args: Value[],
  ) {}

  get machine(): Machine {
    return this.site.machine;
  }

  get dialect(): Dialect {
    return this.site.machine.dialect;
  }

  /** The same call, for a function that is handed other arguments. */
  withArguments(args: Value[]): NativeCall {
    const other = new NativeCall(this.callee, this.caller, this.site, this.depth, args);
    other.kept = this.kept ??= [];
    return other;
  }

  /** Nil if it is absent. */
  arg(position: number): Value {
    return position <= this.args.length ? this.args[position - 1] : undefined;
  }

  /** Any value, nil included, but it must be there. */
  any(position: number): Value {
    if (position > this.args.length) throw this.dialect.wording.missingArgument(this, position);
    return this.args[position - 1];
  }

  table(position: number): Table {
    const value = this.arg(position);
    if (value instanceof Table) return value;
    throw this.badType(position, "table");
  }

  function(position: number): LuaFunction {
    const value = this.arg(position);
    if (value instanceof LuaFunction) return value;
    throw this.badType(position, "function");
  }

  optionalFunction(position: number): LuaFunction | undefined {
    return this.arg(position) === undefined ? undefined : this.function(position);
  }

  /** Converts a number. It pays for going through the whole string once. */
  string(position: number, fallback?: string): string {
    const text = this.unreadString(position, fallback);
    payForBytes(text.length);
    return text;
  }

  /** As `string`, for a function that looks only at a part, and pays for that part itself. */
  partlyReadString(position: number): string {
    const text = this.unreadString(position);
    payForPeek(text);
    return text;
  }

  /** As `string`, for a function that looks only at the length. */
  unreadString(position: number, fallback?: string): string {
    const value = this.arg(position) ?? fallback;
    if (typeof value === "string") return value;
    if (isNumber(value)) return this.dialect.formatNumber(value);
    throw this.badType(position, "string");
  }

  /** As C reads a name or a mode: up to its first zero byte. */
  name(position: number, fallback?: string): string {
    const text = this.string(position, fallback);
    const end = text.indexOf("\0");
    return end < 0 ? text : substring(text, 0, end);
  }

  option<Choice extends string>(
    position: number,
    choices: readonly Choice[],
    fallback?: Choice,
  ): Choice {
    const name = this.name(position, fallback);
    const choice = choices.find((candidate) => candidate === name);
    if (choice !== undefined) return choice;
    throw this.badArgument(position, `invalid option '${name}'`);
  }

  /** An integer or a float, as it is. Converts a string. */
  number(position: number, fallback?: LuaNumber): LuaNumber {
    const number = numberFrom(this.dialect, this.arg(position) ?? fallback);
    if (number !== undefined) return number;
    throw this.badType(position, "number");
  }

  double(position: number, fallback?: number): number {
    const value = this.arg(position);
    return typeof value === "number" ? value : toDouble(this.number(position, fallback));
  }

  /** All 64 bits. */
  exactInteger(position: number, fallback?: Integer): Integer {
    const value = this.arg(position) ?? fallback;
    if (isSmallInteger(value)) return value | 0;
    const integer = this.dialect.toIntegerArgument(this.number(position, fallback));
    if (integer !== undefined) return integer;
    throw this.badArgument(position, "number has no integer representation");
  }

  /** Rounded if it is past 2^53, which suits an index or a size. */
  integer(position: number, fallback?: number): number {
    const value = this.arg(position) ?? fallback;
    if (isSmallInteger(value)) return value | 0;
    if (fallback !== undefined && this.arg(position) === undefined) return fallback;
    return toDouble(this.exactInteger(position));
  }

  /** As Lua reads a C `int`: the low 32 bits. */
  int32(position: number, fallback?: number): number {
    if (!this.dialect.hasIntegers) return this.integer(position, fallback);
    return lowHalf(this.exactInteger(position, fallback));
  }

  /** To be thrown. */
  badArgument(position: number, reason: string): Fault {
    return new Fault(this.dialect.wording.badArgument(this, position, reason));
  }

  /** To be thrown. */
  badType(position: number, expected: string): Fault {
    return new Fault(this.dialect.wording.badArgumentType(this, position, expected));
  }

  /** The dialect's float with this value. */
  float(value: number): LuaNumber {
    return this.dialect.float(value);
  }

  /** Counts work against the limits. One step is about one turn of a loop in Lua. */
  charge(steps: number): void {
    this.machine.charge(steps);
  }

  /** For work finer than a step, in units of about 5 ns. It adds steps only where those fall behind. */
  toil(units: number): void {
    this.machine.toil(units);
  }

  /** To be called before a large allocation, which the memory limit may refuse. Charges for it too. */
  reserve(bytes: number): void {
    this.machine.memory.reserve(bytes, this, this.machine.nativeSite);
  }

  /** Shows the collector a value or list that only JavaScript holds, until the call returns. */
  keep<Held>(held: Held): Held {
    (this.kept ??= []).push(held);
    return held;
  }
}
