// Runs each program on each engine, and draws docs/benchmark.svg.
import fs from "node:fs";
import { chart } from "./chart.js";
import { bestOf, heading, LUA, node, numberFrom, row, times } from "./common.js";

const ENGINES = {
  Moonwalk: ["measure.js", "program", "moonwalk"],
  Fengari: ["measure.js", "program", "fengari"],
  wasmoon: ["measure.js", "program", "wasmoon"],
  "wasmoon --no-liftoff": ["--no-liftoff", "measure.js", "program", "wasmoon"],
};

/** Over the programs that the engine can run. */
function geometricMean(ratios) {
  const known = ratios.filter((ratio) => !Number.isNaN(ratio));
  return Math.exp(known.reduce((sum, ratio) => sum + Math.log(ratio), 0) / known.length);
}

export function programs() {
  const names = Object.keys(ENGINES);
  heading("Program", "lua5.4, ms", ...names);
  const table = fs.readdirSync("programs").map((name) => {
    const file = `programs/${name}`;
    // Every ratio rests on lua5.4's time, so that is taken again before each engine.
    const reference = () => numberFrom(...LUA, "-e", `dofile("${file}") print(os.clock() * 1000)`);
    const measures = Object.values(ENGINES).flatMap((args) => [
      reference,
      () => node(...args, file),
    ]);
    const best = bestOf(4, measures);
    const base = Math.min(...best.filter((_, index) => index % 2 === 0));
    const others = best.filter((_, index) => index % 2 === 1);
    const ratios = others.map((time) => time / base);
    row(name.replace(".lua", ""), base.toFixed(0), ...ratios.map(times));
    return ratios;
  });
  const means = names.map((_, column) => geometricMean(table.map((ratios) => ratios[column])));
  row("**geometric mean**", "", ...means.map((mean) => `**${times(mean)}**`));
  const leads = names.map((_, column) =>
    geometricMean(table.map((ratios) => ratios[column] / ratios[0])),
  );
  row("the same ÷ Moonwalk", "", "", ...leads.slice(1).map(times));
  const title = "Time relative to lua5.4, geometric mean (lower is better)";
  fs.writeFileSync("../docs/benchmark.svg", chart(title, names, means));
}
