// The scripts in runaways/, which try to take more time or memory than their limits allow.
import fs from "node:fs";
import { hostClass, hostFunction, Lua } from "moonwalk-lua";
import { z } from "zod";

const folder = new URL("runaways/", import.meta.url);

export const RUNAWAYS = fs.readdirSync(folder);

/** It keeps all that it is given. */
class Box {
  items = [];
  constructor(content) {
    this.content = content;
  }
  add(item) {
    this.items.push(item);
  }
}

const box = hostClass(Box, { construct: true, write: ["content"], methods: ["add"] });

/** How to run one, by the start of its name. */
const WAYS = {
  job(lua, source) {
    const job = lua.compile(source).start();
    while (!job.advance(50));
  },
  prelude: (lua, source) => lua.eval("helper()", { prelude: lua.compile(source), env: {} }),
};

/** A state for one of them, with the host functions that they use, and a function that runs it. */
export function prepare(name, limits, jit) {
  const stored = [];
  const globals = {
    host() {},
    store: (value) => void stored.push(value),
    remember: (value) => () => value,
    write: (value) => JSON.stringify(value).length,
    apply: (callee, ...args) => callee(...args),
    validate: hostFunction({ params: { data: z.json() } }, () => {}),
    total: hostFunction({ params: { prices: z.array(z.number()) } }, () => {}),
    explain(script) {
      try {
        if (typeof script === "string") lua.compile(script);
        else script();
      } catch (error) {
        return error.report().length + error.frames.length + error.span?.end;
      }
    },
    fail() {
      throw new Error("failed");
    },
  };
  const dialect = name.endsWith(".luau") ? "luau" : (/^lua\d+/.exec(name)?.[0] ?? "lua");
  const lua = new Lua({
    dialect,
    globals,
    classes: [box],
    json: name.startsWith("json-"),
    io: true,
    debug: true,
    stdin: () => "0 ".repeat(500),
    limits,
    jit,
    stdout() {},
    stderr() {},
  });
  const source = fs.readFileSync(new URL(name, folder));
  const way = WAYS[name.split("-")[0]];
  return { lua, run: () => (way ? way(lua, source) : lua.eval(source)) };
}
