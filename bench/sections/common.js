import { spawnSync } from "node:child_process";

export const MOONWALK = [process.execPath, "../bin/moonwalk.js"];
export const LUA = ["lua5.4"];

/** The number that a command prints, or NaN if it fails. */
export function numberFrom(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { encoding: "utf8" });
  return status === 0 ? Number(stdout) : NaN;
}

export const node = (...args) => numberFrom(process.execPath, ...args);

/** The least that each measure gives. They take turns, so that a busy spell slows them all. */
export function bestOf(rounds, measures) {
  const results = Array.from({ length: rounds }, () => measures.map((measure) => measure()));
  return measures.map((_, index) => Math.min(...results.map((round) => round[index])));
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
