/** Lua 5.4's generator, xoshiro256**, so that a seeded run gives the same numbers as there. */
import * as int64 from "../../runtime/long.js";
import { highHalf, highOfSum, lowHalf, type Integer } from "../../runtime/long.js";
import { isSmallInteger, lessThan, toDouble, toInteger } from "../../runtime/numbers.js";
import type { LuaNumber, Results } from "../../runtime/values.js";
import { Fault, withQuickPath, type Machine, type NativeCall } from "../native.js";

/** A mask of all the bits up to the highest one that is set in `word`. */
function maskOf(word: number): number {
  return word === 0 ? 0 : -1 >>> Math.clz32(word);
}

class Generator {
  /** Four words, each as its high half and then its low half. */
  readonly state = new Int32Array(8);
  high = 0;
  low = 0;

  seed(a: Integer, b: Integer): this {
    // The constant 0xff and the 16 discarded outputs are those of Lua 5.4's `randomseed`.
    this.state.set([highHalf(a), lowHalf(a), 0, 0xff, highHalf(b), lowHalf(b), 0, 0]);
    for (let turn = 0; turn < 16; turn++) this.advance();
    return this;
  }

  /** Sets the output to `(high, low) × (2^shift + 1)`. */
  private scale(high: number, low: number, shift: number): void {
    this.high = highOfSum((high << shift) | (low >>> -shift), low << shift, high, low, 0);
    this.low = ((low << shift) + low) | 0;
  }

  /** Leaves the next 64 bits in `high` and `low`. */
  advance(): void {
    const { state } = this;
    const secondHigh = state[2];
    const secondLow = state[3];
    this.scale(secondHigh, secondLow, 2);
    this.scale((this.high << 7) | (this.low >>> 25), (this.low << 7) | (this.high >>> 25), 3);
    for (let half = 0; half < 2; half++) {
      state[4 + half] ^= state[half];
      state[6 + half] ^= state[2 + half];
      state[2 + half] ^= state[4 + half];
      state[half] ^= state[6 + half];
    }
    state[4] ^= (secondHigh << 17) | (secondLow >>> 15);
    state[5] ^= secondLow << 17;
    const lastHigh = state[6];
    state[6] = (state[7] << 13) | (lastHigh >>> 19);
    state[7] = (lastHigh << 13) | (state[7] >>> 19);
  }

  /** The current output as a float in [0, 1), from its top 53 bits. */
  fraction(): number {
    return ((this.high >>> 0) * 2 ** 21 + (this.low >>> 11)) / 2 ** 53;
  }

  /** Maps the current output to the unsigned range 0..limit, by rejection sampling. */
  upTo(limit: Integer): Integer {
    const limitHigh = highHalf(limit) >>> 0;
    const limitLow = lowHalf(limit) >>> 0;
    for (; ; this.advance()) {
      const high = (this.high & maskOf(limitHigh)) >>> 0;
      const low = (this.low & (limitHigh === 0 ? maskOf(limitLow) : -1)) >>> 0;
      if (high < limitHigh || (high === limitHigh && low <= limitLow))
        return int64.fromHalves(high | 0, low | 0);
    }
  }
}

const anySeed = () => Math.floor(Math.random() * 2 ** 52);
export const createGenerator = () => new Generator().seed(anySeed(), anySeed());

function generatorOf({ run, realm }: Machine): Generator {
  const own = run.budget.surroundings?.random;
  if (own === undefined) return realm.state(createGenerator);
  return (own.generator ??= new Generator().seed(own.seed, 0)) as Generator;
}

function advanced(machine: Machine): Generator {
  const generator = generatorOf(machine);
  generator.advance();
  return generator;
}

/** A uniform integer from 0 to `count - 1`. */
export function randomIndex(machine: Machine, count: number): number {
  return toDouble(advanced(machine).upTo(count - 1));
}

function anyRandom(call: NativeCall, blamed: number): Results {
  const { machine, dialect, args } = call;
  const generator = advanced(machine);
  if (args.length === 0) return call.float(generator.fraction());
  if (args.length > 2) throw new Fault("wrong number of arguments");
  const low = args.length === 1 ? 1 : call.exactInteger(1);
  const high = call.exactInteger(args.length);
  if (args.length === 1 && high === 0 && dialect.hasIntegers)
    return int64.fromHalves(generator.high, generator.low);
  if (lessThan(high, low)) throw call.badArgument(blamed, "interval is empty");
  return dialect.integer(int64.add(low, generator.upTo(int64.subtract(high, low))));
}

/** @param blame says which argument is at fault if the interval is empty */
export const createRandom = (blame: (call: NativeCall) => number) =>
  withQuickPath(
    (a, b, _c, count, machine) => {
      if (count === 0) return machine.dialect.float(advanced(machine).fraction());
      const low = count === 1 ? 1 : a;
      const high = count === 1 ? a : b;
      if (count > 2 || !isSmallInteger(low) || !isSmallInteger(high) || high < low)
        return undefined;
      return low + randomIndex(machine, high - low + 1);
    },
    (call) => anyRandom(call, blame(call)),
  );

export function randomseed(
  call: NativeCall,
  readSeed: () => LuaNumber = () => call.exactInteger(1),
): Results {
  const given = call.args.length === 0 ? anySeed() : readSeed();
  const a = toInteger(given) ?? int64.fromDouble(Math.trunc(toDouble(given))) ?? 0;
  const b = call.args.length === 0 ? anySeed() : call.exactInteger(2, 0);
  generatorOf(call.machine).seed(a, b);
  return [a, b];
}
