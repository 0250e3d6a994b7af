/** Each script runs in `redis-server`, and then in Moonwalk with that server's commands. */
import fs from "node:fs";
import fc from "fast-check";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { RedisScripts } from "../../src/redis/index.js";
import { needs } from "../optional.js";
import { serverVersion, startServer } from "../redis/server.js";

const fixture = (name) => fs.readFileSync(`tests/fixtures/redis/${name}`, "utf8");

let server, scripts;

beforeAll(async () => {
  if (serverVersion === undefined) return;
  server = await startServer();
  scripts = new RedisScripts({ call: server.call });
});
afterAll(() => server?.stop());
beforeEach(({ skip }) => needs({ skip }, "redis-server"));

function comparable(reply) {
  if (reply instanceof Error) return { error: reply.message };
  return Array.isArray(reply) ? reply.map(comparable) : reply;
}

const READERS = {
  string: ["get"],
  list: ["lrange", "0", "-1"],
  hash: ["hgetall"],
  set: ["sort", "alpha"],
  zset: ["zrange", "0", "-1", "withscores"],
  stream: ["xrange", "-", "+"],
};

async function contents() {
  const all = {};
  for (const key of await server.call("keys", "*")) {
    const [command, ...args] = READERS[(await server.call("type", key)).ok];
    all[key] = [await server.call(command, key, ...args), (await server.call("pttl", key)) > 0];
  }
  return all;
}

/** Makes the runs in turn from an empty database, both ways. Gives the replies. */
async function expectSame(source, runs = [[[], []]]) {
  const outcomeOf = async (evaluate) => {
    await server.call("flushall");
    const replies = [];
    for (const [keys, args] of runs)
      replies.push(
        await evaluate(keys, args).then(comparable, (error) => ({ thrown: error.message })),
      );
    return { replies, contents: await contents() };
  };
  const theirs = await outcomeOf((keys, args) =>
    server.call("eval", source, `${keys.length}`, ...keys, ...args),
  );
  expect(await outcomeOf((keys, args) => scripts.evalAsync(source, keys, args))).toEqual(theirs);
  return theirs.replies;
}

describe.each(["world", "conversions", "errors", "libraries"])("%s", (name) => {
  // A script is a line, with the indented lines that follow it.
  test.each(
    fixture(`${name}.txt`)
      .trim()
      .split(/\n+(?=\S)/),
  )("%s", async (source) => {
    await expectSame(source, [
      [
        ["key", "clé"],
        ["7", "", Uint8Array.of(0, 255)],
      ],
    ]);
  });
});

test.each([
  "#!lua",
  "#!lua flags=no-writes,allow-oom",
  "#!lua flags=",
  "#!lua flags=x",
  "#!lua x",
  "#!js",
])("the first line %s", async (line) => void (await expectSame(`${line}\nerror("on line two")`)));

test("a script has the server's SHA-1", async () => {
  for (const source of ["", "return 'é'", Uint8Array.of(45, 45, 255)])
    expect(scripts.load(source)).toBe(await server.call("script", "load", source));
});

describe("idioms", () => {
  const runsOn = (keys, ...lines) => lines.map((line) => [keys, line.split(" ")]);

  test.each([
    [
      "lock",
      runsOn(
        ["a", "b"],
        "take me",
        "take you",
        "take me",
        "extend me",
        "extend you",
        "free you",
        "free me",
        "free me",
        "take you",
      ),
    ],
    [
      "bucket",
      runsOn(
        ["bucket"],
        "1700000000000 3",
        "1700000000100 3",
        "1700000000333 1",
        "1700000009000 0.5",
      ),
    ],
    [
      "queue",
      runsOn(
        ["q:"],
        "add 0 0",
        "add 5 0",
        "add 0 900",
        "take 100",
        "take 100",
        "take 100",
        "done 1",
        "done 9",
        "take 1700000001000",
        "trim",
      ),
    ],
  ])("%s", async (name, runs) => {
    const replies = await expectSame(fixture(`${name}.lua`), runs);
    expect(replies.filter((reply) => reply?.thrown?.includes("user_script"))).toEqual([]);
  });
});

describe("random inputs", () => {
  const expectSameFor = (source, inputs) =>
    expectSame(
      source,
      fc.sample(inputs, { numRuns: 500, seed: 1 }).map((args) => [[], args]),
    );

  test("cmsgpack.unpack", () => {
    const tags = fc.constantFrom(0, 1, 2, 0x81, 0x91, 0x92, 0xa1);
    const bytes = fc.array(fc.oneof(tags, tags, fc.integer({ min: 0xc0, max: 0xe0 })), {
      maxLength: 12,
    });
    return expectSameFor(
      "return cmsgpack.pack(cmsgpack.unpack_one(ARGV[1]))",
      bytes.map((list) => [Uint8Array.from(list)]),
    );
  });

  const numeral = fc
    .oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.integer(), fc.maxSafeInteger())
    .map(String);

  test("numbers", () =>
    expectSameFor(
      "local n = tonumber(ARGV[1]) return { n, redis.call('echo', n), cmsgpack.pack(n), cjson.encode(n), n .. '' }",
      fc.tuple(numeral),
    ));

  test("struct", () => {
    const option = fc.constantFrom(
      ..."bBhHlLTiIfdxsc<>! ",
      "i3",
      "I7",
      "i8",
      "c0",
      "c2",
      "!2",
      "!4",
    );
    const format = fc.array(option, { maxLength: 5 }).map((options) => options.join(""));
    return expectSameFor(
      `local packed = struct.pack(unpack(ARGV))
      return { packed, { pcall(struct.size, ARGV[1]) }, cmsgpack.pack(pcall(struct.unpack, ARGV[1], packed)) }`,
      fc.tuple(format, numeral, numeral, numeral, numeral, numeral),
    );
  });
});
