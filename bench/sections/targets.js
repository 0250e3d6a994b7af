// Starting, crossing between Lua and JavaScript, parsing, limits and memory.
import { bestOf, heading, LUA, MOONWALK, node, numberFrom, row, times } from "./common.js";

const AGAINST_PEERS = {
  instance: "New state and first eval",
  toHost: "Lua calls JavaScript",
  toLua: "JavaScript calls Lua",
  rule: "A rule on a small object",
  method: "Lua calls a method of a host class",
  json: "100 KB of JSON data into a script and back",
};
const RECORDS = "local t = {} for i = 1, 1e6 do t[i] = { x = i, y = i, name = 'point' } end";
const MILLION_LINES = "for i = 1, 1e6 do print(i) end";
const PRINT_PEAK = `print(io.open("/proc/self/status"):read("a"):match("VmHWM:%s*(%d+)"))`;

const measure =
  (...args) =>
  () =>
    node("measure.js", ...args);
const kilobytes = (name) => `${node("--expose-gc", "measure.js", name, "moonwalk").toFixed(0)} KB`;

function ratio(rounds, ...measures) {
  const [own, other] = bestOf(rounds, measures);
  return times(own / other);
}

const elapsed =
  (...command) =>
  () => {
    const start = performance.now();
    return Number.isNaN(numberFrom(...command)) ? NaN : performance.now() - start;
  };

const printing = (command) =>
  elapsed("sh", "-c", '"$@" | cat >/dev/null', "sh", ...command, "-e", MILLION_LINES);

/** Over that of the same command doing nothing. */
const peakMemory = (command) => () =>
  numberFrom(...command, "-e", `${RECORDS} ${PRINT_PEAK}`) -
  numberFrom(...command, "-e", PRINT_PEAK);

export function targets() {
  heading("Measure", "Result");
  row(
    "Start-up ÷ an empty Node script",
    ratio(40, elapsed(...MOONWALK, "-e", "print(1)"), elapsed(process.execPath, "-e", "")),
  );
  for (const [name, label] of Object.entries(AGAINST_PEERS)) {
    const [own, ...peers] = bestOf(
      3,
      ["moonwalk", "fengari", "wasmoon"].map((engine) => measure(name, engine)),
    );
    row(`${label}: speed ÷ Fengari, ÷ wasmoon`, peers.map((time) => times(time / own)).join(", "));
  }
  const calling = (kind) => measure("declared", "moonwalk", kind);
  row(
    "A declared host function ÷ an undeclared one",
    ratio(5, calling("declared"), calling("plain")),
  );
  row("Printing a million lines into a pipe ÷ lua5.4", ratio(3, printing(MOONWALK), printing(LUA)));
  row("Retained per state", kilobytes("retained"));
  row("Heap growth over a million runs and 10,000 states", kilobytes("growth"));
  row(
    "Parsing 1 MB ÷ luaparse",
    ratio(3, measure("parse", "moonwalk"), measure("parse", "moonwalk", "luaparse")),
  );
  const town = (name) => measure(name, "moonwalk", "programs/town.lua");
  row("With step and time limits ÷ without", ratio(7, town("limited"), town("program")));
  row(
    "Peak memory for a million records ÷ lua5.4",
    ratio(1, peakMemory(MOONWALK), peakMemory(LUA)),
  );
}
