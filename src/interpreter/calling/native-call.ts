import { allocation } from "../../runtime/allocation.js";
import { Fault } from "../../runtime/fault.js";
import { lowHalf, type Integer } from "../../runtime/long.js";
import { isSmallInteger, toDouble } from "../../runtime/numbers.js";
import { pay, Price } from "../../runtime/prices.js";
import { joinUp, payForScan, substring } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { FunctionValue, isNumber, type LuaNumber, type Value } from "../../runtime/values.js";
import { safepoint } from "../control/safepoint.js";
import { SUSPEND, type Suspend } from "../control/suspension.js";
import type { Machine } from "../machine.js";
import { numberFrom, type Dialect } from "../model/dialect.js";
import type { Activation } from "../model/frame.js";
import type { NativeFunction } from "../model/native-function.js";
import type { Site } from "../model/site.js";

/** About 0.2 ms. A shorter loop never pauses, so no other call sees its work half done. */
const WORK_BETWEEN_PAUSES = 8192 * Price.element;
/** An allocation up to this size is free, and is not checked until the next safepoint. */
const SMALL_BYTES = 1024;
/** Keeps the tally a small integer to V8. */
const MAX_COUNTED_BYTES = 2 ** 29;

/**
 * One call of a native function: its place on the Lua stack, and its arguments with their checks.
 * Positions count from 1, as in Lua's messages. A `fallback` makes an argument optional.
 */
export class NativeCall {
  kept: unknown[] | undefined = undefined;
  reservedBytes = 0;
  /** The meter's work at the last pause, or at the first `pace`. */
  private workAtPause = -1;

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

  /** A copy with other arguments. */
  withArguments(args: Value[]): NativeCall {
    const other = new NativeCall(this.callee, this.caller, this.site, this.depth, args);
    other.kept = this.kept ??= [];
    return other;
  }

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

  function(position: number): FunctionValue {
    const value = this.arg(position);
    if (value instanceof FunctionValue) return value;
    throw this.badType(position, "function");
  }

  optionalFunction(position: number): FunctionValue | undefined {
    return this.arg(position) === undefined ? undefined : this.function(position);
  }

  /** Accepts a number too. Pays for one scan of the whole string. */
  string(position: number, fallback?: string): string {
    const text = this.unreadString(position, fallback);
    payForScan(text.length);
    return text;
  }

  /** As `string`, for a function that looks only at a part, and pays for that part itself. */
  partlyReadString(position: number): string {
    const text = this.unreadString(position);
    joinUp(text);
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

  /** Keeps an integer or a float as it is. Accepts a numeric string. */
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

  float(value: number): LuaNumber {
    return this.dialect.float(value);
  }

  /**
   * As `pay`, for a turn of a loop that may run long. Now and then it pauses, so that the event loop
   * gets a turn and an abort is noticed: `if (call.pace(Price.element) === SUSPEND) yield;`
   */
  pace(units: number): Suspend | undefined {
    const { meter, nativeSite, alwaysSuspend } = this.machine;
    if (this.workAtPause < 0) this.workAtPause = meter.work;
    meter.pay(units);
    if (meter.work - this.workAtPause < WORK_BETWEEN_PAUSES && alwaysSuspend === false)
      return undefined;
    this.workAtPause = meter.work;
    return safepoint(this, nativeSite, false) === SUSPEND ? SUSPEND : undefined;
  }

  /**
   * Asks for memory. It throws if the memory limit refuses.
   *
   * @param wanted the size of something large that is about to be made, or a new string that is not
   * among the call's results (those are counted automatically)
   * @param refusal an error to throw if the limit allows the size, for a request that cannot be met
   */
  reserve(wanted: number | string, refusal?: string): void {
    const { memory, nativeSite } = this.machine;
    if (typeof wanted === "string") return memory.noteString(wanted.length);
    if (wanted > SMALL_BYTES) memory.requireRoom(wanted, this, nativeSite);
    if (refusal !== undefined) throw new Fault(refusal);
    if (wanted > SMALL_BYTES) pay(Price.copy * wanted);
    const counted = Math.min(wanted, MAX_COUNTED_BYTES) | 0;
    allocation.bytes += counted;
    this.reservedBytes += counted;
  }

  /** Shows the collector a value or list that only JavaScript holds, until the call returns. */
  keep<Held>(held: Held): Held {
    (this.kept ??= []).push(held);
    return held;
  }
}
