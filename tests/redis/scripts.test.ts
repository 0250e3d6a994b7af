/** What needs no server: the API, the host's mistakes, and the limits. */
import { execFileSync } from "node:child_process";
import { runInNewContext } from "node:vm";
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

test.each(["rate-limiter", "ioredis-mock"])("the example %s passes", (name) => {
  const args = ["--test-reporter=tap", `examples/redis/${name}.test.js`];
  expect(execFileSync(process.execPath, args, { encoding: "utf8" })).toMatch(/^# pass [1-9]/m);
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

test("numbers are taken for keys and arguments, as their text", async () => {
  const scripts = answering(null);
  const source = "return { KEYS[1], unpack(ARGV) }";
  const inputs = [[7], [-5, 0.1, -0, 1e21, -Infinity, 2n ** 64n]] as const;
  const texts = ["7", "-5", "0.1", "0", "1e+21", "-Infinity", "18446744073709551616"];
  expect(scripts.eval(source, ...inputs)).toEqual(texts);
  expect(await scripts.evalShaAsync(scripts.load(source), ...inputs)).toEqual(texts);
});

describe("extraFlags", () => {
  const source = "#!lua flags=no-writes,allow-key-locking\nreturn 1";
  const accepting = (extraFlags) => new RedisScripts({ call() {}, extraFlags });

  test("accepts those flags and no others, in that instance only", () => {
    const scripts = accepting(["allow-key-locking"]);
    expect(scripts.eval(source)).toBe(1);
    expect(() => scripts.load("#!lua flags=other\n")).toThrow("flag in script shebang: other");
    expect(() => answering(null).eval(source)).toThrow("shebang: allow-key-locking");
  });

  test.each(["a", null, true, [1], [""], ["a,b"], ["a b"], ["flags=a"]].map((each) => [each]))(
    "says what to write instead of %j",
    (given) => {
      const error = thrownBy(() => accepting(given));
      expect(error).toBeInstanceOf(LuaError);
      expect(error.message).toContain('such as ["allow-key-locking"]');
    },
  );
});

describe("a bug in call", () => {
  const CATCHERS = [
    CALL,
    "return redis.pcall('get', 'key')",
    "return pcall(redis.call, 'get', 'key')",
    "return xpcall(function() redis.call('get', 'key') end, function() redis.call('ping') end)",
    "return coroutine.resume(coroutine.create(function() redis.pcall('get', 'key') end))",
  ];
  const failingWith = (fail) =>
    new RedisScripts({ call: (command) => (command === "get" ? fail() : { ok: "PONG" }) });
  const throwing = (error) =>
    failingWith(() => {
      throw error;
    });

  test.each([
    new TypeError("bug"),
    new ReferenceError("bug"),
    new RangeError("bug"),
    new SyntaxError("bug"),
    new URIError("bug"),
    Object.assign(new TypeError("bug"), { name: "Renamed" }),
    runInNewContext("new TypeError('from another realm')"),
  ])("reaches the host as it is, and the instance works on: %s", async (bug) => {
    const [thrower, rejecter] = [throwing(bug), failingWith(() => Promise.reject(bug))];
    for (const source of CATCHERS) {
      expect(thrownBy(() => thrower.eval(source))).toBe(bug);
      for (const scripts of [thrower, rejecter]) {
        await expect(scripts.evalAsync(source)).rejects.toBe(bug);
        expect(await scripts.evalAsync("return redis.call('ping').ok")).toBe("PONG");
      }
    }
  });

  test("leaves nothing behind in a library's callback", () => {
    const bug = new TypeError("bug");
    const scripts = throwing(bug);
    const source =
      "return select(2, pcall(string.gsub, ARGV[1], '.+', function(c) return redis.call(c).ok end))";
    // More often than callbacks may nest.
    for (let run = 0; run < 300; run++)
      expect(thrownBy(() => scripts.eval(source, [], ["get"]))).toBe(bug);
    expect(scripts.eval(source, [], ["ping"])).toBe("PONG");
  });

  test.each(CATCHERS)("that gives no reply is not caught by %s", (source) => {
    expect(() => failingWith(() => true).eval(source)).toThrow("'call' gave a boolean");
  });

  test("is not an ordinary error, which stays an error reply", async () => {
    class ReplyError extends Error {}
    const source = "return redis.pcall('get', 'key').err";
    for (const error of [new Error("ERR no"), new ReplyError("ERR no"), "ERR no"]) {
      expect(throwing(error).eval(source)).toBe("ERR no");
      expect(await failingWith(() => Promise.reject(error)).evalAsync(source)).toBe("ERR no");
    }
  });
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
  [() => answering(null).eval("", [], ["a", null]), "args[1] must be a string, a number or"],
  [() => answering(null).eval(1 as never), "source must be a string or a Uint8Array"],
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

test("asynchronous scripts take turns, and one that fails holds up no other", async () => {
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

test("another user of the store can come between the commands of an asynchronous script", async () => {
  let count = 0;
  const scripts = new RedisScripts({
    async call(command, value) {
      if (command === "set") return (count = Number(value));
      queueMicrotask(() => (count += 10));
      return count;
    },
  });
  await scripts.evalAsync("redis.call('set', redis.call('get') + 1)");
  expect(count).toBe(1);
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
