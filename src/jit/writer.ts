/**
 * Collects the JavaScript for one function or loop, and tracks the types of its variables.
 *
 * Generated code has these names:
 *
 *     v4, v5, …   the slots of the frame          k0, k1, …   constants, passed by reference
 *     t0, t1, …   values on their way             l0, l1, …   the state of loops
 *     v4h, t0h    high halves                     o0, o1, …   values on their way out
 *     m           the machine                     f           the frame, once there is one
 *
 * No text of the script ever goes into it.
 */
import type { Resumable, Signal } from "../interpreter/control/suspension.js";
import type { Machine } from "../interpreter/machine.js";
import type { Code } from "../interpreter/model/closure.js";
import { FIRST_SLOT, type Frame } from "../interpreter/model/frame.js";
import { fromHalves, highHalf, lowHalf } from "../runtime/long.js";
import { doubleOf, float } from "../runtime/numbers.js";
import { Float } from "../runtime/values.js";
import { Unsupported, type Effort } from "./effort.js";
import type { Exit, Reader, Waiter } from "./exits.js";
import { highOf, isUnboxed, type Term, type Type } from "./terms.js";

/** V8 does not optimise a much larger function. */
const MAX_LINES = 2500;

/** The effort of following a slot's type, and of recording a value that an exit saves. */
const EFFORT_PER_SLOT = 2;
const EFFORT_PER_TERM = 8;
/** A placeholder for the frame, until it is known whether the frame is made lazily. */
const FRAME = "FRAME";

/** A node around the place being compiled, with the values that it has so far. */
export interface Enclosing {
  node: Resumable<never>;
  terms: Term[];
  state: Waiter["state"];
}

/** The record of failed speculations. */
export interface Misses {
  /** Whether speculation is off for a node, or for its whole region. */
  has(node: object): boolean;
  /** Whether a speculation has failed at this node. */
  hasMissed(node: object): boolean;
  add(node: object): void;
}

export class CodeWriter {
  /** By slot. Undefined in unreachable code. */
  types: Type[] | undefined;
  readonly constants: unknown[] = [];
  readonly exits: Exit[] = [];
  readonly hasIntegers: boolean;
  /** An expression for the frame. */
  readonly frame = FRAME;
  /** The slots whose variables have been named. */
  readonly usedSlots = new Set<number>();
  /** The slots that have had a wide value. */
  readonly wideSlots = new Set<number>();
  /** Whether the code runs any node in the tree-walker. */
  walks = false;
  calls = 0;
  /** The most temporaries that are in scope at once. */
  width = 0;
  private inScope = 0;
  /** The variables that every exit saves, besides the slots. */
  readonly kept: string[] = [];
  private readonly lines: (string | (() => string))[] = [];
  private readonly names = new Map<unknown, string>();
  private readonly enclosing: Enclosing[] = [];
  private temporaries = 0;

  constructor(
    readonly machine: Machine,
    readonly code: Code,
    readonly misses: Misses,
    readonly effort: Effort,
  ) {
    this.hasIntegers = machine.dialect.hasIntegers;
    this.types = Array.from({ length: code.frameSize }, () => "any");
  }

  /** @param text a function if the text is known only at the end */
  line(text: string | (() => string)): void {
    this.effort.spend(
      typeof text === "string" ? text.length : EFFORT_PER_SLOT * this.code.frameSize,
    );
    if (this.lines.push(text) > MAX_LINES) throw new Unsupported();
  }

  /** @param frame an expression for the frame, which may make it */
  text(frame: string): string {
    const lines = this.lines.map((line) => {
      const text = typeof line === "string" ? line : line();
      if (text !== line) this.effort.spend(text.length);
      return text;
    });
    return lines.join("\n").replaceAll(FRAME, frame);
  }

  /** The name of any JavaScript value, or its literal if it is nil, a boolean or a number. */
  ref(value: unknown): string {
    if (value === undefined || typeof value === "boolean") return `${value}`;
    if (typeof value === "number") return Object.is(value, -0) ? "(-0)" : `(${value})`;
    if (!this.names.has(value)) this.names.set(value, `k${this.constants.push(value) - 1}`);
    return this.names.get(value)!;
  }

  /** The dialect's type for whole numbers. */
  get wholeType(): Type {
    return this.hasIntegers ? "integer" : "number";
  }

  constant(value: unknown): Term {
    const term = (type: Type, bare = value) => ({
      name: this.ref(bare),
      type,
      known: { value: bare },
    });
    if (value instanceof Float) return term("float", value.value);
    if (typeof value !== "number") return term(typeof value === "boolean" ? "boolean" : "any");
    return term(!this.hasIntegers || Number.isInteger(value) ? this.wholeType : "float");
  }

  label(): string {
    return `L${this.temporaries++}`;
  }

  declare(value = "undefined", type: Type = "any"): Term {
    const name = `t${this.temporaries++}`;
    this.line(`let ${name} = ${value};`);
    this.width = Math.max(this.width, ++this.inScope);
    return { name, type };
  }

  declareWide(high: string, low: string): Term {
    const term = this.declare(low, "wide");
    this.line(`let ${highOf(term.name)} = ${high};`);
    return term;
  }

  /** Compiles `emit` in a block, at whose end its temporaries go. */
  scope(emit: () => void): void {
    const { inScope } = this;
    this.line("{");
    emit();
    this.line("}");
    this.inScope = inScope;
  }

