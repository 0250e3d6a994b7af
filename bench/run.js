// npm run bench [-- programs | targets]. Prints Markdown, and draws docs/benchmark.svg. Needs lua5.4.
import { spawnSync } from "node:child_process";
import fs from "node:fs";

process.chdir(new URL(".", import.meta.url).pathname);
// Node reads these before it starts, which would hide the cost of starting Moonwalk.
delete process.env.NODE_EXTRA_CA_CERTS;

function output(command, ...args) {
  const { status, stdout } = spawnSync(command, args, { encoding: "utf8" });
  return status === 0 ? stdout.trim() : "NaN";
}

const node = (...args) => Number(output(process.execPath, ...args));
const best = (count, measure) => Math.min(...Array.from({ length: count }, measure));
const times = (ratio) => (Number.isNaN(ratio) ? "fails" : `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`);
const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const heading = (...cells) => (console.log(), row(...cells), row(...cells.map(() => "---")));
const MOONWALK = "../bin/moonwalk.js";

function geometricMean(ratios) {
  const known = ratios.filter((ratio) => !Number.isNaN(ratio));
  return Math.exp(known.reduce((sum, ratio) => sum + Math.log(ratio), 0) / known.length);
}

function drawChart(names, means) {
  const bars = names.map((name, index) => {
    const [y, width] = [34 + 28 * index, (400 * means[index]) / Math.max(...means)];
    return `<text x="8" y="${y + 15}">${name}</text><rect x="170" y="${y}" width="${width.toFixed(1)}" height="20" fill="${index === 0 ? "#36c" : "#999"}"/><text x="${(176 + width).toFixed(1)}" y="${y + 15}">${times(means[index])}</text>`;
  });
  const title =
    '<rect width="640" height="150" fill="#fff"/><text x="8" y="20">Time relative to lua5.4, geometric mean (lower is better)</text>';
  fs.writeFileSync(
    "../docs/benchmark.svg",
    `<svg xmlns="http://www.w3.org/2000/svg" width="640" height="150" font-family="sans-serif" font-size="14">\n${[title, ...bars].join("\n")}\n</svg>\n`,
  );
}

function programs() {
  const contenders = {
    Moonwalk: (file) => best(2, () => node("measure.js", "program", "moonwalk", file)),
    Fengari: (file) => node("measure.js", "program", "fengari", file),
    wasmoon: (file) => best(2, () => node("measure.js", "program", "wasmoon", file)),
    "wasmoon --no-liftoff": (file) =>
      node("--no-liftoff", "measure.js", "program", "wasmoon", file),
  };
  const names = Object.keys(contenders);
  heading("Program", "lua5.4, ms", ...names);
  const table = fs.readdirSync("programs").map((name) => {
    const file = `programs/${name}`;
    const base = best(3, () =>
      Number(output("lua5.4", "-e", `dofile("${file}") print(os.clock() * 1000)`)),
    );
    const ratios = Object.values(contenders).map((measure) => measure(file) / base);
    row(name.replace(".lua", ""), base.toFixed(0), ...ratios.map(times));
    return ratios;
  });
  const means = names.map((_, column) => geometricMean(table.map((ratios) => ratios[column])));
  row("**geometric mean**", "", ...means.map((mean) => `**${times(mean)}**`));
  drawChart(names, means);
}

function elapsed(...args) {
  const start = performance.now();
  output(process.execPath, ...args);
  return performance.now() - start;
}

/** In kilobytes, over that of the same command doing nothing. */
function peakMemory(source, ...command) {
  const peak = (code) =>
    Number(
      output(
        ...command,
        "-e",
        `${code} print(io.open("/proc/self/status"):read("a"):match("VmHWM:%s*(%d+)"))`,
      ),
    );
  return peak(source) - peak("");
}

function targets() {
  heading("Measure", "Result");
  row(
    "Start-up ÷ an empty Node script",
    times(best(15, () => elapsed(MOONWALK, "-e", "print(1)")) / best(15, () => elapsed("-e", ""))),
  );
  const labels = {
    instance: "New state and first eval",
    toHost: "Lua calls JavaScript",
    toLua: "JavaScript calls Lua",
    rule: "A rule on a small object",
  };
  for (const [measure, label] of Object.entries(labels)) {
    const [own, fengari, wasmoon] = ["moonwalk", "fengari", "wasmoon"].map((engine) =>
      node("measure.js", measure, engine),
    );
    row(`${label}: speed ÷ Fengari, ÷ wasmoon`, `${times(fengari / own)}, ${times(wasmoon / own)}`);
  }
  row(
    "Retained per state",
    `${node("--expose-gc", "measure.js", "retained", "moonwalk").toFixed(0)} KB`,
  );
  row(
    "Parsing 1 MB ÷ luaparse",
    times(
      node("measure.js", "parse", "moonwalk") / node("measure.js", "parse", "moonwalk", "luaparse"),
    ),
  );
  row(
    "Heap growth over a million runs and 10,000 states",
    `${node("--expose-gc", "measure.js", "growth", "moonwalk").toFixed(0)} KB`,
  );
  const [limited, free] = ["limited", "program"].map((measure) =>
    best(3, () => node("measure.js", measure, "moonwalk", "programs/town.lua")),
  );
  row("With step and time limits ÷ without", times(limited / free));
  const records = "local t = {} for i = 1, 1e6 do t[i] = { x = i, y = i, name = 'point' } end";
  row(
    "Peak memory for a million records ÷ lua5.4",
    times(peakMemory(records, process.execPath, MOONWALK) / peakMemory(records, "lua5.4")),
  );
  heading("Ten times the work, or as stated", "Time");
  console.log(output(process.execPath, MOONWALK, "scaling.lua"));
}

for (const [name, section] of Object.entries({ programs, targets }))
  if ((process.argv[2] ?? name) === name) section();
