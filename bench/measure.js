// Takes one measure in a process of its own, and prints it: node measure.js MEASURE ENGINE [ARGUMENT [REPEATS]]
import assert from "node:assert/strict";
import fs from "node:fs";
import { engines } from "./engines.js";

const [measure, engine, argument, repeats = 1] = process.argv.slice(2);
const create = await engines[engine]({
  limits: measure === "limited" ? { steps: 1e15, timeMs: 1e9 } : undefined,
  readsFiles: measure === "real",
});

function time(action, count = 1) {
  const start = performance.now();
  for (let turn = 0; turn < count; turn++) action(turn);
  return (performance.now() - start) / count;
}

const warm = (action, count) => Math.min(...[1, 2, 3, 4, 5].map(() => time(action, count)));

function heapUsed() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function program() {
  const lua = create();
  lua.run("local warmed = true");
  const source = fs.readFileSync(argument, "utf8");
  return time(() => lua.run(repeats > 1 ? `for _ = 1, ${repeats} do ${source}\nend` : source));
}

class Counter {
  total = 0;
  add(amount) {
    return (this.total += amount);
  }
}

/** 100 KB as text. It has no null and no empty array, which only Moonwalk would give back. */
function orders() {
  const list = [];
  for (let id = 1, size = 0; size < 100_000; id++) {
    list.push({
      id,
      customer: { name: `${id % 10 ? "Customer" : "Cliënt"} ${id}`, country: "NZ" },
      total: id + 0.25,
      paid: id % 2 === 0,
      tags: ["web", "gift"],
      lines: [1, 2].map((count) => ({ item: `item-${count * id}`, count })),
    });
    size += JSON.stringify(list.at(-1)).length + 1;
  }
  return list;
}

const measures = {
  program,
  real: program,
  limited: program,
  instance: () => warm(() => create().run("return 1 + 1"), 200),
  retained() {
    create().run("return 1");

    const before = heapUsed();
    const kept = Array.from({ length: 500 }, () => create());
    for (const lua of kept) lua.run("return 1 + 1");
    return (heapUsed() - before) / kept.length / 1024;
  },
  async growth() {
    const { Lua } = await import("moonwalk-lua");
    const script = new Lua().compile("return { total * 2 }");
    const round = () => {
      time((total) => script.run({ env: { total } }), 1_000_000);
      time(() => create().run("return 1"), 10_000);
      return heapUsed();
    };
    const before = round();
    return (round() - before) / 1024;
  },
  /** What a case of scaling.lua holds at its end, in ten times the work over the work. */
  async held() {
    const { Lua } = await import("moonwalk-lua/node");
    const lua = new Lua();
    lua.eval(`work = dofile("scaling.lua").work(...) work(10)`, { args: [argument] });
    const drop = lua.compile("kept = nil");
    drop.run();
    const held = (scale, count) => {
      lua.eval(`kept = {} for i = 1, ${count} do kept[i] = work(${scale}) end`);
      const withIt = heapUsed();
      drop.run();
      return (withIt - heapUsed()) / count;
    };
    return held(10, 3) / held(1, 30);
  },
  toHost() {
    const lua = create();
    lua.set("twice", (value) => 2 * value);
    return warm(() => lua.run("for i = 1, 100000 do twice(i) end"), 1);
  },
  async declared() {
    const { hostFunction } = await import("moonwalk-lua");
    const lua = create();
    const add = (a, b) => a + b.length;
    const declared = hostFunction({ params: { a: "number", b: "string" } }, add);
    lua.set("add", argument === "declared" ? declared : add);
    return warm(() => lua.run("for i = 1, 1000000 do add(i, 'text') end"), 1);
  },
  toLua() {
    return warm(create().compile("return function(x) return x + 1 end"), 50_000);
  },
  rule() {
    const rule = create().compile(
      `return function(order) return order.total > 100 and order.country == "NZ" end`,
    );
    return warm((total) => rule({ total, country: "NZ", express: false }), 50_000);
  },
  method() {
    const counter = new Counter();
    const count = create({ type: Counter, methods: ["add"] }).compile(
      "return function(counter) for i = 1, 20000 do counter:add(1) end end",
    );
    const best = warm(() => count(counter), 5);
    assert.equal(counter.total, 25 * 20_000);
    return best;
  },
  json() {
    const touch = create({ json: true }).compile(`return function(orders)
      for _, order in ipairs(orders) do order.paid = order.id % 2 == 0 end
      return orders
    end`);
    const value = orders();
    assert.deepEqual(touch(value), value);
    return warm(() => touch(value), 20);
  },
  async parse() {
    const folder = new URL("programs/", import.meta.url);
    const all = fs
      .readdirSync(folder)
      .map((name) => `do ${fs.readFileSync(new URL(name, folder))} end\n`)
      .join("");
    const source = all.repeat(Math.ceil(2 ** 20 / all.length));
    const { parse } =
      argument === "luaparse" ? (await import("luaparse")).default : await import("moonwalk-lua");
    return warm(() => parse(source, { luaVersion: "5.3" }), 3);
  },
};

console.log(await measures[measure]());
