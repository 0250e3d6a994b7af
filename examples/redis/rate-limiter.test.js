// Tests the script with no server: node --test examples/redis/rate-limiter.test.js
import assert from "node:assert/strict";
import { test } from "node:test";
import { RedisScripts } from "moonwalk-lua/redis";
import { RATE_LIMITER } from "./rate-limiter.js";

/** The script, over the three commands that it uses and a clock that the test moves. */
function setUp() {
  const clock = { now: 0 };
  const entries = new Map();
  const commands = {
    INCR: (entry) => ++entry.count,
    PEXPIRE(entry, milliseconds) {
      entry.end = clock.now + Number(milliseconds);
      return 1;
    },
    PTTL: (entry) => entry.end - clock.now,
  };
  const scripts = new RedisScripts({
    call(command, key, ...args) {
      if (!(entries.get(key)?.end > clock.now)) entries.set(key, { count: 0, end: Infinity });
      return commands[command](entries.get(key), ...args);
    },
  });
  return { clock, request: (user) => scripts.eval(RATE_LIMITER, [user], ["2", "1000"]) };
}

test("a user who is over the limit waits for the next window", () => {
  const { clock, request } = setUp();
  assert.deepEqual(request("ada"), ["go", 1]);
  assert.deepEqual(request("ada"), ["go", 0]);
  clock.now = 400;
  assert.deepEqual(request("ada"), ["wait", 600]);
  clock.now = 1000;
  assert.deepEqual(request("ada"), ["go", 1]);
});

test("each user has a count of their own", () => {
  const { request } = setUp();
  request("ada");
  assert.deepEqual(request("grace"), ["go", 1]);
});
