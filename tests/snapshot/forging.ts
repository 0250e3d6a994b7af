/** Changes saved bytes at random, repairs their checksum, and runs what they restore to. */
import zlib from "node:zlib";
import { hostClass, Lua, LuaError } from "../../src/embed/index.js";
import { jit } from "../../src/jit/index.js";
import { restore, save } from "../../src/snapshot/index.js";
import { suspendingScript } from "./forms.js";

/** A gzip file ends with the CRC-32 of its content, and then its length. */
export function withChecksum(bytes) {
  bytes.set(zlib.gzipSync(bytes.subarray(0, -4), { level: 0 }).subarray(-8, -4), bytes.length - 4);
  return bytes;
}

class Box {}
const box = hostClass(Box, { construct: true, save: () => [1, "a", {}], restore: () => new Box() });

const VALUES = `things = { 1, 2.5, nil, "a", Box.new(), host.call, ("a b"):gmatch("%a"), { x = 1, y = 2 }, [0.5] = 0, [{}] = 2^53 }
  things.array = select(2, pcall(function() return require("Array").new({ 1, 2, 3 }) end))
  things.cjson = select(2, pcall(require, "cjson"))
  things.weak = setmetatable({ {} }, { __mode = "v", __gc = print })
  things.failed = coroutine.create(function() error("x") end) coroutine.resume(things.failed)
  things.new, things.proxy, things.buffer = coroutine.wrap(function() end), newproxy and newproxy(true), buffer and buffer.create(3)`;

const USE = `local seen, left = {}, 3000
  local function use(value)
    if left == 0 or value == nil or value ~= value or seen[value] then return end
    seen[value], left = true, left - 1
    attempt(function() return tostring(value), #value, value + 1 end)
    if type(value) == "thread" then
      attempt(traceback, value)
      for _ = 1, 10 do attempt(resume, value, 1) end
    elseif type(value) == "function" then
      attempt(value)
    elseif type(value) == "table" then
      for key, part in next, value do use(key) use(part) end
      attempt(function() for i = 1, 5 do value[#value + 1] = i value[i * 7] = nil value["k" .. i] = i end end)
    end
  end
  use(threads) use(things) attempt(collectgarbage) attempt(random)`;

/** Gives how many of the forgeries were restored. Throws whatever is not a `LuaError`. */
export function forge(dialect, seed, count) {
  let state = seed * 7919;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const inScope = seed % 3 === 0;
  const open = (compiler) => {
    const lua = new Lua({
      ...{ dialect, jit: compiler, debug: true, classes: [box], stdout() {} },
      globals: { host: { call() {} } },
      limits: { steps: 3e5, memoryBytes: 2e7 },
    });
    return inScope ? lua.scope() : lua;
  };
  const original = open();
  original.eval(suspendingScript(dialect, (_, index) => (index + seed) % 12 === 0));
  original.eval(VALUES);
  const bytes = save(original);

  let restored = 0;
  for (let round = 0; round < count; round++) {
    const forged = bytes.slice();
    for (let changes = 1 + below(2); changes > 0; changes--) {
      const at = 5 + below(forged.length - 9);
      forged[at] = [below(256), below(36), forged[at] + 1, forged[at] - 1][below(4)];
    }
    const lua = open(round % 2 ? jit.with({ eager: true }) : undefined);
    const use = lua.eval(
      `local attempt, resume, traceback, random = pcall, coroutine.resume, debug.traceback, math.random
      local type, next, tostring, collectgarbage = type, next, tostring, collectgarbage
      return function() ${USE} end`,
    );
    try {
      restore(lua, withChecksum(forged));
      restored++;
      use();
      save(lua);
    } catch (error) {
      const isInternal = !(error instanceof LuaError) || error.cause instanceof TypeError;
      if (isInternal) throw new Error(`${dialect}, seed ${seed}, round ${round}`, { cause: error });
    }
  }
  return restored;
}
