import { lessThan, toDouble } from "../../runtime/numbers.js";
import { members } from "../library.js";
import { rounding } from "./math.js";
import { randomseed } from "./random.js";

export const MATH_EXTENSIONS = members({
  clamp(call) {
    const x = call.number(1);
    const low = call.number(2);
    const high = call.number(3);
    if (!(toDouble(low) <= toDouble(high)))
      throw call.badArgument(3, "max must be greater than or equal to min");
    return lessThan(x, low) ? low : lessThan(high, x) ? high : x;
  },
  lerp(call) {
    const a = call.double(1);
    const b = call.double(2);
    const t = call.double(3);
    return call.float(t === 1 ? b : a + (b - a) * t);
  },
  map(call) {
    const [x, fromLow, fromHigh, toLow, toHigh] = [1, 2, 3, 4, 5].map((position) =>
      call.double(position),
    );
    return call.float(toLow + ((x - fromLow) * (toHigh - toLow)) / (fromHigh - fromLow));
  },
  // Luau code seeds with a clock, which has a fraction.
  randomseed: (call) => randomseed(call, () => call.number(1)),
  round: rounding((x) => Math.sign(x) * Math.round(Math.abs(x))),
  sign: (call) => Math.sign(call.double(1)) || 0,
});
