/** Compares what `fixtures/differential.lua` reports from Moonwalk and from a reference Lua. */
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { BIN, folderWith } from "../helpers.js";
import { needs } from "../optional.js";

interface Call {
  name: string;
  /** With ` | ` between them. */
  args: string;
  outcome: string;
}

/** A kind of call in which Moonwalk's outcome stands, whatever the reference's is. */
interface Allowance {
  reason: string;
  name: RegExp;
  args?: RegExp;
  ours?: RegExp;
  theirs?: RegExp;
}

interface Pair {
  dialect: string;
  reference: string;
  allowances: Allowance[];
}

const PAIRS: Pair[] = [
  {
    dialect: "lua54",
    reference: "lua5.4",
    allowances: [
      {
        reason: "5.4.4 blames the table, and 5.4.8 the position",
        name: /^table\.remove$/,
        ours: /#2 .*position out of bounds/,
        theirs: /#1 .*position out of bounds/,
      },
      {
        reason: "both the directive and its argument are bad",
        name: /^string\.format$/,
        ours: /invalid conversion specification/,
        theirs: /bad argument #2/,
      },
      {
        reason: "there are no registers for temporary values",
        name: /^debug\.[gs]etlocal$/,
        theirs: /^"\((C )?temporary\)"|^nil/,
        ours: /^"\(C temporary\)"|^nil/,
      },
      {
        reason: "C Lua allocates all that it is asked to read, however short the file is",
        name: /^(io\.|file:)(read|lines)$/,
        theirs: /not enough memory/,
      },
      {
        reason: "3.0 is the key 3, as it is everywhere else",
        name: /^next$/,
        args: /\| 3\.0$/,
        ours: /^nil/,
      },
      {
        reason: "C Lua takes a zero byte for no token, and so does not quote it",
        name: /^load$/,
        ours: /syntax error near '<\\0>'/,
        theirs: /syntax error"/,
      },
    ],
  },
  {
    dialect: "lua51",
    reference: "lua5.1",
    allowances: [
      {
        reason: "C Lua keeps only the low bits of a number that does not fit an `int`",
        name: /^(debug\.\w+|getfenv|math\.ldexp|string\.char|table\.concat|unpack)$/,
        args: /-2\^63|1e308|\/0/,
      },
      {
        reason: "C Lua takes a negative level for a tail call",
        name: /^debug\.(getinfo|[gs]etlocal|traceback)$/,
        args: /(^|\| )-1( |$)/,
      },
      {
        reason: "there are no registers for temporary values",
        name: /^debug\.[gs]etlocal$/,
        theirs: /^"\(\*temporary\)"|^nil/,
        ours: /^"\(\*temporary\)"|^nil/,
      },
      {
        reason: "C Lua takes what follows the message for more of it, unless that is a level",
        name: /^debug\.traceback$/,
        args: /^(suspended \| [^|]+|(?!suspended)[^|]+) \| (?![\d-]+$)/,
      },
      {
        reason: "a file has the globals for its environment, not the state of `io`",
        name: /^debug\.getfenv$/,
        args: /^(file|closedFile)/,
      },
      {
        reason: "C Lua mistakes nil for a missing file, and the reverse",
        name: /^(io\.lines|file:close)$/,
        theirs: /FILE\* expected, got nil/,
      },
      {
        reason: "C Lua lets through an option that is meant for its C API",
        name: /^debug\.getinfo$/,
        args: /">"$/,
      },
      {
        reason: "several arguments are missing or bad",
        name: /^debug\.setlocal$/,
        ours: /^error .*no value/,
        theirs: /^error/,
      },
      {
        reason: "-0 is the key 0",
        name: /^rawset$/,
        theirs: /^\{-0=/,
      },
    ],
  },
];

const DRIVER = fs.readFileSync("tests/fixtures/differential.lua");
const EXAMPLES_PER_FUNCTION = 4;

/** Addresses differ from run to run, and the sign of a NaN from machine to machine. */
const normalize = (text: string) =>
  text.replace(/0x[\da-f]{6,}(?![\da-f]*p)/g, "ADDRESS").replaceAll("-nan", "nan");

/** Runs the driver in a folder of its own. */
async function run(command: string, ...flags: string[]) {
  const cwd = folderWith({ "driver.lua": DRIVER });
  const running = promisify(execFile)(command, [...flags, "driver.lua", "report"], {
    cwd,
    env: { PATH: process.env.PATH, TZ: "UTC" },
    encoding: "latin1",
  });
  running.child.stdin!.end();
  const { stdout } = await running;
  const report = fs.readFileSync(path.join(cwd, "report"), "latin1");
  return { lines: normalize(report).split("\n").slice(0, -1), printed: normalize(stdout) };
}

function callOn(line: string): Call {
  const [name, args, outcome] = line.split("\t");
  return { name, args, outcome };
}

const sourceOf = ({ name, args }: Call) => `${name}(${args.replaceAll(" | ", ", ")})`;

/** The function, the argument that it blames, and its complaint. */
function blameIn({ name, args, outcome }: Call): string | undefined {
  const position = /^error .*bad argument #(\d+)/.exec(outcome)?.[1];
  return position && `${name} ${args.split(" | ")[Number(position) - 1]} ${outcome}`;
}

/** A few examples for each function that differs. */
function differences(ourLines: string[], theirLines: string[], allowances: Allowance[]) {
  const without = (lines: string[], others: Set<string>) =>
    lines.filter((line) => !others.has(line)).map(callOn);
  const ours = new Map(
    without(ourLines, new Set(theirLines)).map((call) => [sourceOf(call), call]),
  );
  const blames = new Set(theirLines.map((line) => blameIn(callOn(line))));
  // Of two bad arguments either may be blamed, if the reference also finds it bad in another call.
  const blamesAnother = (our: Call, their: Call) => {
    const blame = blameIn(our);
    if (blame === undefined || !their.outcome.startsWith("error ")) return false;
    return blames.has(blame) || [our, their].every(({ outcome }) => outcome.includes("no value"));
  };
  const isAllowed = (our: Call, their: Call) =>
    allowances.some(
      ({ name, args = /^/, ours = /^/, theirs = /^/ }) =>
        name.test(our.name) &&
        args.test(our.args) &&
        ours.test(our.outcome) &&
        theirs.test(their.outcome),
    );
  const found: Record<string, string[]> = {};
  for (const their of without(theirLines, new Set(ourLines))) {
    const our = ours.get(sourceOf(their)) ?? { ...their, outcome: "no such function" };
    if (blamesAnother(our, their) || isAllowed(our, their)) continue;
    const examples = (found[their.name] ??= []);
    if (examples.length < EXAMPLES_PER_FUNCTION)
      examples.push(`${sourceOf(their)} gives ${our.outcome} instead of ${their.outcome}`);
  }
  return found;
}

for (const { dialect, reference, allowances } of PAIRS) {
  test(`the standard functions of ${dialect} answer as those of ${reference} do`, async (context) => {
    needs(context, reference);
    const [ours, theirs] = await Promise.all([
      run(process.execPath, BIN, "--dialect", dialect),
      run(reference),
    ]);
    expect(theirs.lines.length).toBeGreaterThan(100_000);
    expect(differences(ours.lines, theirs.lines, allowances)).toEqual({});
    expect(ours.printed).toBe(theirs.printed);
  });
}
