/** The built-in modules that are C elsewhere, beside Debian's. */
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { Lua } from "../src/embed/index.js";
import { DIALECT_NAMES } from "../src/interpreter/dialects/dialects.js";
import { folderWith, moonwalk, oracle, signalled } from "./helpers.js";
import { needs } from "./optional.js";

const FIXTURES = path.resolve("tests/fixtures/c-modules");

test.for([
  ["lua-bitop", "bit"],
  ["lua-cjson", "cjson"],
  ["lua-filesystem", "lfs"],
  ["lua-system", "system"],
  ["lua-term", "term"],
])("the stand-in for %s answers as that does", ([name, fixture], context) => {
  needs(context, name);
  const linesFrom = (run, ...flags) => {
    const cwd = folderWith({ "report.lua": fs.readFileSync(`${FIXTURES}/report.lua`) });
    const script = `${FIXTURES}/${fixture}-calls.lua`;
    const { stdout, stderr } = run([...flags, script], { cwd, encoding: "latin1" });
    expect(stderr).toBe("");
    return stdout.split("\n");
  };
  const theirs = linesFrom(oracle);
  const ours = linesFrom(moonwalk, "--dialect", "lua54");
  const differences = theirs.flatMap((line, at) => (line === ours[at] ? [] : [[line, ours[at]]]));
  expect(theirs.length).toBeGreaterThan(4);
  expect(differences.slice(0, 10)).toEqual([]);
  expect(ours.length).toBe(theirs.length);
});

test.each(DIALECT_NAMES)("a sandbox in %s has cjson and bit", (dialect) => {
  const source = `return require("cjson.safe").encode({ require("bit").bnot(0) })`;
  expect(new Lua({ dialect }).eval(source)).toBe("[-1]");
  expect(() => new Lua({ dialect }).eval(`require("lfs")`)).toThrow("module 'lfs' not found");
});

test("bit makes itself a global only in lua51, as the C module does", () => {
  const isGlobal = (dialect) => new Lua({ dialect }).eval(`return require("bit") == bit`);
  expect(DIALECT_NAMES.filter(isGlobal)).toEqual(["lua51"]);
});

describe("cjson", () => {
  const run = (source, options = {}) =>
    new Lua({ json: true }).eval(`local cjson = require("cjson") ${source}`, options);

  test("its null is json's", () => {
    expect(run(`return cjson.null == json.null and cjson.decode("null") == json.null`)).toBe(true);
  });

  test("integers of more than 14 digits stay exact", () => {
    const text = "[123456789012345,9007199254740993,-9223372036854775808]";
    expect(run(`return cjson.encode(cjson.decode("${text}"))`)).toBe(text);
    expect(run(`return math.type(cjson.decode("100000000000000"))`)).toBe("integer");
  });

  test("depth and cycles are refused whatever the settings allow", () => {
    const source = `cjson.encode_max_depth(2 ^ 31 - 1) local t = {} t[1] = t cjson.encode(t)`;
    expect(() => run(source)).toThrow("excessive nesting");
    const deep = `cjson.decode_max_depth(1e6) return #cjson.decode(("["):rep(1e5) .. ("]"):rep(1e5))`;
    expect(run(deep)).toBe(1);
  });

  test("the safe one does not catch a limit", () => {
    const source = `require("cjson.safe").decode("[" .. ("1,"):rep(1e6) .. "1]") return true`;
    expect(() => run(source, { limits: { steps: 20_000 } })).toThrow(/step/);
  });

  test("a setting made under env does not outlast the call", () => {
    const lua = new Lua();
    lua.eval(`cjson = require("cjson")`);
    expect(lua.eval("return cjson.encode_max_depth(5)", { env: {} })).toBe(5);
    expect(lua.eval("return cjson.encode_max_depth()")).toBe(1000);
  });
});

test("lfs cannot lock a part of a file, and says so", () => {
  const source = `print(require("lfs").lock(io.tmpfile(), "w")) print(lfs.unlock(io.tmpfile()))`;
  expect(moonwalk(["-e", source]).stdout).toBe("nil\tFunction not implemented\n".repeat(2));
});

test("a signal cuts a sleep short", async () => {
  const source = `print("ready") require("system.core").sleep(1e9)`;
  expect((await signalled(["-e", source], "SIGINT")).stderr).toContain("interrupted!");
});

describe("require", () => {
  const outputOf = (files, source, ...flags) => {
    const { stdout, stderr } = moonwalk([...flags, "-e", source], { cwd: folderWith(files) });
    return stdout + stderr;
  };

  test("prefers a Lua file to a built-in module, and that to a C library", () => {
    const files = { "bit.lua": "return 'mine'", "cjson.so": "" };
    expect(outputOf(files, `print(require("bit"), require("cjson")._NAME)`)).toBe("mine\tcjson\n");
  });

  test("prefers a module folder to a C library", () => {
    const files = { "lib/fast.lua": "return 'mine'", "fast.so": "" };
    expect(outputOf(files, `print((require("fast")))`, "--modules", "lib")).toBe("mine\n");
  });

  test("says that any other C library is one", (context) => {
    expect(outputOf({ "fast.so": "" }, `require("fast")`)).toContain("'./fast.so' is a C module");
    needs(context, "lua-lpeg");
    expect(outputOf({}, `require("lpeg")`)).toContain("/lua/5.4/lpeg.so' is a C module");
  });

  test("stops a module that requires itself for ever", () => {
    const files = { "loop.lua": `require("loop")` };
    const source = `print(pcall(require, "loop"))`;
    expect(outputOf(files, source, "--dialect", "lua54")).toMatch(/^false.*C stack overflow/);
  });
});
