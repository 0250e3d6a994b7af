// The command on a terminal, which `script` from util-linux provides.
import { spawn } from "node:child_process";
import fs from "node:fs";
import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { BIN, folderWith } from "./helpers.js";
import { needs } from "./optional.js";

/** Types each text once the screen shows what comes before it in `dialogue`. Gives the screen. */
function converse(words, dialogue, variables = {}) {
  const env = { ...process.env, TERM: "xterm", NO_COLOR: "", MOONWALK_HISTORY: "/dev/null" };
  const line = `exec "${process.execPath}" "${BIN}" ${words}`;
  const child = spawn("script", ["-qec", line, "/dev/null"], { env: { ...env, ...variables } });
  onTestFinished(() => void child.kill("SIGKILL"));
  let screen = "";
  let seen = 0;
  child.stdout.on("data", (text) => {
    screen += text;
    while (dialogue.length > 0 && screen.includes(dialogue[0][0], seen)) {
      const [awaited, typed] = dialogue.shift();
      seen = screen.indexOf(awaited, seen) + awaited.length;
      child.stdin.write(typed);
    }
  });
  return new Promise((resolve) => child.on("close", (status) => resolve({ screen, status })));
}

describe("on a terminal", () => {
  beforeEach(({ skip }) => needs({ skip }, "util-linux"));

  test("the REPL completes, lends the terminal, survives Ctrl-C and keeps its history", async () => {
    const history = `${folderWith({})}/history`;
    const dialogue = [
      ["> ", "local kept = io.write('name? ') and io.read()\r"],
      ["io.read()", ""],
      ["name? ", "Ada\r"],
      ["> ", "print(1 .. 'go') while true do pcall(error) end\r"],
      ["1go", "\x03"],
      ["interrupted", ""],
      ["> ", "kept:upp"],
      ["upp", "\t"],
      ["er", "()\r"],
      ['"ADA"', ""],
      ["> ", "\x04"],
    ];
    expect((await converse("", dialogue, { MOONWALK_HISTORY: history })).status).toBe(0);
    expect(fs.readFileSync(history, "utf8")).toMatch(/^local kept[^]*kept:upper\(\)\n$/);
  });

  test("Ctrl-C drops unfinished input, and history goes to the home folder by default", async () => {
    const home = folderWith({});
    const dialogue = [
      ["> ", "if x then\r"],
      [">> ", "\x03"],
      ["Ctrl-D to leave", ""],
      ["> ", "6 * 7\r"],
      ["42", ""],
      ["> ", "\x04"],
    ];
    const variables = { HOME: home, MOONWALK_HISTORY: undefined };
    expect((await converse("", dialogue, variables)).status).toBe(0);
    expect(fs.readFileSync(`${home}/.moonwalk_history`, "utf8")).toContain("6 * 7\n");
  });

  test("Ctrl-C ends a wait for input, and Ctrl-D does not end the input for good", async () => {
    const source = "print(1) print(io.read()) print(io.read()) io.read()";
    const dialogue = [
      ["1", "\x04"],
      ["nil", "a\r"],
      ["a\r\na", "\x03"],
    ];
    expect(await converse(`-e '${source}'`, dialogue)).toEqual({
      status: 1,
      screen: expect.stringContaining("interrupted!"),
    });
  });

  test("errors are in colour, unless NO_COLOR is set", async () => {
    expect((await converse("-e 'error()'", [])).screen).toContain("\x1b[");
    expect((await converse("-e 'error()'", [], { NO_COLOR: "1" })).screen).not.toContain("\x1b[");
  });
});
