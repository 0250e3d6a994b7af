// Tests code that sends scripts through ioredis: node --test examples/redis/ioredis-mock.test.js
import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import RedisMock from "ioredis-mock";
import { RATE_LIMITER } from "./rate-limiter.js";
import { withMoonwalk } from "./with-moonwalk.js";

const ADD_ONE = "return redis.call('set', KEYS[1], (redis.call('get', KEYS[1]) or 0) + 1)";

let redis;
beforeEach(async () => {
  redis = withMoonwalk(new RedisMock());
  await redis.flushall();
});

test("defineCommand runs the rate limiter over the mock's data", async () => {
  redis.defineCommand("limit", { numberOfKeys: 1, lua: RATE_LIMITER });
  assert.deepEqual(await redis.limit("ada", 1, 60_000), ["go", 0]);
  assert.equal((await redis.limit("ada", 1, 60_000))[0], "wait");
  assert.equal(await redis.get("ada"), "2");

  redis.defineCommand("countKeys", { lua: "return #KEYS" });
  assert.equal(await redis.countKeys(2, ["a", "b"], "c"), 2);
});

test("a script is atomic, and keeps its place among the commands of every client", async () => {
  const other = redis.duplicate();
  const turn = () => [redis.eval(ADD_ONE, 1, "n"), other.incr("n"), other.eval(ADD_ONE, 1, "n")];
  const replies = await Promise.all([...turn(), ...turn(), redis.get("n")]);
  assert.deepEqual(replies, ["OK", 2, "OK", "OK", 5, "OK", "6"]);
});

test("evalsha finds what a duplicate has loaded, until the scripts are flushed", async () => {
  const sha = await redis.duplicate().script("LOAD", ADD_ONE);
  assert.deepEqual(await redis.script("EXISTS", sha, "other"), [1, 0]);
  assert.equal(await redis.evalsha(sha, 1, "n"), "OK");
  await redis.script("FLUSH");
  await assert.rejects(redis.evalsha(sha, 1, "n"), /NOSCRIPT/);
});

test("a script gets the replies of a server, and the client those of ioredis", async () => {
  await redis.hset("user", "name", "Ada");
  const source = `return {
    redis.call('set', 'word', 'OK').ok, type(redis.call('get', 'word')), redis.call('type', 'user').ok,
    redis.call('hgetall', 'user'), redis.call('get', 'none'), redis.pcall('nope').err, 2.5 }`;
  const unknown = "ERR Unknown Redis command called from script";
  const expected = ["OK", "string", "hash", ["name", "Ada"], null, unknown, 2];
  assert.deepEqual(await redis.eval(source, 0), expected);
});

test("a callback gets the reply or the error", async () => {
  const outcomeOf = (source) =>
    new Promise((resolve) => redis.eval(source, 0, (...outcome) => resolve(outcome)));
  assert.deepEqual(await outcomeOf("return 1"), [null, 1]);
  const [error] = await outcomeOf("return redis.error_reply('BUSY try later')");
  assert.equal(error.message, "BUSY try later");
});

test("the Buffer variants give bytes", async () => {
  const bytes = Buffer.of(0, 255);
  const lua = "return { ARGV[1], 'é', 1 }";
  redis.defineCommand("mirror", { numberOfKeys: 0, lua });
  assert.deepEqual(await redis.evalBuffer(lua, 0, bytes), [bytes, Buffer.from("é"), 1]);
  assert.deepEqual(await redis.mirrorBuffer(bytes), [bytes, Buffer.from("é"), 1]);
  const stored = "redis.call('set', KEYS[1], ARGV[1]) return redis.call('get', KEYS[1])";
  assert.deepEqual(await redis.evalBuffer(stored, 1, "key", bytes), bytes);
});

test("a script takes its place in a transaction", async () => {
  const results = await redis.multi().set("n", 1).eval(ADD_ONE, 1, "n").get("n").exec();
  assert.deepEqual(results, [
    [null, "OK"],
    [null, "OK"],
    [null, "2"],
  ]);
});
