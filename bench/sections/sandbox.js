// How long the runaway scripts take to be stopped, each in a process with a heap of 384 MB.
import { spawnSync } from "node:child_process";
import { RUNAWAYS } from "../runaways.js";
import { heading, row, times } from "./common.js";

const SHOWN = 5;

function attempt(name, limit, engine = "tree-walker") {
  const args = ["--max-old-space-size=384", "runaway.js", name, limit, engine];
  const { status, stdout } = spawnSync(process.execPath, args, { timeout: 60_000 });
  const label = engine === "jit" ? `${name}, with the JIT` : name;
  return {
    name: label,
    ...(status === 0 ? JSON.parse(stdout) : { time: Infinity, ending: "an abort" }),
  };
}

const slowest = (limit) =>
  RUNAWAYS.flatMap((name) => [attempt(name, limit), attempt(name, limit, "jit")])
    .sort((a, b) => b.time - a.time)
    .slice(0, SHOWN);

export function sandbox() {
  const ordinary = attempt("ordinary", "steps");
  heading(
    `Slowest of ${RUNAWAYS.length} under steps: 2e6`,
    "Ends in",
    "ms",
    "Its step ÷ an ordinary loop's",
  );
  for (const { name, ending, time } of slowest("steps"))
    row(name, ending, time.toFixed(0), times(time / ordinary.time));
  heading("Slowest under timeMs: 300", "Ends in", "ms");
  for (const { name, ending, time } of slowest("timeMs")) row(name, ending, time.toFixed(0));
}
