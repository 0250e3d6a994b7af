// Checks src/runtime/prices.ts against the clock. Each loop does little but one kind of work, so if the
// prices are right, a step takes about as long in all of them.
import { Lua } from "moonwalk-lua";
import { bestOf, heading, row, times } from "./common.js";

const STEPS = 300_000;

const SETUP = `
  text, twin, list, keyed, sparse = ("a"):rep(1e5), ("a"):rep(1e5), {}, {}, {}
  for i = 1, 1e4 do list[i], keyed["k" .. i], sparse[i] = i, i, i + 0.1 end
  words, nested = ("word "):rep(1e4), {}
  for i = 1, 1e3 do nested[i] = { i } end
  Array = require("Array")`;

const WORK = {
  scan: `text:find("b", 1, true)`,
  copy: `("a"):rep(1e5):byte(1)`,
  glance: `text:upper()`,
  byte: `utf8.len(text)`,
  value: `select("#", table.unpack(list, 1, 60), table.unpack(list, 1, 5000))`,
  element: `table.find(list, 0)`,
  comparison: `table.sort(list)`,
  key: `table.clone(keyed)`,
  piece: `words:split(" ")`,
  number: `table.concat(sparse)`,
  object: `string.unpack(("b"):rep(200), text)`,
  record: `Array.clone(nested)`,
  service: `task.cancel(task.delay(1, print))`,
  error: `pcall(fail)`,
  chunk: `load("return")`,
};

function timePerStep(work) {
  const lua = new Lua();
  lua.set("fail", () => {
    throw new Error("failed");
  });
  lua.eval(SETUP);
  const start = performance.now();
  try {
    lua.eval(`while true do ${work} end`, { limits: { steps: STEPS } });
  } catch (error) {
    if (error.limit !== "steps") throw error;
  }
  return (performance.now() - start) / lua.usage.steps;
}

export function prices() {
  const measures = Object.values(WORK).map((work) => () => timePerStep(work));
  const results = bestOf(3, measures);
  const median = results.toSorted((a, b) => a - b)[results.length >> 1];
  heading("Kind of work", "Time of a step ÷ the median");
  Object.keys(WORK).forEach((kind, index) => row(`\`${kind}\``, times(results[index] / median)));
  console.log(`\nThe median step takes ${(median * 1e6).toFixed(0)} ns.`);
}
