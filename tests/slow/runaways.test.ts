import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { RUNAWAYS } from "../../bench/runaways.js";

const PROGRAM = `import { LuaLimitError } from "moonwalk-lua";
  import { jit } from "moonwalk-lua/jit";
  import { prepare } from "./bench/runaways.js";
  const eager = jit.with({ eager: true });
  for (const [compiler, suspends] of [[undefined, false], [eager, false], [eager, true]]) {
    const limits = { steps: suspends ? 5e4 : 5e5, memoryBytes: 32e6 };
    const { lua, run } = prepare(process.argv[1], limits, compiler);
    const internals = Object.getOwnPropertySymbols(Object.getPrototypeOf(lua)).find(
      ({ description }) => description === "internals",
    );
    lua[internals].machine.alwaysSuspend = suspends;
    try {
      run();
    } catch (error) {
      if (!(error instanceof LuaLimitError)) throw error;
      console.log(lua.eval("return 6 * 7"));
    }
  }`;

test.concurrent.each(RUNAWAYS)(
  "%s is stopped by a limit with and without the JIT, in a small heap, and the instance works on",
  async (name) => {
    const args = ["--max-old-space-size=384", "--input-type=module", "-e", PROGRAM, name];
    expect(
      (await promisify(execFile)(process.execPath, args, { env: { NO_COLOR: "1" } })).stdout,
    ).toBe("42\n".repeat(3));
  },
);
