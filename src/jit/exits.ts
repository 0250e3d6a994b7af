/**
 * Side exits from compiled code. An exit writes the variables to the frame, and then does what the
 * enclosing nodes would have done: each is paused if there is a suspension, and otherwise resumed
 * with the result of the one inside it. So the tree-walker takes over exactly.
 */
import { pauseThen, SUSPEND, suspend } from "../interpreter/control/suspension.js";
import type { Resumable, Signal, Suspend } from "../interpreter/control/suspension.js";
import type { Machine } from "../interpreter/machine.js";
import type { Code } from "../interpreter/model/closure.js";
import { FIRST_SLOT, type Frame } from "../interpreter/model/frame.js";
import { fromHalves } from "../runtime/long.js";
import { float } from "../runtime/numbers.js";
import type { Value } from "../runtime/values.js";
import type { Type } from "./terms.js";

/** Reads a value from the variables that an exit has saved. */
export type Reader = (variables: unknown[]) => unknown;

/** A node that is waiting for the one inside it. */
export interface Waiter {
  node: Resumable<never>;
  parts: Reader[];
  /** The `stage` and `held` that its `resume` takes, given the values of the parts. */
  state(values: never[]): [stage: number, held: unknown];
}

export interface Exit {
  /** By slot. */
  types: readonly Type[];
  /** Innermost first. */
  waiters: Waiter[];
  /** Reruns the node in the tree-walker. Its result replaces the signal from compiled code. */
  restart: ((frame: Frame) => Signal) | undefined;
  /** Set if a speculation has failed. It records that, for the next compilation. */
  deoptimise: ((values: Value[], signal: Signal) => void) | undefined;
}

/** What the exits need of the code that they belong to. */
export interface ExitTable {
  readonly machine: Machine;
  readonly code: Code;
  readonly exits: Exit[];
  noteSuspension(): void;
}

/** The JavaScript frames that `takeExit` takes from `Machine.room`. */
const EXIT_WEIGHT = 8;

/**
 * @param frame grows to its full size here, if it has only its header
 * @param variables the slots, from `FIRST_SLOT` on, and then whatever else the exit reads
 * @param highs the high halves, by slot
 */
export function takeExit(
  compilation: ExitTable,
  index: number,
  signal: Signal,
  frame: Frame,
  variables: unknown[],
  highs?: Record<number, unknown>,
): Signal {
  const { machine } = compilation;
  const { types, waiters, restart, deoptimise } = compilation.exits[index];
  for (let slot = FIRST_SLOT; slot < types.length; slot++) {
    const value = variables[slot - FIRST_SLOT];
    const type = types[slot];
    if (type === "wide") frame[slot] = fromHalves(highs![slot] as number, value as number);
    else frame[slot] = type === "float" ? float(value as number) : (value as Value);
  }
  const valuesOf = ({ parts }: Waiter) => parts.map((read) => read(variables)) as never[];
  if (deoptimise) deoptimise(waiters.length > 0 ? valuesOf(waiters[0]) : [], signal);
  else if (signal === SUSPEND) compilation.noteSuspension();
  const weight = EXIT_WEIGHT + compilation.code.weight;
  machine.room -= weight;
  if (restart) signal = restart(frame);
  // A loop that is resumed may enter compiled code again, and leave it again.
  if (signal !== SUSPEND && machine.room < 0) signal = afterUnwinding(machine, signal);
  for (const waiter of waiters) {
    if (machine.unwinding.failure !== undefined) break;
    const [stage, held] = waiter.state(valuesOf(waiter));
    if (signal === SUSPEND) machine.unwinding.add(waiter.node, frame, stage, held);
    else signal = waiter.node.resume(frame, signal, stage, held as never);
  }
  machine.room += weight;
  return signal;
}

function afterUnwinding(machine: Machine, signal: Signal): Suspend {
  suspend(machine, "deep");
  return pauseThen(machine, () => signal, signal);
}
