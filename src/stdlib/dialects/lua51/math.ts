import { NO_VALUES } from "../../../runtime/values.js";
import { members } from "../../library.js";
import { extreme, MATH } from "../../math/math.js";
import { Fault, pay, Price, type NativeCall } from "../../native.js";

const RAND_MAX = 2 ** 31 - 1;
const LONG_LAG = 31;
const SHORT_LAG = 3;

export interface RandomSource {
  seed(seed: number): void;
  /** In [0, 1). */
  fraction(): number;
}

/** glibc's `rand`, a lagged Fibonacci generator, so that a run gives the same numbers as on Linux. */
class Generator implements RandomSource {
  readonly state = new Int32Array(LONG_LAG);
  position = 0;

  seed(seed: number): this {
    const { state } = this;
    // As `srand`: fill the state from a Park-Miller generator, then discard the first 310 outputs.
    state[0] = seed || 1;
    for (let index = 1; index < LONG_LAG; index++)
      state[index] = (((16807 * state[index - 1]) % RAND_MAX) + RAND_MAX) % RAND_MAX;
    this.position = 0;
    for (let turn = 0; turn < 10 * LONG_LAG; turn++) this.fraction();
    return this;
  }

  fraction(): number {
    const { state, position } = this;
    const sum = (state[(position + SHORT_LAG) % LONG_LAG] += state[position]);
    this.position = (position + 1) % LONG_LAG;
    return ((sum >>> 1) % RAND_MAX) / RAND_MAX;
  }
}

export const createRand = () => new Generator().seed(1);

/** An argument, truncated to a C `int`. */
const int = (call: NativeCall, position: number) => call.integer(position) | 0;

function random(call: NativeCall, fraction: number): number {
  const { length } = call.args;
  if (length === 0) return fraction;
  if (length > 2) throw new Fault("wrong number of arguments");
  const low = length === 1 ? 1 : int(call, 1);
  const high = int(call, length);
  if (high < low) throw call.badArgument(length, "interval is empty");
  return Math.floor(fraction * (high - low + 1)) + low;
}

function sourceOf({ machine }: NativeCall, create: () => RandomSource): RandomSource {
  const own = machine.run.budget.surroundings?.random;
  if (own === undefined) return machine.realm.state(create);
  if (own.generator === undefined) (own.generator = create()).seed(own.seed | 0);
  return own.generator as RandomSource;
}

export const randomFunctions = (createSource: () => RandomSource) =>
  members({
    random: (call) => random(call, sourceOf(call, createSource).fraction()),
    randomseed(call) {
      pay(Price.service);
      sourceOf(call, createSource).seed(int(call, 1));
      return NO_VALUES;
    },
  });

/** The functions that Luau shares with Lua 5.1. */
export const mathKeptInLuau = () =>
  members({
    atan2: (call) => Math.atan2(call.double(1), call.double(2)),
    modf(call) {
      const x = call.double(1);
      // As in C, a fraction of zero has the sign of the number.
      return [Math.trunc(x), Math.abs(x) === Infinity ? 1 / x : x % 1];
    },
    max: extreme(true, "number"),
    min: extreme(false, "number"),
  });

export const lua51Math = () =>
  members({
    ...MATH,
    ...mathKeptInLuau(),
    atan: (call) => Math.atan(call.double(1)),
    log: (call) => Math.log(call.double(1)),
    mod: MATH.fmod,
    ...randomFunctions(createRand),
  });
