import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { moonwalk } from "./helpers.js";
import { needs } from "./optional.js";

const inZone = (TZ: string) => ({ env: { ...process.env, TZ } });
const printing = (expressions: string[]) => expressions.map((text) => `print(${text})`).join(" ");
const linesOf = ({ stdout }: { stdout: string | Buffer }) => `${stdout}`.trimEnd().split("\n");

/** Runs a chunk with the main entry, which has only `Date` to ask. */
function portable(source: string, options = {}) {
  const script = `new (require("./dist/index.cjs").Lua)().eval(process.argv[1])`;
  return spawnSync(process.execPath, ["-e", script, source], options);
}

const command = (source: string, options = {}) => moonwalk(["-e", source], options);

const AROUND_CHANGES: Record<string, Record<string, string>> = {
  "America/New_York": {
    'os.time(os.date("*t", 1730611800))': "1730611800",
    'os.time(os.date("*t", 1730615400))': "1730615400",
    "os.time{year=2024, month=3, day=9, hour=0, sec=172800}": "1710133200",
    "os.time{year=2024, month=3, day=9, hour=48}": "1710129600",
    "os.time{year=2024, month=3, day=10, hour=2, min=30}": "1710055800",
    "os.time{year=2024, month=3, day=10, hour=2, min=30, isdst=true}": "1710052200",
    "os.time{year=2024, month=1, day=1, isdst=true}": "1704124800",
    "os.time{year=2024, month=7, day=1, isdst=false}": "1719853200",
  },
  "Australia/Lord_Howe": {
    "os.time{year=2024, month=7, day=1, isdst=true}": "1719795600",
    'os.date("%H:%M %z", 1712415600)': "01:30 +1030",
  },
  UTC: {
    "os.time{year=2024, month=1, day=1, isdst=true}": "1704106800",
    "os.time{year=(1 << 31) + 1899, month=12, day=31, hour=23, min=59, sec=59}":
      "67768036191676799",
    'os.date("%c", -(1 << 55))': "Sun Jul 20 17:33:52 -1141705158",
  },
};

const FROM_THE_SYSTEM: typeof AROUND_CHANGES = {
  "Europe/Berlin": { 'os.date("%Z", 0)': "CET", 'os.date("%Z", 4118083200)': "CEST" },
  // Its clocks went forward for good in 2011.
  ":Europe/Moscow": { 'os.date("*t", 1310000000).isdst': "false" },
  "AAA-1BBB,M3.5.0,M10.5.0/3": {
    'os.date("%T %Z", 1711846799)': "01:59:59 AAA",
    'os.date("%T %Z", 1711846800)': "03:00:00 BBB",
    'os.date("%T %Z", 1729990800)': "02:00:00 AAA",
  },
  "AAA-10BBB,J280,90/1:30": { 'os.date("%z", 1704067200)': "+1100" },
  "<+0330>-3:30": { 'os.date("%R %Z", 0)': "03:30 +0330" },
};

function expectInZone(run: typeof portable, zone: string, cases: Record<string, string>) {
  expect(linesOf(run(printing(Object.keys(cases)), inZone(zone)))).toEqual(Object.values(cases));
}

describe.each([
  ["the command", command],
  ["the main entry", portable],
])("%s", (_, run) => {
  test.each(Object.entries(AROUND_CHANGES))("reads the clocks of %s", (zone, cases) =>
    expectInZone(run, zone, cases),
  );
});

test.for(Object.entries(FROM_THE_SYSTEM))(
  "TZ=%s means what it does in C",
  ([zone, cases], context) => {
    needs(context, "tzdata");
    expectInZone(command, zone, cases);
  },
);

test("os.clock is the processor time, except in Luau", () => {
  const script = `process.cpuUsage = () => ({ user: 7e9, system: 5e5 });
    for (const entry of ["index", "node"]) for (const dialect of ["lua", "luau"])
      console.log(new (require("./dist/" + entry + ".cjs").Lua)({ dialect }).eval("return os.clock()") === 7000.5);`;
  const outcome = spawnSync(process.execPath, ["-e", script]);
  expect(linesOf(outcome)).toEqual(["true", "false", "true", "false"]);
});
