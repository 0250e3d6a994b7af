import { Fault } from "../runtime/fault.js";
import type { Integer } from "../runtime/long.js";
import { toDouble } from "../runtime/numbers.js";
import { Table } from "../runtime/table.js";
import { isNumber, LuaFunction, type LuaNumber, type Value } from "../runtime/values.js";
import type { Activation } from "./frame.js";
import type { Machine } from "./machine.js";
import type { NativeFunction } from "./native-function.js";
import type { Site } from "./site.js";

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

  /** Nil if it is absent. */
  arg(position: number): Value {
    return position <= this.args.length ? this.args[position - 1] : undefined;
  }

  /** Any value, nil included, but it must be there. */
  any(position: number): Value {
    if (position > this.args.length)
      throw this.machine.dialect.wording.missingArgument(this, position);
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

  /** Converts a number. */
  string(position: number, fallback?: string): string {
    const value = this.arg(position) ?? fallback;
    if (typeof value === "string") return value;
    if (isNumber(value)) return this.machine.dialect.formatNumber(value);
    throw this.badType(position, "string");
  }

  option<Choice extends string>(
    position: number,
    choices: readonly Choice[],
    fallback?: Choice,
  ): Choice {
    const name = this.string(position, fallback);
    const choice = choices.find((candidate) => candidate === name);
    if (choice !== undefined) return choice;
    throw this.badArgument(position, `invalid option '${name}'`);
  }

  /** An integer or a float, as it is. Converts a string. */
  number(position: number, fallback?: LuaNumber): LuaNumber {
    const value = this.arg(position) ?? fallback;
    const number = typeof value === "string" ? this.machine.dialect.parseNumber(value) : value;
    if (isNumber(number)) return number;
    throw this.badType(position, "number");
  }

  double(position: number, fallback?: number): number {
    const value = this.arg(position);
    return typeof value === "number" ? value : toDouble(this.number(position, fallback));
  }

  /** All 64 bits. */
  exactInteger(position: number, fallback?: Integer): Integer {
    const integer = this.machine.dialect.toIntegerArgument(this.number(position, fallback));
    if (integer !== undefined) return integer;
    throw this.badArgument(position, "number has no integer representation");
  }

  /** Rounded if it is past 2^53, which suits an index or a size. */
  integer(position: number, fallback?: number): number {
    const value = this.arg(position) ?? fallback;
    if (typeof value === "number" && (value | 0) === value) return value | 0;
    return toDouble(this.exactInteger(position, fallback));
  }

  /** To be thrown. */
  badArgument(position: number, reason: string): Fault {
    return new Fault(this.machine.dialect.wording.badArgument(this, position, reason));
  }

  /** To be thrown. */
  badType(position: number, expected: string): Fault {
    return new Fault(this.machine.dialect.wording.badArgumentType(this, position, expected));
  }

  /** The dialect's float with this value. */
  float(value: number): LuaNumber {
    return this.machine.dialect.float(value);
  }

  /** Counts work against the limits. One step is about one turn of a loop in Lua. */
  charge(steps: number): void {
    this.machine.charge(steps);
  }

  /** To be called before a large allocation, which the memory limit may refuse. Charges for it too. */
  reserve(bytes: number): void {
    this.machine.reserve(bytes, this, this.machine.nativeSite);
  }

  /** Shows the collector a value or list that only JavaScript holds, until the call returns. */
  keep<Held>(held: Held): Held {
    (this.kept ??= []).push(held);
    return held;
  }
}
