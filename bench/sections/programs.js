// Runs each program on each engine, and draws docs/benchmark.svg.
import fs from "node:fs";
import { chart } from "./chart.js";
import { bestOf, geometricMean, heading, node, referenceTime, row, times } from "./common.js";

const ENGINES = {
  "Moonwalk with the JIT": ["measure.js", "program", "jit"],
  Moonwalk: ["measure.js", "program", "moonwalk"],
  Fengari: ["measure.js", "program", "fengari"],
  wasmoon: ["measure.js", "program", "wasmoon"],
  "wasmoon --no-liftoff": ["--no-liftoff", "measure.js", "program", "wasmoon"],
};

export function programs() {
  const names = Object.keys(ENGINES);
  heading("Program", "lua5.4, ms", ...names);
  const table = fs.readdirSync("programs").map((name) => {
    const file = `programs/${name}`;
    // Every ratio rests on lua5.4's time, so that is taken again before each engine.
    const reference = () => referenceTime(file);
    const measures = Object.values(ENGINES).flatMap((args) => [
      reference,
      () => node(...args, file),
    ]);
    const best = bestOf(3, measures);
    const base = Math.min(...best.filter((_, index) => index % 2 === 0));
    const others = best.filter((_, index) => index % 2 === 1);
    const ratios = others.map((time) => time / base);
    row(name.replace(".lua", ""), base.toFixed(0), ...ratios.map(times));
    return ratios;
  });
  const means = names.map((_, column) => geometricMean(table.map((ratios) => ratios[column])));
  row("**geometric mean**", "", ...means.map((mean) => `**${times(mean)}**`));
  const title = "Time relative to lua5.4, geometric mean (lower is better)";
  fs.writeFileSync("../docs/benchmark.svg", chart(title, names, means));
}
