/** What needs no server: the API, the host's mistakes, and the limits. */
import { execFileSync } from "node:child_process";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Bridge } from "../../src/embed/bridge.js";
import { LuaError, LuaLimitError, LuaRuntimeError, LuaSyntaxError } from "../../src/embed/index.js";
import { RedisScripts } from "../../src/redis/index.js";

const answering = (reply, limits = {}) => new RedisScripts({ call: () => reply, limits });
const later = (value) => new Promise((resolve) => setTimeout(resolve, 1, value));
const CALL = "return redis.call('get', 'key')";

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  expect.unreachable();
}

test("the example passes", () => {
  const args = ["--test-reporter=tap", "examples/redis/rate-limiter.test.js"];
  expect(execFileSync(process.execPath, args, { encoding: "utf8" })).toContain("# pass 2");
});

test("a script is parsed once, however it is run", async () => {
  const compile = vi.spyOn(Bridge.prototype, "compile");
  onTestFinished(() => compile.mockRestore());
  const scripts = answering(null);
  const source = "return ARGV[1]";
  expect(scripts.eval(source, [], ["a"])).toBe("a");
  const sha = scripts.load(Buffer.from(source));
  expect(scripts.evalSha(sha.toUpperCase(), [], ["b"])).toBe("b");
  expect(await scripts.evalAsync(source, [], ["c"])).toBe("c");
  expect(await scripts.evalShaAsync(sha)).toBe(null);
  expect(compile).toHaveBeenCalledTimes(1);
  expect(() => answering(null).evalSha(sha)).toThrow("NOSCRIPT No matching script.");
});

test("words are text, or bytes if they are not UTF-8", () => {
  const scripts = new RedisScripts({ call: (...words) => words });
  const reply = scripts.eval(
    "return redis.call('Set', 1.5, unpack(ARGV))",
    [],
    [Buffer.from("é"), Buffer.of(255)],
  );
  expect(reply).toEqual(["Set", "1.5", "é", Uint8Array.of(255)]);
});

test("a reply has one form both ways", () => {
  const reply = [1, 2n ** 60n, "a", null, { ok: "OK" }, [[]]];
  expect(answering(reply).eval(CALL)).toEqual(reply);
  expect(answering(undefined).eval(CALL)).toBe(null);
  const [error] = answering([new Error("BAD thing")]).eval<Error[]>(CALL);
  expect([error instanceof Error, error.message]).toEqual([true, "BAD thing"]);
});

test("errors have their class, place and cause", () => {
  const cause = new Error("WRONGTYPE no");
  const failed = thrownBy(() => answering(cause).eval(`\n${CALL}`));
  expect(failed).toBeInstanceOf(LuaRuntimeError);
  expect(failed).toMatchObject({ chunk: "user_script", line: 2, cause, value: "WRONGTYPE no" });
  const unparsed = thrownBy(() => answering(null).load("\nreturn +"));
  expect(unparsed).toBeInstanceOf(LuaSyntaxError);
  expect(unparsed).toMatchObject({ line: 2, column: 8 });
  expect(() => answering(null).eval("error({})")).toThrow("ERR unknown error script:");
});

test.each([
  [() => new RedisScripts(undefined), "the options of new RedisScripts must be an object"],
  [() => new RedisScripts({} as never), "'call' must be a function"],
  [() => answering(null, { timeMs: -1 }), "limit 'timeMs' must be a number"],
  [() => answering(null).eval(null), "source must be a string or a Uint8Array"],
  [() => answering(null).eval("", 1 as never), "'keys' must be an array"],
  [() => answering(null).eval("", [], ["a", 1 as never]), "args[1] must be a string"],
  [() => answering(1.5).eval(CALL), "'call' gave the number 1.5"],
  [() => answering([true]).eval(CALL), "'call' gave a boolean"],
  [() => answering({}).eval(CALL), "'call' gave an object"],
  [() => answering(Promise.resolve()).eval(CALL), "use evalAsync"],
  [() => answering(null).eval("redis.setresp(3)"), "RESP3 is not supported"],
  [() => answering(null).eval("redis.register_function()"), "FUNCTION libraries are not"],
  [() => answering(null).load("#!lua name=mine\n"), "FUNCTION libraries are not"],
])("a clear refusal: %$", (action, message) => {
  const error = thrownBy(action);
  expect(error).toBeInstanceOf(LuaError);
  expect(error.message).toContain(message);
});

test("asynchronous scripts are atomic, and one that fails holds up no other", async () => {
  let stored = "";
  const scripts = new RedisScripts({
    call: (command, value: string) => later(command === "set" ? (stored = value) : stored),
  });
  const source = "return redis.call('set', redis.call('get') .. ARGV[1])";
  const replies = [["a"], [], ["b"]].map((args) =>
    scripts.evalAsync(source, [], args).catch(() => "failed"),
  );
  await later(undefined);
  expect(scripts.eval("return ARGV", [], ["between"])).toEqual(["between"]);
  expect(await Promise.all(replies)).toEqual(["a", "failed", "ab"]);
});

test("a command cannot run a script", async () => {
  const scripts = new RedisScripts({ call: () => scripts.evalAsync("return 1") });
  await expect(scripts.evalAsync(CALL)).rejects.toThrow("not allowed from script");
});

describe("limits", () => {
  const SHARED = "local t = {} for _ = 1, 15 do t = { t, t, t, t, t, t, t, t } end";

  test.each([
    "while true do pcall(redis.call, 'get', 'key') end",
    `${SHARED} return t`,
    `${SHARED} return cmsgpack.pack(t)`,
    "local s, t = ('x'):rep(1e5), {} for i = 1, 1e3 do t[i] = s end return t",
    "local s, t = ('x'):rep(1e5), {} for i = 1, 1e3 do t[i] = s end redis.call(unpack(t))",
    "local s, t = ('x'):rep(1e5), {} for i = 1, 1e3 do t[i] = s end struct.pack(('s'):rep(1e3), unpack(t))",
    "return #cmsgpack.unpack('\\221\\0\\15\\0\\0' .. ('\\144'):rep(15 * 65536))",
  ])("%s", (source) => {
    for (const limits of [{ steps: 1e5 }, { memoryBytes: 4e6, steps: 1e7 }]) {
      const error = thrownBy(() => answering(null, limits).eval(source));
      expect(error).toBeInstanceOf(LuaLimitError);
      expect(error.limit).toBe(
        limits.memoryBytes && !source.startsWith("while") ? "memoryBytes" : "steps",
      );
    }
  });

  test("they hold for each run, and a wait counts", async () => {
    const scripts = answering(new Promise(() => {}), { timeMs: 50 });
    await expect(scripts.evalAsync(CALL)).rejects.toMatchObject({ limit: "timeMs" });
    const counted = answering(null, { steps: 1000 });
    for (let run = 0; run < 5; run++)
      expect(counted.eval("for _ = 1, 600 do end return 1")).toBe(1);
  });

  test("a cyclic reply is refused, either way", () => {
    const cycle = [];
    cycle.push(cycle);
    expect(() => answering(cycle).eval(CALL)).toThrow("too deep, or cyclic");
    expect(() => answering(null).eval("local t = {} t[1] = t return t")).toThrow(
      "ERR reached lua stack limit",
    );
  });
});
