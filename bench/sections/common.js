import { spawnSync } from "node:child_process";

export const MOONWALK = [process.execPath, "../bin/moonwalk.js"];
export const LUA = ["lua5.4"];

/** The number that a command prints, or NaN if it fails. */
export function numberFrom(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { encoding: "utf8" });
  return status === 0 ? Number(stdout) : NaN;
}

export const node = (...args) => numberFrom(process.execPath, ...args);

/** How long lua5.4 takes over a program, in milliseconds. */
export function referenceTime(file, repeats = 1) {
  const code = `for _ = 1, ${repeats} do dofile("${file}") end print(os.clock() * 1000)`;
  return numberFrom(...LUA, "-e", code);
}

/** The least that each measure gives. They take turns, so that a busy spell slows them all. */
export function bestOf(rounds, measures) {
  const results = Array.from({ length: rounds }, () => measures.map((measure) => measure()));
  return measures.map((_, index) => Math.min(...results.map((round) => round[index])));
}

/** Over the programs that the engine can run. */
export function geometricMean(ratios) {
  const known = ratios.filter((ratio) => !Number.isNaN(ratio));
  return Math.exp(known.reduce((sum, ratio) => sum + Math.log(ratio), 0) / known.length);
}

export function times(ratio) {
  return Number.isNaN(ratio) ? "fails" : `${ratio.toFixed(ratio < 9.995 ? 2 : 0)}×`;
}

export function row(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

export function heading(...cells) {
  console.log();
  row(...cells);
  row(...cells.map(() => "---"));
}
