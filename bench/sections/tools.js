// What coverage and the profiler cost. These ratios are small beside the noise between processes, so the
// engines take turns in this one. BASE names another built checkout, to compare a run without tools with.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { jit } from "moonwalk-lua/jit";
import { Lua } from "moonwalk-lua/node";
import { coverage, profile } from "moonwalk-lua/tools";
import { geometricMean, heading, row, times } from "./common.js";
import { LUA_PATH } from "./real.js";

const JOBS = [
  "real/dkjson",
  "real/luacheck",
  "real/penlight",
  "programs/coroutines",
  "programs/strings",
];
const ROUNDS = 5;

const watched = (tool) => {
  const lua = new Lua({ jit });
  tool(lua);
  return lua;
};

async function baseInstance() {
  const load = (entry) => import(pathToFileURL(path.join(process.env.BASE, "dist", entry)));
  return new (await load("node.js")).Lua({ jit: (await load("jit.js")).jit });
}

/** The best time of each instance. */
function inTurns(file, instances) {
  const scripts = instances.map((lua) => lua.compile(fs.readFileSync(file), { name: file }));
  const best = scripts.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    scripts.forEach((script, index) => {
      const start = performance.now();
      script.run();
      best[index] = Math.min(best[index], performance.now() - start);
    });
  }
  return best;
}

export async function tools() {
  process.env.LUA_PATH = LUA_PATH;
  const hasBase = process.env.BASE !== undefined;
  heading(
    "Job",
    "Coverage ÷ the tree-walker",
    "A profile ÷ the JIT",
    ...(hasBase ? ["No tool ÷ BASE"] : []),
  );
  const table = [];
  for (const job of JOBS) {
    const instances = [new Lua(), watched(coverage), new Lua({ jit }), watched(profile)];
    if (hasBase) instances.push(await baseInstance());
    const [walker, covered, compiled, profiled, base] = inTurns(`${job}.lua`, instances);
    table.push([covered / walker, profiled / compiled, ...(hasBase ? [compiled / base] : [])]);
    row(job.split("/")[1], ...table.at(-1).map(times));
  }
  const means = table[0].map((_, column) => geometricMean(table.map((ratios) => ratios[column])));
  row("**geometric mean**", ...means.map((mean) => `**${times(mean)}**`));
  delete process.env.LUA_PATH;
}
