// Runs programs that use Debian's Lua packages, cold, each in a process of its own.
import fs from "node:fs";
import { bestOf, geometricMean, heading, node, referenceTime, row, times } from "./common.js";

/** Debian files some packages under the older versions only. */
export const LUA_PATH = ["5.4", "5.3", "5.1"]
  .flatMap((version) => [`/usr/share/lua/${version}/?.lua`, `/usr/share/lua/${version}/?/init.lua`])
  .join(";");

/** The long form of a program does its work this many times in one state. */
const LONG = 8;

export function real() {
  process.env.LUA_PATH = LUA_PATH;
  measureAll("Long job", LONG);
  measureAll("Short job", 1);
  delete process.env.LUA_PATH;
}

function measureAll(title, repeats) {
  heading(title, "lua5.4, ms", "With the JIT", "Tree-walker", "wasmoon", "With the JIT ÷ wasmoon");
  const names = fs.readdirSync("real").filter((name) => name.endsWith(".lua"));
  const table = names.map((name) => {
    const file = `real/${name}`;
    const measures = ["jit", "moonwalk", "wasmoon"].map(
      (engine) => () => node("measure.js", "real", engine, file, repeats),
    );
    const [base, compiled, walker, wasmoon] = bestOf(3, [
      () => referenceTime(file, repeats),
      ...measures,
    ]);
    const ratios = [compiled / base, walker / base, wasmoon / base, compiled / wasmoon];
    row(name.replace(".lua", ""), base.toFixed(0), ...ratios.map(times));
    return ratios;
  });
  const common = table.filter((ratios) => !ratios.includes(NaN));
  const means = table[0].map((_, column) => geometricMean(common.map((ratios) => ratios[column])));
  row("**geometric mean of those that all run**", "", ...means.map((mean) => `**${times(mean)}**`));
}
