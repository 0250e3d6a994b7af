/** Line events and `activelines`, beside C Lua's. `conformance/debug` has examples that need no oracle. */
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { moonwalk } from "../helpers.js";
import { needs } from "../optional.js";
import { randomProgram, tracing } from "./programs.js";

const COUNT = Number(process.env.RANDOM_PROGRAMS ?? 300);
/** The known differences are rare even among these programs, which break their lines anywhere. */
const LEAST_SHARE = 0.985;

test.for([
  ["lua", "lua5.4"],
  ["lua51", "lua5.1"],
])("random programs in %s report the lines that they do in %s", ([dialect, oracle], context) => {
  needs(context, oracle);
  const input = tracing(
    Array.from({ length: COUNT }, (_, seed) => randomProgram(seed + 1, dialect)),
  );
  const expected = spawnSync(oracle, ["-"], { input, encoding: "utf8" }).stdout.split("\n");
  const actual = moonwalk(["--dialect", dialect, "-"], { input }).stdout.split("\n");
  expect([expected.length, actual.length]).toEqual([COUNT + 1, COUNT + 1]);
  const same = expected.filter((line, index) => line === actual[index]);
  expect(same.length / expected.length).toBeGreaterThan(LEAST_SHARE);
});
