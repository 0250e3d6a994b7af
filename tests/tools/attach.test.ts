import { PassThrough } from "node:stream";
import { hostClass, Lua, LuaError } from "moonwalk-lua";
import { jit } from "moonwalk-lua/jit";
import { Lua as NodeLua } from "moonwalk-lua/node";
import { coverage, debugAdapter } from "moonwalk-lua/tools";
import { describe, expect, test } from "vitest";
import { Client, lines } from "./client.js";

const name = "a.lua";
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Runs a script to a breakpoint on its last line. */
async function stoppedIn(source, options = {}, runOptions = {}) {
  const lua = new Lua(options);
  const client = await Client.attached(lua);
  await client.breakAt(name, source.split("\n").length);
  const ended = lua.evalAsync(source, { name, ...runOptions });
  ended.catch(() => {});
  await client.stopped();
  const finish = () => client.ask("continue").then(() => ended);
  return { lua, client, finish };
}

describe("breakpoints", () => {
  const loop = lines("local n = 0", "for i = 1, 6 do", "  n += i", "end", "return n");

  async function stopsOf(breakpoint) {
    const lua = new Lua();
    const client = await Client.attached(lua);
    await client.breakAt(name, { line: 3, ...breakpoint });
    const ended = lua.evalAsync(loop, { name });
    const stops = [];
    while (await Promise.race([client.stopped(), ended.then(() => false)])) {
      stops.push(Number(await client.evaluate("i")));
      await client.ask("continue");
    }
    return { stops, console: client.output("console") };
  }

  test.each([
    [{}, [1, 2, 3, 4, 5, 6]],
    [{ condition: "n > 5" }, [4, 5, 6]],
    [{ hitCondition: "2" }, [2]],
    [{ hitCondition: ">= 5" }, [5, 6]],
    [{ hitCondition: "%3" }, [3, 6]],
    [{ condition: "i % 2 == 0", hitCondition: "2" }, [4]],
    [{ hitCondition: "often" }, []],
  ])("%j stops at %j", async (breakpoint, stops) => {
    expect((await stopsOf(breakpoint)).stops).toEqual(stops);
  });

  test("a log message shows values, and does not stop", async () => {
    const logMessage = "i={i} {'é' .. n} {#{1, 2}} {nil .. 1} {";
    expect(await stopsOf({ logMessage, condition: "i == 2" })).toEqual({
      stops: [],
      console: "i=2 é1 2 <(debugger):1: attempt to concatenate a nil value> {\n",
    });
  });

  test("a condition that fails is reported, and stops", async () => {
    const { stops, console } = await stopsOf({ condition: "i == 1 and i.x" });
    expect(stops).toEqual([1]);
    expect(console).toMatch(/^The breakpoint's condition failed: .* index a number value/);
  });

  test("one waits for its module, and moves to the next statement", async () => {
    const lua = new Lua({ modules: { "shop.lua": "local M = {}\n\n-- note\nreturn M" } });
    const client = await Client.attached(lua);
    const [pending, beyond] = await client.breakAt("shop.lua", 2, 9);
    expect(pending).toMatchObject({ verified: false, line: 2 });
    void lua.evalAsync("require('shop.lua')");
    expect(await client.stopped()).toMatchObject({ line: 4, hitBreakpointIds: [pending.id] });
    expect((await client.next("breakpoint")).breakpoint).toMatchObject({
      id: pending.id,
      verified: true,
      line: 4,
    });
    expect((await client.next("breakpoint")).breakpoint).toMatchObject({
      id: beyond.id,
      verified: false,
    });
    expect(client.stop.frames[0].source.path).toBe("/app/shop.lua");
    expect(await client.breakAt("shop.lua", 1)).toMatchObject([{ verified: true }]);
  });

  test("lines may count from 0, and paths may be URIs", async () => {
    const lua = new Lua();
    const client = await Client.attached(lua, {
      linesStartAt1: false,
      columnsStartAt1: false,
      pathFormat: "uri",
    });
    const source = { path: "file:///my%20app/b%20c.lua" };
    await client.ask("setBreakpoints", { source, breakpoints: [{ line: 2 }] });
    void lua.evalAsync(loop, { name: "b c.lua" });
    expect((await client.stopped()).frames[0]).toMatchObject({ line: 2, column: 2, source });
  });

  test("a chunk with no file is served by 'source', and takes breakpoints by its reference", async () => {
    const lua = new Lua();
    const client = await Client.attached(lua);
    await client.ask("pause");
    void lua.evalAsync(loop);
    const [{ source }] = (await client.stopped()).frames;
    expect(await client.ask("source", { source, sourceReference: source.sourceReference })).toEqual(
      { content: loop },
    );
    await client.ask("setBreakpoints", { source, breakpoints: [{ line: 5 }] });
    expect((await client.step("continue")).line).toBe(5);
  });
});

describe("errors", () => {
  const source = lines(
    "pcall(error, 'a')",
    "coroutine.resume(coroutine.create(function() error('b', 0) end))",
    "pcall(coroutine.wrap(function() error('c', 0) end))",
    "pcall(task.spawn, function() error('d', 0) end)",
    "coroutine.wrap(function() local n = 1 return n.x end)()",
  );

  test.each([
    ["all", [1, 2, 3, 4, 5]],
    ["uncaught", [4, 5]],
  ])("the filter '%s' stops once at each of %j", async (filter, expected) => {
    const lua = new Lua({ stderr() {} });
    const client = await Client.attached(lua);
    await client.ask("setExceptionBreakpoints", { filters: [filter] });
    const ended = lua.evalAsync(source, { name }).catch(({ message }) => message);
    expect(await client.linesUntil(ended, "continue")).toEqual(expected);
    expect(await ended).toMatch("a.lua:5: attempt to index a number value (local 'n')");
  });

  test("the stop has the error, and the locals where it arose", async () => {
    const lua = new Lua();
    const client = await Client.attached(lua);
    await client.ask("setExceptionBreakpoints", { filters: ["uncaught"] });
    lua.evalAsync("local function f(n) error({ code = n }) end f(7)").catch(() => {});
    expect(await client.stopped()).toMatchObject({ reason: "exception", text: "{code = 7}" });
    expect(await client.ask("exceptionInfo", { threadId: 1 })).toMatchObject({
      breakMode: "unhandled",
    });
    expect(await client.values("Locals")).toEqual({ n: "7" });
  });
});

describe("looking", () => {
  test("frames, and their scopes", async () => {
    const { client } = await stoppedIn(
      lines(
        "limit = 3 local up, unused = 'u' local k <const> = 4",
        "local Shop = {} function Shop:sell(a, ...) local a, b = 2.0, up .. k; (function()",
        "return a end)() end Shop:sell(1, 'x') return 1",
      ),
    );
    await client.step("continue");
    const { frames } = client.stop;
    expect(frames.map((each) => [each.name, each.line])).toEqual([
      ["(anonymous)", 3],
      ["Shop:sell", 3],
      ["main chunk", 3],
    ]);
    expect(await client.values("Upvalues")).toEqual({ a: "2.0" });
    expect(await client.values("Locals", frames[1].id)).toEqual({
      self: "{sell = function Shop:sell}",
      a: "2.0",
      b: '"u4"',
      "...": '{"x"}',
    });
    expect(await client.values("Upvalues", frames[1].id)).toEqual({ up: '"u"', k: "4" });
    expect(await client.values("Globals")).toMatchObject({ limit: "3", print: "function print" });
    expect(await client.evaluate("b, k, ...", frames[1].id)).toBe('"u4", 4, "x"');
  });

  test("it runs no metamethod or getter", async () => {
    class Door {
      get open() {
        throw new Error("read");
      }
    }
    const { client, finish } = await stoppedIn(
      lines(
        "local mt = {} for _, k in ipairs{'index', 'len', 'pairs', 'tostring', 'eq'} do mt['__' .. k] = function() ran = true end end",
        "local t, d, s = setmetatable({ 1, ['a b'] = '\\255\\n', [{}] = 1 }, mt), door, ('x'):rep(1e5)",
        "return ran",
      ),
      { classes: [hostClass(Door, { read: ["open"] })], globals: { door: new Door() } },
    );
    const [, t, d, s] = await client.children(await client.scope("Locals"));
    expect((await client.children(t.variablesReference)).map((each) => each.name)).toEqual([
      "[1]",
      '["a b"]',
      "[table #6]",
      "(metatable)",
    ]);
    expect(t.value).toBe('{1, ["a b"] = "\\255\\n", [table #6] = 1}');
    expect(d).toMatchObject({ type: "Door", variablesReference: 0 });
    expect(s.value).toMatch(/^"x{10000}"… \(100000 bytes\)$/);
    expect(await finish()).toBeUndefined();
  });

  test("a large table comes in pages", async () => {
    const { client } = await stoppedIn(
      "local t = {} for i = 1, 2500 do t[i], t['k' .. i] = i, i end\nreturn t",
    );
    const [t] = await client.children(await client.scope("Locals"));
    expect(t).toMatchObject({ indexedVariables: 2500, namedVariables: 2500 });
    const names = async (reference, page) =>
      (await client.children(reference, page)).map((each) => each.name);
    expect(await names(t.variablesReference, { filter: "indexed", start: 2498, count: 5 })).toEqual(
      ["[2499]", "[2500]"],
    );
    expect(await names(t.variablesReference, { filter: "named", start: 1, count: 2 })).toEqual([
      "k2",
      "k3",
    ]);
    expect(await names(t.variablesReference, { start: 2499, count: 2 })).toEqual(["[2500]", "k1"]);
    const all = [];
    for (let reference = t.variablesReference; reference;) {
      const page = await client.children(reference);
      reference = page.at(-1).name === "…" && page.pop().variablesReference;
      expect(page).toHaveLength(1000);
      all.push(...page.map((each) => each.name));
    }
    expect(new Set(all).size).toBe(5000);
  });

  test("coroutines are threads, each with its stack", async () => {
    const { client } = await stoppedIn(
      lines(
        "local idle = coroutine.create(function(n)",
        "coroutine.yield() end) coroutine.resume(idle, 5) coroutine.wrap(function()",
        "return 1 end)()",
      ),
    );
    const { threads } = await client.ask("threads");
    expect(threads.map((each) => each.name)).toEqual(["main", "coroutine 2", "coroutine 3"]);
    expect(client.stop.threadId).toBe(2);
    expect(client.stop.frames.at(-1).name).toBe("main chunk");
    const [top] = (await client.ask("stackTrace", { threadId: 3 })).stackFrames;
    expect([top.line, await client.evaluate("n", top.id)]).toEqual([2, "5"]);
  });

  test("a deep stack comes in pages", async () => {
    const { client } = await stoppedIn(
      "local function f(n) if n > 0 then return 1 + f(n - 1) end\nreturn 0 end f(5000)",
    );
    await client.step("continue");
    const { stackFrames, totalFrames } = await client.ask("stackTrace", {
      threadId: 1,
      startFrame: 5000,
      levels: 9,
    });
    expect([stackFrames.length, totalFrames, client.stop.frames.length]).toEqual([2, 5002, 1000]);
  });
});

describe("changing", () => {
  const source = lines(
    "g = 1 local t, up, k <const> = { x = 1 }, 1, 1 ; return (function(a)",
    "return a .. up .. t.x .. g end)(1)",
  );

  test("setVariable reaches a local, an upvalue, a field and a global", async () => {
    const { client, finish } = await stoppedIn(source);
    const set = (variablesReference, name, value) =>
      client.ask("setVariable", { variablesReference, name, value });
    expect(await set(await client.scope("Locals"), "a", "up + 1")).toMatchObject({ value: "2" });
    await set(await client.scope("Upvalues"), "up", "3");
    await set(
      (await client.ask("evaluate", { expression: "t", frameId: client.stop.frameId }))
        .variablesReference,
      "x",
      "'4'",
    );
    await set(await client.scope("Globals"), "g", "5");
    await expect(set(await client.scope("Locals"), "b", "1")).rejects.toThrow("no variable 'b'");
    await expect(set(await client.scope("Locals"), "a", "1 +")).rejects.toThrow(
      "unexpected symbol",
    );
    expect(await finish()).toBe("2345");
  });

  test("evaluate runs statements too", async () => {
    const { client, finish } = await stoppedIn(source);
    expect(await client.evaluate("a, up = 7, 8 g = 9")).toBe("");
    await expect(client.evaluate("a = = 1")).rejects.toThrow("unexpected symbol near '='");
    expect(await finish()).toBe("7819");
  });

  test("evaluate is under a limit, and the script goes on after it", async () => {
    const { client, finish } = await stoppedIn(source, {
      limits: { memoryBytes: 4e6, steps: 100 },
    });
    await expect(client.evaluate("while true do end")).rejects.toThrow("limit exceeded");
    await expect(client.evaluate("('x'):rep(1e7)")).rejects.toThrow("memory limit exceeded");
    await expect(client.evaluate("coroutine.yield()")).rejects.toThrow("outside a coroutine");
    expect(await finish()).toBe("1111");
  });

  test("a scope shows and changes its own globals and copies", async () => {
    const lua = new Lua({ globals: { shared: { n: 1 } } });
    const client = await Client.attached(lua);
    await client.breakAt(name, 2);
    const ended = lua
      .scope({ own: 1 })
      .evalAsync("local a = 1 shared.n = 2\nreturn a .. own .. shared.n", { name });
    await client.stopped();
    expect(await client.values("Globals")).toMatchObject({ own: "1", shared: "{n = 2}" });
    await client.evaluate("a, own, shared.n = 5, 6, shared.n + 5");
    await client.ask("continue");
    expect([await ended, lua.get("shared"), lua.get("own")]).toEqual(["567", { n: 1 }, undefined]);
  });
});

describe("in a running app", () => {
  test("it attaches to a loop that the JIT has compiled, and leaves it running", async () => {
    let isOver = false;
    const lua = new Lua({ jit, globals: { over: () => isOver } });
    const ended = lua.evalAsync("local n = 0.5 while not over() do\nn += 1 end return 'done'", {
      name,
    });
    await sleep(150);
    const client = await Client.attached(lua);
    await client.ask("pause", { threadId: 1 });
    expect((await client.stopped()).reason).toBe("pause");
    expect(await client.evaluate("n > 1000, n % 1")).toBe("true, 0.5");
    isOver = true;
    await client.ask("disconnect");
    expect(await ended).toBe("done");
  });

  test("it reaches a coroutine that was suspended before it attached", async () => {
    const lua = new Lua();
    const resume = lua.eval(
      "local f = coroutine.wrap(function() for i = 1, 9 do\ncoroutine.yield(i) end end) f() return f",
      { name },
    );
    const client = await Client.attached(lua);
    await client.breakAt(name, 2);
    void resume.async();
    await client.stopped();
    expect(await client.values("Locals")).toEqual({ i: "2" });
  });

  test("timeMs stands still, other calls are held, and the event loop goes on", async () => {
    const { lua, client, finish } = await stoppedIn(
      "\nfor i = 1, 5000 do end return 1",
      {},
      { limits: { timeMs: 150 } },
    );
    await client.breakAt(name);
    const other = lua.evalAsync("other = true for i = 1, 5000 do end", { limits: { timeMs: 150 } });
    await sleep(250);
    expect(lua.get("other")).toBeUndefined();
    expect(() => lua.eval("while true do end", { limits: { timeMs: 10 } })).toThrow("time limit");
    expect([await finish(), await other, lua.get("other")]).toEqual([1, undefined, true]);
  });

  test("timeMs holds again afterwards, even for a call that is waiting", async () => {
    const lua = new Lua({ globals: { sleep, never: () => new Promise(() => {}) } });
    const client = await Client.attached(lua);
    await client.breakAt(name, 1);
    const waiting = lua.evalAsync("return sleep(5), never()", { limits: { timeMs: 100 } });
    void lua.evalAsync("return", { name });
    await client.stopped();
    await sleep(150);
    await client.ask("continue");
    await expect(waiting).rejects.toThrow("time limit");
  });

  test("a job stops between its frames", async () => {
    const lua = new Lua();
    const client = await Client.attached(lua);
    await client.breakAt(name, 2);
    const job = lua.compile("local a = 1\nreturn a", { name }).start({ limits: { timeMs: 50 } });
    expect(job.advance(100)).toBe(false);
    await client.stopped();
    await sleep(80);
    expect(job.advance(100)).toBe(false);
    await client.ask("continue");
    await sleep(0);
    expect([job.advance(100), job.result]).toEqual([true, 1]);
  });

  test("a synchronous call runs on, which is said once, but logs", async () => {
    const lua = new Lua();
    const client = await Client.attached(lua);
    await client.breakAt(name, 1, { line: 2, logMessage: "a={a}" });
    const script = lua.compile("local a = 1\nreturn a", { name });
    expect([script.run(), script.run()]).toEqual([1, 1]);
    expect(client.output("console")).toMatch(/^A synchronous call cannot stop[^\n]*\na=1\na=1\n$/);
  });

  test("a call that is aborted while it is stopped lets the client know", async () => {
    const controller = new AbortController();
    const { lua, client } = await stoppedIn("return 1", {}, { signal: controller.signal });
    controller.abort();
    await client.next("continued");
    expect(await lua.evalAsync("return 2")).toBe(2);
  });

  test("output goes to the client, and to the app as before", async () => {
    let printed = "";
    const lua = new Lua({ io: true, stderr() {} });
    const client = await Client.attached(lua);
    lua.eval("print('é') io.write('\\195') io.write('\\169') io.stderr:write('e')", {
      stdout: (text) => (printed += text),
    });
    expect([client.output("stdout"), client.output("stderr"), printed]).toEqual([
      "é\né",
      "e",
      "é\né",
    ]);
  });

  test("it works beside a debug hook and coverage", async () => {
    const lua = new NodeLua();
    const counts = coverage(lua);
    const client = await Client.attached(lua);
    await client.breakAt(name, 2);
    const ended = lua.evalAsync(
      "local seen = '' debug.sethook(function(_, line) seen ..= line end, 'l')\nlocal a = 1\ndebug.sethook()\nreturn seen",
      { name },
    );
    expect(await client.linesUntil(ended, "next")).toEqual([2, 3, 4]);
    expect(await ended).toBe("23");
    expect(counts.lcov()).toContain("DA:2,1\nDA:3,1\nDA:4,1");
  });

  test("only one client attaches at a time, and another may follow it", async () => {
    const lua = new Lua();
    const [first, second] = [await Client.attached(lua), new Client(lua)];
    await expect(second.ask("attach")).rejects.toThrow("another debugger");
    await first.ask("disconnect");
    await second.ask("attach", { stopOnEntry: true });
    void lua.evalAsync("return 1");
    expect((await second.stopped()).reason).toBe("entry");
  });
});

describe("bad input", () => {
  test("every malformed request gets an error response, and the adapter goes on", async () => {
    const { client, finish } = await stoppedIn("local t = {}\nreturn 1");
    const { frameId } = client.stop;
    const junk = [undefined, null, -1, 1.5, 1e9, "x", [], [null], {}, [{ line: "x" }], true];
    const fields = [
      "source",
      "breakpoints",
      "lines",
      "filters",
      "threadId",
      "frameId",
      "variablesReference",
      "expression",
      "name",
      "value",
      "start",
      "count",
      "sourceReference",
      "path",
    ];
    const usual = {
      source: { path: "b" },
      threadId: 1,
      frameId,
      variablesReference: await client.scope("Locals"),
      name: "t",
      value: "1",
      expression: "1",
    };
    const commands = [
      "setBreakpoints",
      "setExceptionBreakpoints",
      "stackTrace",
      "scopes",
      "variables",
      "evaluate",
      "setVariable",
      "source",
      "exceptionInfo",
      "launch",
      "attach",
      "toString",
      "nonsense",
    ];
    const messages = new Set();
    for (const command of commands) {
      for (const value of junk) {
        const variants = [
          value,
          { ...usual, source: { path: value } },
          ...fields.map((field) => ({ ...usual, [field]: value })),
        ];
        for (const args of variants) messages.add((await client.send(command, args)).message);
      }
    }
    expect(
      [...messages].filter((message) =>
        /undefined|is not a function|iterable|propert/i.test(message ?? ""),
      ),
    ).toEqual([]);
    expect(messages).toContain("the request 'nonsense' is not supported");
    expect(await finish()).toBe(1);
    await expect(client.ask("scopes", { frameId })).rejects.toThrow("no frame");
    await expect(client.ask("next")).rejects.toThrow("no script is stopped");
  });

  test("on streams, so does what is not JSON; and a client that goes away lets the script run on", async () => {
    const lua = new Lua();
    const [input, output] = [new PassThrough(), new PassThrough()];
    debugAdapter(lua).start(input, output);
    const attach = JSON.stringify({
      seq: 1,
      type: "request",
      command: "attach",
      arguments: { stopOnEntry: true },
    });
    for (const text of ["{oops", "null", "{}", attach])
      input.write(`Content-Length: ${text.length}\r\n\r\n${text}`);
    await sleep(5);
    const ended = lua.evalAsync("return 1");
    await sleep(5);
    expect(`${output.read()}`.match(/"success":\w+|"stopped"/g).join()).toBe(
      '"success":false,"success":false,"success":false,"success":true,"stopped"',
    );
    input.end();
    expect(await ended).toBe(1);
  });

  test("wrong arguments are a LuaError", () => {
    expect(() => debugAdapter({})).toThrow(LuaError);
    expect(() => debugAdapter(new Lua()).start()).toThrow(LuaError);
  });
});
