/** Debian's packages that some tests compare Moonwalk with. A test that lacks one is skipped, with its name. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";

/** Debian files luacheck and some libraries under 5.1 only. */
export const DEBIAN_LUA_PATH = ";;/usr/share/lua/5.1/?.lua;/usr/share/lua/5.1/?/init.lua";

const runs = (program, ...args) =>
  spawnSync(program, args, { env: { ...process.env, LUA_PATH: DEBIAN_LUA_PATH } }).status === 0;
const module = (name) => () => runs("lua5.4", "-l", name, "-e", "");
const file = (name) => () => fs.existsSync(name);

const CHECKS = {
  "lua5.4": () => runs("lua5.4", "-v"),
  "lua5.1": () => runs("lua5.1", "-v"),
  "redis-server": () => runs("redis-server", "--version"),
  chromium: file("/usr/bin/chromium"),
  lcov: () => runs("genhtml", "--version"),
  "util-linux": () => runs("script", "--version"),
  tzdata: file("/usr/share/zoneinfo/UTC"),
  "lua-argparse": module("argparse"),
  "lua-bitop": module("bit"),
  "lua-busted": file("/usr/bin/busted"),
  "lua-check": file("/usr/bin/luacheck"),
  "lua-cjson": module("cjson"),
  "lua-dkjson": module("dkjson"),
  "lua-filesystem": module("lfs"),
  "lua-inspect": module("inspect"),
  "lua-ldoc": file("/usr/bin/ldoc"),
  "lua-lpeg": module("lpeg"),
  "lua-penlight": module("pl.utils"),
  "lua-system": module("system.core"),
  "lua-term": module("term.core"),
};

const known = new Map();

export function isInstalled(name) {
  if (!known.has(name)) known.set(name, CHECKS[name]());
  return known.get(name);
}

/** Skips the test unless all these packages are there. A Lua module needs `lua5.4` too. */
export function needs({ skip }, ...names) {
  const needsLua = names.some((name) => name.startsWith("lua-")) && !isInstalled("lua5.4");
  const missing = needsLua ? ["lua5.4"] : names.filter((name) => !isInstalled(name));
  skip(missing.length > 0, `not installed: ${missing.join(", ")}`);
}
