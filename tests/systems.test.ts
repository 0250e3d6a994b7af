/** What can be tried of other systems on this one. `scripts/check-systems.sh` runs the real ones. */
import fc from "fast-check";
import { Lua } from "moonwalk-lua/node";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { TextInput } from "../src/node/io/text-mode.js";
import { folderWith, moonwalk } from "./helpers.js";

describe("text mode", () => {
  const piece = fc.string({ unit: fc.constantFrom("a", "\r", "\n", "\x1a"), minLength: 1 });
  const textOf = (bytes: string) => bytes.split("\x1a")[0].replaceAll("\r\n", "\n");

  test("gives the same text wherever the reads end", () => {
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const input = new TextInput();
        const texts = [...pieces, ""].map((bytes) => input.translate(bytes, 0) ?? "");
        expect(texts.join("")).toBe(textOf(pieces.join("")));
        expect(input.translate("", 0)).toBeUndefined();
      }),
    );
  });

  test("gives back the original of what was not used", () => {
    const input = new TextInput();
    expect(input.translate("a\r\nb\r", 0)).toBe("a\nb");
    expect(input.translate("\nc\x1ad", "\nb".length)).toBe("\nc");
    expect(input.takeBack("b\nc".length)).toBe("b\r\nc\x1ad");
  });

  test("on a terminal, goes on after Ctrl-Z", () => {
    const input = new TextInput(true);
    expect(input.translate("\x1a\r\n", 0)).toBeUndefined();
    expect(input.translate("a\r\n", 0)).toBe("a\n");
  });
});

describe("standard streams that the system will not describe", () => {
  const PRELOAD = `
    const fs = require("node:fs");
    const { fstatSync } = fs;
    fs.fstatSync = (descriptor, ...rest) => fstatSync(descriptor > 2 ? descriptor : 9999, ...rest);`;

  test.each([
    [["-e", "print(io.read(), require('term.core').isatty(io.stdout))"], "a\n", /^a\tfalse\n$/],
    [[], "print(42)", /^42\n$/],
    [["-i"], "6 * 7\n", /> 42\n/],
    [["check", "-"], "print(x)", /^-:1:7: warning/],
  ])("moonwalk %j works", (args, input, output) => {
    const cwd = folderWith({ "preload.cjs": PRELOAD });
    const env = { ...process.env, NODE_OPTIONS: "--require ./preload.cjs" };
    const { stdout, stderr, status } = moonwalk(args, { cwd, env, input });
    expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
    expect(stdout).toMatch(output);
  });
});

test("the script that every other system must pass passes here", () => {
  const { stdout } = moonwalk(["test", "tests/fixtures/systems/everywhere"]);
  expect(stdout).toBe("1 passed, 0 failed, 0 skipped\n");
});

describe("system.gettime", () => {
  const GETTIME = "local gettime = require('system.core').gettime";

  test("rises within a millisecond", () => {
    const source = `${GETTIME}
      local rises = 0
      for _ = 1, 100 do
        local before = gettime()
        for _ = 1, 300 do end
        if gettime() > before then rises += 1 end
      end
      return rises`;
    expect(new Lua().eval(source)).toBeGreaterThan(95);
  });

  test.each([0, 3_600_000, -3_600_000])("follows a wall clock that moves by %i ms", (shift) => {
    const lua = new Lua();
    const milliseconds = () => lua.eval(`${GETTIME} return gettime() * 1000`);
    milliseconds();
    const moved = Date.now() + shift;
    const clock = vi.spyOn(Date, "now").mockReturnValue(moved);
    onTestFinished(() => clock.mockRestore());
    expect(Math.abs(milliseconds() - moved)).toBeLessThan(2);
  });
});
