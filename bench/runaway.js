// Runs one runaway script, or an ordinary loop, and prints its time in milliseconds and its steps:
// node runaway.js NAME steps|timeMs [jit]
import { LuaError } from "moonwalk-lua";
import { jit } from "moonwalk-lua/jit";
import { prepare, RUNAWAYS } from "./runaways.js";

const ORDINARY = "local t = {} for i = 1, math.huge do t[i % 100 + 1] = i * 2 end";
const AMOUNTS = { steps: 2e6, timeMs: 300 };

const [name, limit, engine] = process.argv.slice(2);
const isOrdinary = name === "ordinary";
const limits = { [limit]: AMOUNTS[limit], memoryBytes: 32e6 };
const { lua, run } = prepare(
  isOrdinary ? RUNAWAYS.find((each) => each.endsWith(".lua")) : name,
  limits,
  engine === "jit" ? jit : undefined,
);
const start = performance.now();
let ending = "a value";
try {
  if (isOrdinary) lua.eval(ORDINARY);
  else run();
} catch (error) {
  if (!(error instanceof LuaError)) throw error;
  ending = error.limit ?? "an error";
}
console.log(JSON.stringify({ time: performance.now() - start, steps: lua.usage.steps, ending }));
