import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Lua } from "moonwalk-lua";
import { jit } from "moonwalk-lua/jit";
import { coverage } from "moonwalk-lua/tools";
import { describe, expect, test } from "vitest";
import { folderWith, moonwalk } from "../helpers.js";
import { needs } from "../optional.js";
import { lines } from "./client.js";

const name = "a.lua";
const fields = (lcov, field) =>
  [...lcov.matchAll(new RegExp(`^${field}:(.*)`, "gm"))].map(([, value]) => value);

function lcovOf(source, options = {}) {
  const lua = new Lua(options);
  const counts = coverage(lua);
  try {
    lua.eval(source, { name });
  } catch (error) {
    if (!error.message.includes("expected failure")) throw error;
  }
  return counts.lcov();
}

/** The count of each arm of each branch. */
const armsOf = (source) =>
  fields(lcovOf(source), "BRDA")
    .map((arm) => arm.split(",")[3])
    .join(" ");

describe("coverage", () => {
  const source = lines(
    "local function twice(n)",
    "  if n > 1 then",
    "    return n * 2",
    "  end",
    "  return 0",
    "end",
    "local function never()",
    "  return 1",
    "end",
    "for i = 2, 4 do twice(i) end",
  );

  test.each(["lua", "lua51", "lua54", "lua55", "luau"])(
    "gives lines, functions and branches in %s",
    (dialect) => {
      expect(lcovOf(source, { dialect }).split("\n").join(" ")).toBe(
        "TN: SF:a.lua FN:1,twice FN:7,never FNDA:3,twice FNDA:0,never FNF:2 FNH:1 BRDA:2,0,0,3 BRDA:2,0,1,0 BRF:2 BRH:1 DA:1,1 DA:2,3 DA:3,3 DA:5,0 DA:7,1 DA:8,0 DA:10,3 LF:7 LH:5 end_of_record ",
      );
    },
  );

  test.each([
    ["if false then elseif true then else end", "0 1 0"],
    ["for i = 1, 3 do local a = i > 1 and 0 end", "2 1"],
    ["for i = 1, 3 do if i == 1 or i == 2 then end end", "2 1 2 1"],
    ["for i = 1, 4 do while not (i > 1 and i < 4) or false do break end end", "3 1 2 2"],
    ["local a = if false then 1 elseif true then 2 else 3", "0 1 0"],
    ["local a = error('expected failure') or 1", "- -"],
    ["local function f(a) return a and 1 end", "- -"],
  ])("the arms of %s are taken %s times", (source, arms) => {
    expect(armsOf(source)).toBe(arms);
  });

  test("counts jumps, and the parts of a long statement", () => {
    const source = lines(
      "::outer:: for i = 1, 3 do",
      "  for j = 1, 3 do",
      "    if j == 2 then",
      "      continue outer",
      "    end",
      "  end",
      "  goto outer",
      "end",
      "local a = true",
      "  or print(1)",
      "print = nil",
    );
    expect(fields(lcovOf(source), "DA")).toEqual([
      "1,1",
      "2,3",
      "3,6",
      "4,3",
      "7,0",
      "9,1",
      "10,0",
      "11,1",
    ]);
  });

  test("names each function once, and safely", () => {
    const source = lines(
      "local A = {} function A.b() end function A:c() end",
      "A.d = function() end",
      "return { e = function() end, ['x,\\ny'] = function() end, function() end, { e = function() end } }",
    );
    expect(fields(lcovOf(source), "FN")).toEqual([
      "1,A.b",
      "1,A:c",
      "2,A.d",
      "3,e",
      "3,(anonymous):3",
      "3,(anonymous):3:58",
      "3,e:3",
    ]);
  });

  test("a chunk's name cannot add a record, and a chunk with no name is left out", () => {
    const lcov = lcovOf(
      "load('return 1', '@x\\nend_of_record\\r\\nSF:/etc/passwd')() load('return 2')()",
    );
    expect(fields(lcov, "SF")).toEqual(["a.lua", "x?end_of_record??SF:/etc/passwd"]);
  });

  test("it counts from its start to its stop, in code that was compiled and suspended before", () => {
    const lua = new Lua({ jit: jit.with({ eager: true }) });
    const [next, add] = lua.evalAll(
      "local function add(n)\nreturn n + 1 end return coroutine.wrap(function() while true do\ncoroutine.yield() end end), add",
      { name },
    );
    const round = () => add(1) && next();
    round();
    const counts = coverage(lua);
    round();
    round();
    counts.stop();
    round();
    expect(fields(counts.lcov(), "DA")).toEqual(["1,0", "2,2", "3,2"]);
  });

  test("it follows tasks, modules and scopes, and adds up a chunk that is loaded twice", async () => {
    const lua = new Lua({ modules: { m: "return 1" } });
    const counts = coverage(lua);
    lua.compile("return 1", { name: "unused" });
    for (const scope of [lua.scope(), lua.scope()])
      await scope.evalAsync("task.delay(0, function()\nrequire('m') end)", { name });
    expect(counts.lcov().match(/^(SF|DA):.*/gm)).toEqual([
      "SF:a.lua",
      "DA:1,2",
      "DA:2,2",
      "SF:m",
      "DA:1,2",
      "SF:unused",
      "DA:1,0",
    ]);
  });

  test("its counts are under the memory limit", () => {
    const lua = new Lua({ limits: { memoryBytes: 2e6 } });
    coverage(lua);
    expect(() => lua.eval("for i = 1, 1e5 do load('return 1', '=' .. i) end")).toThrow(
      "memory limit",
    );
  });

  test("a deep recursion and a long chain of operators work under it", () => {
    const lua = new Lua();
    coverage(lua);
    expect(
      lua.eval(
        "local function f(n) return n > 0 and (f(n - 1) or 0) + 1 or 0 end return f(150000)",
        { name },
      ),
    ).toBe(150000);
    expect(lua.eval(`return ${"nil or ".repeat(20000)} 1`, { name })).toBe(1);
  });
});

