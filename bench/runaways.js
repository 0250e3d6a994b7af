// The scripts in runaways/, which try to take more time or memory than their limits allow.
import fs from "node:fs";
import { hostClass, Lua } from "moonwalk-lua";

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

/** A state for one of them, with the host functions that they use, and its source. */
export function prepare(name, limits, jit) {
  const stored = [];
  const globals = {
    host() {},
    store: (value) => void stored.push(value),
    remember: (value) => () => value,
    write: (value) => JSON.stringify(value).length,
    apply: (callee, ...args) => callee(...args),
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
    limits,
    jit,
    stdout() {},
    stderr() {},
  });
  return { lua, source: fs.readFileSync(new URL(name, folder)) };
}
