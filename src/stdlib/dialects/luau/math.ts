import { NO_VALUES } from "../../../runtime/values.js";
import { members } from "../../library.js";
import { createRandom, randomseed } from "../../math/random.js";
import { mathKeptInLuau } from "../lua51/math.js";
import { noise } from "./noise.js";

export const luauMath = () =>
  members({
    e: Math.E,
    isfinite: (call) => Number.isFinite(call.double(1)),
    isinf: (call) => Math.abs(call.double(1)) === Infinity,
    isnan: (call) => Number.isNaN(call.double(1)),
    nan: NaN,
    noise: (call) => noise(call.double(1), call.double(2, 0), call.double(3, 0)),
    phi: (1 + Math.sqrt(5)) / 2,
    sqrt2: Math.SQRT2,
    tau: 2 * Math.PI,
    ...mathKeptInLuau(),
    random: createRandom((call) => call.args.length),
    randomseed(call) {
      randomseed(call, () => call.number(1));
      return NO_VALUES;
    },
    maxinteger: undefined,
    mininteger: undefined,
    tointeger: undefined,
    type: undefined,
    ult: undefined,
  });
