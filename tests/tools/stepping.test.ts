import fs from "node:fs";
import { Lua } from "moonwalk-lua";
import { jit } from "moonwalk-lua/jit";
import { describe, expect, test } from "vitest";
import { Client, lines } from "./client.js";

const name = "a.lua";
const later = (value) => new Promise((resolve) => setTimeout(resolve, 1, value));

/** The lines stopped on, from a breakpoint that is hit once to the end. */
async function walk(source, command, from = 1, options = {}) {
  const lua = new Lua({ globals: { later }, ...options });
  const client = await Client.attached(lua);
  await client.breakAt(name, { line: from, hitCondition: "1" });
  return client.linesUntil(lua.evalAsync(source, { name }), command);
}

describe.each([{}, { jit: jit.with({ eager: true }) }])(
  "a step, with the JIT: $jit.kind",
  (options) => {
    const over = (source, from) => walk(source, "next", from, options);
    const into = (source, from) => walk(source, "stepIn", from, options);
    const out = (source, from) => walk(source, "stepOut", from, options);
    const calls = lines(
      "local function f()",
      "  local a = 1",
      "  return a",
      "end",
      "f()",
      "return 1",
    );

    test("goes over, into and out of a call", async () => {
      expect(await over(calls)).toEqual([1, 5, 6]);
      expect(await into(calls)).toEqual([1, 5, 2, 3, 6]);
      expect(await out(calls, 2)).toEqual([2, 6]);
    });

    test("takes a line at a time", async () => {
      expect(
        await over(lines("local a = 1 local b = 2", "if a then a = 2 end", "return a")),
      ).toEqual([1, 2, 3]);
    });

    test("follows a labeled break and continue", async () => {
      const source = lines(
        "::outer:: for i = 1, 2 do",
        "  while true do",
        "    if i == 1 then",
        "      continue outer",
        "    end",
        "    break outer",
        "  end",
        "end",
        "return 1",
      );
      expect(await over(source)).toEqual([1, 2, 3, 4, 1, 2, 3, 6, 9]);
    });

    test("follows goto, break, repeat and elseif", async () => {
      expect(
        await over(
          lines(
            "local n = 0",
            "::top::",
            "n += 1",
            "if n < 2 then goto top end",
            "goto done",
            "n = 9",
            "::done::",
            "return n",
          ),
        ),
      ).toEqual([1, 3, 4, 3, 4, 5, 8]);
      expect(
        await over(
          lines("for _ in pairs{1} do", "  break", "end", "repeat", "  local a", "until true"),
        ),
      ).toEqual([1, 2, 5, 6]);
      expect(
        await over(
          lines("if false then", "elseif true then", "  local a", "else", "  local b", "end"),
        ),
      ).toEqual([1, 2, 3]);
    });

    test("goes through pcall, an error and a <close>", async () => {
      const source = lines(
        "local closing = setmetatable({}, { __close = function()",
        "  local seen = true",
        "end })",
        "pcall(function()",
        "  local guard <close> = closing",
        "  error('no')",
        "end)",
        "return 1",
      );
      expect(await into(source)).toEqual([1, 4, 5, 6, 2, 8]);
      expect(await over(source, 5)).toEqual([5, 6, 8]);
    });

    test("goes into a metamethod, or over it", async () => {
      const source = lines(
        "local t = setmetatable({}, { __index = function()",
        "  return 1",
        "end })",
        "local a = t.x",
        "return a",
      );
      expect(await into(source)).toEqual([1, 4, 2, 5]);
      expect(await over(source)).toEqual([1, 4, 5]);
    });

    test("over a tail call or a recursive one stays out of it", async () => {
      const source = lines(
        "local function f(n)",
        "  if n > 0 then f(n - 1) end",
        "  return n > 1 and 1 or tostring(n)",
        "end",
        "local function g() return f(0) end",
        "f(2)",
        "return g()",
      );
      expect(await over(source, 2)).toEqual([2, 3, 7]);
    });

    const yielding = lines(
      "local co = coroutine.wrap(function()",
      "  coroutine.yield()",
      "  local a",
      "end)",
      "co()",
      "local b",
      "co()",
      "return 1",
    );

    test("into a yield goes to the resumer, and over it stays in the coroutine", async () => {
      expect(await into(yielding)).toEqual([1, 5, 2, 6, 7, 3, 8]);
      expect(await over(yielding, 2)).toEqual([2, 3, 8]);
      expect(await over(yielding)).toEqual([1, 5, 6, 7, 8]);
      expect(await out(yielding, 2)).toEqual([2, 6]);
    });

    test("waits for a promise or a timer, while other tasks run", async () => {
      const source = lines(
        "task.spawn(function()",
        "  later(1)",
        "  local a",
        "end)",
        "local b = later(2)",
        "task.wait(0.03)",
        "return b",
      );
      expect(await over(source)).toEqual([1, 5, 6, 7]);
      expect(await over(source, 2)).toEqual([2, 3, 6, 7]);
    });

    test("goes into a required module", async () => {
      const modules = { shop: "\n\n\n\nlocal M = {}\nreturn M" };
      expect(
        await walk(lines("local shop = require('shop')", "return 1"), "stepIn", 1, {
          ...options,
          modules,
        }),
      ).toEqual([1, 5, 6, 2]);
    });
  },
);

test.each(["lua51", "lua54", "lua55", "luau"])("it steps in %s", async (dialect) => {
  expect(
    await walk(
      lines("local n = 0", "for i = 1, 2 do", "  n = n + i", "end", "return n"),
      "next",
      1,
      { dialect },
    ),
  ).toEqual([1, 2, 3, 2, 3, 2, 5]);
});

describe("a script gives the same result and steps under the debugger", () => {
  const corpus = ["coroutines", "loops", "errors", "metatables", "functions", "strings"].flatMap(
    (folder) =>
      fs
        .readdirSync(`tests/conformance/${folder}`)
        .filter((file) => file.endsWith(".lua"))
        .map((file) => `tests/conformance/${folder}/${file}`),
  );

  async function outcomeOf(source, isDebugged) {
    let printed = "";
    const lua = new Lua({ stdout: (text) => (printed += text), stderr() {} });
    const client = isDebugged && (await Client.attached(lua));
    if (client) {
      await client.ask("setExceptionBreakpoints", { filters: ["all"] });
      await client.breakAt(name, {
        line: 3,
        logMessage: "{#string.rep('x', 1000)} {_G}",
        hitCondition: "< 5",
      });
      await client.ask("pause");
    }
    const ended = lua.evalAllAsync(source, { name }).then(
      ({ length }) => length,
      ({ message }) => message,
    );
    for (
      let count = 0;
      client && (await Promise.race([client.stopped(), ended.then(() => false)]));
      count++
    ) {
      if (count % 10 === 0) await client.values("Locals");
      if (count === 40) await client.ask("setExceptionBreakpoints", { filters: [] });
      await client.ask(count < 40 ? "stepIn" : "continue");
    }
    return [await ended, printed, lua.usage.steps];
  }

  test("across the corpus", async () => {
    for (const file of corpus) {
      const source = fs.readFileSync(file);
      expect([file, ...(await outcomeOf(source, true))]).toEqual([
        file,
        ...(await outcomeOf(source, false)),
      ]);
    }
  });

  test("where its steps come from library work", async () => {
    const source = lines(
      "local s = ('x'):rep(300)",
      "for i = 1, 3000 do",
      "  s:upper():gsub('X', 'y')",
      "end",
    );
    expect(await outcomeOf(source, true)).toEqual(await outcomeOf(source, false));
  });
});