describe("--coverage", () => {
  const files = {
    "main.lua":
      "local m = require('m')\nif ... == 'exit' then os.exit(3) end\nif ... == 'fail' then error('no') end\nm.used() load('return 1', '@gone.lua')()",
    "m.lua":
      "local M = {}\nfunction M.used() end\nfunction M.unused()\n  print(1)\n  print(2)\nend\nreturn M",
  };

  test.each([
    ["end", 0],
    ["exit", 3],
    ["fail", 1],
  ])("writes the file after '%s'", (ending, status) => {
    const cwd = fs.realpathSync(folderWith({ ...files, "out.info": "old ".repeat(999) }));
    expect(moonwalk(["--coverage", "out.info", "main.lua", ending], { cwd }).status).toBe(status);
    const lcov = fs.readFileSync(`${cwd}/out.info`, "utf8");
    expect(fields(lcov, "SF")).toEqual([path.join(cwd, "m.lua"), path.join(cwd, "main.lua")]);
    expect(lcov).toMatch(/^TN:[^]*DA:4,0\nDA:5,0\n[^]*end_of_record\n$/);
  });

  test("genhtml accepts it", (context) => {
    needs(context, "lcov");
    const cwd = folderWith(files);
    moonwalk(["--coverage", "out.info", "main.lua"], { cwd });
    const { status, stdout, stderr } = spawnSync(
      "genhtml",
      ["--branch-coverage", "-o", "html", "out.info"],
      { cwd, encoding: "utf8" },
    );
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/8 of 10 lines[^]*1 of 2 functions[^]*2 of 4 branches/);
  });

  test.each(["--coverage", "--profile"])(
    "%s reports a bad file before the script runs, and loses nothing",
    (flag) => {
      const cwd = folderWith({ "a.lua": "print('ran')", "old.out": "old" });
      const run = (...args) => moonwalk([flag, ...args], { cwd });
      expect(run("none/x", "a.lua")).toMatchObject({
        status: 1,
        stdout: "",
        stderr: "moonwalk: cannot write none/x: No such file or directory\n",
      });
      expect(run("a.lua").stderr).toMatch("will not write to a.lua");
      for (const file of ["old.out", "new.out"])
        expect(run(file, "b.lua").stderr).toMatch("cannot open b.lua");
      expect(fs.readdirSync(cwd).map((file) => fs.readFileSync(`${cwd}/${file}`, "utf8"))).toEqual([
        "print('ran')",
        "old",
      ]);
    },
  );

  test("moonwalk test adds up its processes, lists the missed lines, and holds a minimum", () => {
    const cwd = folderWith({
      "m.lua": files["m.lua"],
      "t/a.lua": "require('m').used()",
      "t/b.lua": "require('m').used()",
    });
    const run = (...args) => moonwalk(["test", ...args, "t"], { cwd });
    const { status, stdout } = run("--coverage", "out.info", "--min-coverage", "75");
    expect([status, stdout]).toEqual([
      0,
      lines(
        "2 passed, 0 failed, 0 skipped",
        "",
        "file       lines          missed",
        "m.lua        4/6   66.6%  4-5",
        "t/a.lua      1/1  100.0%",
        "t/b.lua      1/1  100.0%",
        "all files    6/8   75.0%",
        "",
      ),
    ]);
    expect(fs.readFileSync(`${cwd}/out.info`, "utf8")).toContain("FNDA:2,M.used\nFNDA:0,M.unused");
    const strict = run("--min-coverage", "75.1", "--reporter", "json");
    expect([strict.status, JSON.parse(strict.stdout).summary.passed]).toEqual([1, 2]);
    expect(strict.stderr).toMatch("75.0% of the lines ran, and --min-coverage is 75.1");
    expect(run("--min-coverage", "101").stderr).toMatch("from 0 to 100");
    expect(run("--coverage", "x", "--runner", "lua5.4").stderr).toMatch("cannot go with --runner");
  });

  test("a suite's files are named by their root, and not by their copies", () => {
    const cwd = folderWith({
      "root/a.lua": "return 1",
      "suite.json": '{ "version": 1, "files": [{ "name": "a.lua" }] }',
    });
    const { stdout } = moonwalk(
      ["test", "--suite", "suite.json", "--root", "root", "--min-coverage", "100"],
      { cwd },
    );
    expect(stdout).toMatch(/^root.a\.lua +1\/1/m);
  });
});
