/** Lua 5.5's `collectgarbage`, in which one option sets every parameter. */
import { collectgarbage as inLua54 } from "../../collectgarbage.js";
import type { NativeCall, Outcome } from "../../native.js";

// prettier-ignore
const OPTIONS = [
  "collect", "step", "count", "stop", "restart", "isrunning", "incremental", "generational", "param",
] as const;

/** The defaults. Every collection is a full one, so only `pause` has an effect. */
export const createParameters = () => ({
  minormul: 20,
  majorminor: 50,
  minormajor: 68,
  pause: 250,
  stepmul: 200,
  stepsize: 9600,
});

function parameter(call: NativeCall): number {
  const { realm } = call.machine;
  const parameters = realm.state(createParameters);
  const name = call.option(2, Object.keys(parameters) as (keyof typeof parameters)[]);
  const previous = parameters[name];
  const value = call.int32(3, -1);
  if (value < 0) return previous;
  parameters[name] = value;
  if (name === "pause") realm.gc.pause = value;
  return previous;
}

export function collectgarbage(call: NativeCall): Outcome {
  const option = call.option(1, OPTIONS, "collect");
  if (option === "param") return parameter(call);
  return inLua54(option === "step" ? call : call.withArguments([option]));
}