  /** A variable that exits need not copy, for the state of a loop at this depth. */
  loopVariable(index: number): Term {
    const name = `l${this.enclosing.length}_${index}`;
    if (!this.kept.includes(name)) this.kept.push(name);
    return { name, type: "any" };
  }

  /** The name of a slot's variable. All code that uses one gets it here. */
  variable(slot: number): string {
    this.usedSlots.add(slot);
    return `v${slot}`;
  }

  local(slot: number): Term {
    return { name: this.variable(slot), type: this.types![slot], slot };
  }

  store(slot: number, { name, type }: Pick<Term, "name" | "type">): void {
    const variable = this.variable(slot);
    this.line(`${variable} = ${name};`);
    this.types![slot] = type;
    if (type !== "wide") return;
    this.line(`${highOf(variable)} = ${highOf(name)};`);
    this.wideSlots.add(slot);
  }

  /** An expression for the term as a Lua value. */
  value(term: Term): string {
    if (term.type === "wide") return `${this.ref(fromHalves)}(${highOf(term.name)}, ${term.name})`;
    if (term.type !== "float") return term.name;
    return term.known
      ? this.ref(float(term.known.value as number))
      : `${this.ref(float)}(${term.name})`;
  }

  /** Statements that give a slot the form of `type`, when it holds a Lua value that fits that. */
  unboxing(slot: number, type: Type): string {
    const name = this.variable(slot);
    if (type === "float") return `${name} = ${this.ref(doubleOf)}(${name}); `;
    if (type !== "wide") return "";
    this.wideSlots.add(slot);
    return `${highOf(name)} = ${this.ref(highHalf)}(${name}); ${name} = ${this.ref(lowHalf)}(${name}); `;
  }

  /** The term as a Lua value, in a variable. */
  boxed(term: Term): Term {
    if (!isUnboxed(term.type)) return term;
    return term.known ? { name: this.value(term), type: "any" } : this.declare(this.value(term));
  }

  /** Runs `emit` with `around` as the innermost enclosing node. */
  within<Result>(around: Enclosing, emit: () => Result): Result {
    this.enclosing.push(around);
    const result = emit();
    this.enclosing.pop();
    return result;
  }

  /** For conditional code. The types that it learns are dropped afterwards. */
  branch<Result>(emit: () => Result): Result {
    this.effort.spend(EFFORT_PER_SLOT * this.code.frameSize);
    const before = this.types!.slice();
    const result = emit();
    this.types = before.map((type, slot) => (type === this.types![slot] ? type : "any"));
    return result;
  }

  /**
   * A side exit, with a signal for the enclosing nodes. It has only moves, so its first run does not
   * make V8 deoptimise. An exit for a failed speculation has a call too, since V8 compiles nothing
   * past a call that has never been made.
   */
  exit(
    signal: string,
    { restart, deoptimise }: Partial<Pick<Exit, "restart" | "deoptimise">> = {},
  ): string {
    this.effort.spend(this.code.frameSize + EFFORT_PER_TERM * this.enclosing.length);
    const moves: string[] = [];
    const readerOf = (term: Term): Reader => {
      this.effort.spend(EFFORT_PER_TERM + this.kept.length);
      if (term.known) {
        const value = term.type === "float" ? float(term.known.value as number) : term.known.value;
        return () => value;
      }
      let { name } = term;
      if (term.slot === undefined && !this.kept.includes(name)) {
        name = `o${moves.length}`;
        moves.push(`${name} = ${term.name}; `);
        if (!this.kept.includes(name)) this.kept.push(name);
      }
      const slots = this.code.frameSize - FIRST_SLOT;
      const index =
        term.slot === undefined ? slots + this.kept.indexOf(name) : term.slot - FIRST_SLOT;
      return term.type === "float" ? (all) => float(all[index] as number) : (all) => all[index];
    };
    const waiters = this.enclosing.map(({ node, terms, state }) => ({
      node,
      parts: terms.map(readerOf),
      state,
    }));
    const index =
      this.exits.push({
        types: this.types!.slice(),
        waiters: waiters.reverse(),
        restart,
        deoptimise,
      }) - 1;
    const call = deoptimise ? "compilation.noteFailure(); " : "";
    return `{ ${call}at = ${index}; signal = ${signal}; ${moves.join("")}break exit; }`;
  }

  /** Exits if `term` is `SUSPEND`. The current node must have nothing left to do with it. */
  unlessSuspended(term: Term): Term {
    this.line(`if (${term.name} === null) ${this.exit("null")}`);
    return term;
  }

  /** An exit for a speculation that fails before `node` has had any effect. */
  restarting(node: object, restart: (frame: Frame) => Signal): string {
    const { misses } = this;
    return this.exit("undefined", { restart, deoptimise: () => misses.add(node) });
  }

  /** Writes the variables to the frame, for the tree-walker to use. */
  spill(): void {
    this.walks = true;
    this.line(`${this.frame};`);
    for (let slot = FIRST_SLOT; slot < this.code.frameSize; slot++)
      this.line(`f[${slot}] = ${this.value(this.local(slot))};`);
  }

  reload(): void {
    for (let slot = FIRST_SLOT; slot < this.code.frameSize; slot++)
      this.store(slot, { name: `f[${slot}]`, type: "any" });
  }
}
