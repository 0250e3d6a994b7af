/** Runs a script in a new instance after each of its yields, with a snapshot in between. */
import { INTERNALS } from "../../src/embed/bridge.js";
import { Lua, LuaError } from "../../src/embed/index.js";
import { isYieldable } from "../../src/interpreter/calling/coroutines.js";
import { restore, save } from "../../src/snapshot/index.js";

/**
 * A save is made between calls, so nothing may be left running when a coroutine yields. Here each `resume` is
 * a request to `step`, which the host calls. `print` and `assert` yield too, for more places to stop at.
 */
const SCHEDULER = `local main = assert((loadstring or load)(..., "=script"))
  local create, resume, yield, status = coroutine.create, coroutine.resume, coroutine.yield, coroutine.status
  local error, select, type, unpack = error, select, type, table.unpack or unpack
  local running, isYieldable = coroutine.running, isYieldable
  local function pack(...) return { n = select("#", ...), ... } end
  local RESUME, PAUSE = {}, {}
  local stack, carried, resumers = { create(main) }, pack(), {}
  local function canYield() return running() == stack[#stack] and isYieldable() end

  local function request(thread, ...)
    if resumers[thread] then return false, "cannot resume non-suspended coroutine" end
    if type(thread) ~= "thread" or status(thread) ~= "suspended" or not canYield() then return resume(thread, ...) end
    return yield(RESUME, thread, ...)
  end
  local function unwrap(ok, ...) if ok then return ... end error(..., 0) end
  coroutine.resume = request
  function coroutine.status(thread) return resumers[thread] and "normal" or status(thread) end
  function coroutine.wrap(body)
    local thread = create(body)
    return function(...) return unwrap(request(thread, ...)) end
  end
  for _, name in ipairs({ "print", "assert" }) do
    local original = _G[name]
    _G[name] = function(...) if canYield() then yield(PAUSE) end return original(...) end
  end

  function __step()
    local thread = stack[#stack]
    resumers[thread] = nil
    local results = pack(resume(thread, unpack(carried, 1, carried.n)))
    if results[2] == RESUME then
      resumers[thread], stack[#stack + 1], carried = true, results[3], pack(unpack(results, 4, results.n))
    elseif results[2] == PAUSE then
      carried = pack()
    else
      stack[#stack], carried = nil, results
    end
    if #stack == 0 and not results[1] then error(results[2], 0) end
    return #stack > 0
  end`;

/** A script that would go on for longer is compared up to here. */
const MAX_STOPS = 3000;

/**
 * @param hosts the options of the instances, which take turns. With one, nothing is saved.
 */
export function runHopping(source, hosts, { maxHops = Infinity } = {}) {
  const output = [];
  const refusals = [];
  let hops = 0;
  function open() {
    const write = (text) => void output.push(text);
    const lua = new Lua({
      ...hosts[hops % hosts.length],
      stdout: write,
      stderr: write,
      globals: { note: write },
    });
    const { machine } = lua[INTERNALS];
    lua.set("isYieldable", () => isYieldable(machine, machine.thread));
    return lua;
  }
  let lua = open();
  try {
    lua.eval(SCHEDULER, { args: [source] });
    for (let stops = 0; stops < MAX_STOPS && lua.eval("return __step()"); stops++) {
      if (hosts.length === 1 || hops >= maxHops) continue;
      let bytes;
      try {
        bytes = save(lua);
      } catch (error) {
        if (!(error instanceof LuaError)) throw error;
        refusals.push(error.message);
        continue;
      }
      hops++;
      restore((lua = open()), bytes);
    }
  } catch (error) {
    if (!(error instanceof LuaError) || error.message.startsWith("cannot restore")) throw error;
    output.push(error.message);
  }
  return { output: output.join("\n").replace(/0x[\da-f]+/g, ""), hops, refusals };
}
