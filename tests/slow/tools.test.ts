/** Debian's everyday tools must print, write and end on Moonwalk as they do on `lua5.4`. */
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { folderWith, moonwalk, oracle } from "../helpers.js";
import { DEBIAN_LUA_PATH as LUA_PATH, needs } from "../optional.js";

const PROJECT = path.resolve("tests/fixtures/tools");
const PACKAGES = {
  "/usr/bin/busted": "lua-busted",
  "/usr/bin/luacheck": "lua-check",
  "/usr/bin/ldoc": "lua-ldoc",
  "penlight.lua": "lua-penlight",
};

/** Each tool's arguments, with the status that they must give. */
const RUNS = {
  "/usr/bin/busted": [
    ["", 0],
    ["-o TAP --tags quick", 0],
    ["-o gtest --filter-out basket --repeat 2", 0],
    ["-o utfTerminal --shuffle --seed 7", 0],
    ["-C spec -m ../src/?.lua --list .", 0],
    ["--help", 1],
    ["failing", 1],
    ["-v -o plainTerminal failing", 1],
    ["-o TAP --no-keep-going failing/mistakes_spec.lua", 1],
    ["-o junit failing/mistakes_spec.lua", 1],
    ["--lang de spec failing", 1],
    ["--no-such-option", 1],
    ["missing", 1],
  ],
  "/usr/bin/luacheck": [
    ["src", 0],
    ["--std +busted spec lint/untidy.lua --codes --ranges", 1],
    ["lint --no-color", 2],
    ["lint --formatter TAP", 2],
    ["lint src --formatter JUnit", 2],
    ["lint --formatter visual_studio --ignore 21.", 2],
    ["-q missing.lua", 3],
    ["--no-such-option", 4],
  ],
  "/usr/bin/ldoc": [
    ["--testing .", 0],
    ["--testing -a -d out -f plain -p Other src", 0],
    ["--dump src/shop/basket.lua", 0],
    ["--tags todo src", 0],
    ["-m string.rep", 0],
    ["missing.lua", 255],
  ],
  "penlight.lua": [["", 0]],
};

/** Times and addresses differ from run to run, and so does the order of XML attributes. */
function normalize(text: string, folder: string): string {
  return text
    .replaceAll(folder, "FOLDER")
    .replace(/0x[\da-f]{6,}/g, "ADDRESS")
    .replace(/[\d.e-]+ (seconds|Sekunden|ms)|(?<=time(stamp)?=')[^']*/g, "TIME")
    .replace(/( \w+='[^']*')+/g, (attributes) =>
      attributes
        .match(/ \w+='[^']*'/g)
        .sort()
        .join(""),
    );
}

function outcomeOf(run, args: string[]) {
  const cwd = folderWith({});
  fs.cpSync(PROJECT, cwd, { recursive: true });
  const { status, stdout, stderr } = run(args, { cwd, env: { ...process.env, LUA_PATH } });
  const written = fs
    .readdirSync(cwd, { recursive: true, encoding: "utf8" })
    .filter((name) => !fs.existsSync(`${PROJECT}/${name}`) && /\.\w+$/.test(name))
    .map((name) => [name, fs.readFileSync(`${cwd}/${name}`, "utf8")]);
  return {
    status,
    stdout: normalize(stdout, cwd),
    stderr: normalize(stderr, cwd),
    files: Object.fromEntries(written),
  };
}

for (const [tool, runs] of Object.entries(RUNS)) {
  test.for(runs)(`${path.basename(tool)} %s`, ([line, status], context) => {
    needs(context, PACKAGES[tool]);
    const args = [tool, ...line.split(" ").filter(Boolean)];
    const expected = outcomeOf(oracle, args);
    expect(expected.status).toBe(status);
    expect(outcomeOf(moonwalk, args)).toEqual(expected);
  });
}
