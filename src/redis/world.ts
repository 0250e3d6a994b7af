/** A script's environment: a read-only Lua 5.1 with Redis's libraries and no operating system. */
import { AS_STATUS, Guard, type Ending } from "../interpreter/calling/protection.js";
import { LUA51 } from "../interpreter/dialects/lua51.js";
import type { Dialect } from "../interpreter/model/dialect.js";
import { Table } from "../runtime/table.js";
import { forEachEntry } from "../runtime/traversal.js";
import { without } from "../runtime/values.js";
import { createBit } from "../stdlib/c-modules/bit.js";
import { createCjson } from "../stdlib/c-modules/cjson.js";
import { openLibraries } from "../stdlib/dialects/dialects.js";
import { randomFunctions, type RandomSource } from "../stdlib/dialects/lua51/math.js";
import { DUMP } from "../stdlib/dump.js";
import { JSON_NULL } from "../stdlib/json/null.js";
import { adapt, addMembers, defineModule, members } from "../stdlib/library.js";
import { Fault, type Machine } from "../stdlib/native.js";
import { CMSGPACK } from "./cmsgpack.js";
import type { Commander } from "./commands.js";
import { asErrorTable, placeOf } from "./errors.js";
import { redisLibrary } from "./library.js";
import { STRUCT } from "./struct.js";

export const NO_FUNCTIONS = "(FUNCTION libraries are not supported, only EVAL scripts)";

function rephrase(message: string): string {
  if (message === "attempt to modify a readonly table") return "Attempt to modify a readonly table";
  if (message === "attempt to call field 'register_function' (a nil value)")
    return `${message} ${NO_FUNCTIONS}`;
  return LUA51.wording.rephrase!(message);
}

export const REDIS_LUA: Dialect = { ...LUA51, wording: { ...LUA51.wording, rephrase } };

const RAND_MAX = 2 ** 31 - 1;

/** POSIX's `lrand48`, which Redis uses on every platform. */
class Rand48 implements RandomSource {
  private state = 0x1234_abcd_330en;

  seed(seed: number): void {
    this.state = (BigInt(seed >>> 0) << 16n) | 0x330en;
  }

  fraction(): number {
    this.state = BigInt.asUintN(48, this.state * 0x5_deec_e66dn + 11n);
    return (Number(this.state >> 17n) % RAND_MAX) / RAND_MAX;
  }
}

/** `pcall` gives the text of an error table, as it did before Redis made errors tables. */
const AS_TEXT: Ending = {
  returned: AS_STATUS.returned,
  failed({ value }) {
    const err = value instanceof Table ? value.get("err") : undefined;
    return [false, typeof err === "string" || typeof err === "number" ? err : value];
  },
};

const GLOBALS = members({
  pcall(call) {
    const guard = new Guard(call, call.machine.nativeSite, AS_TEXT);
    // With no argument, Redis ends up calling the `true` that it pushed as the status.
    if (call.args.length === 0) return guard.call(true, []);
    return guard.call(call.arg(1), without(1, call.args));
  },
  __redis__err__handler: (call) =>
    addMembers(asErrorTable(call.site, call.arg(1)), placeOf(call.caller, call.site)),
  dofile: undefined,
  getfenv: undefined,
  loadfile: undefined,
  newproxy: undefined,
  print: undefined,
  setfenv: undefined,
});

const STRICT = members({
  __index(call) {
    if (!["string", "number"].includes(typeof call.arg(2)))
      throw new Fault("Second argument to luaProtectedTableError must be a string or number");
    throw new Fault(`Script attempted to access nonexistent global variable '${call.name(2)}'`);
  },
});

function freezeAll(table: Table): void {
  if (table.frozen) return;
  forEachEntry(table.freeze(), (_, value) => value instanceof Table && freezeAll(value));
  if (table.metatable) freezeAll(table.metatable);
}

export function openWorld(machine: Machine, commander: Commander): void {
  const { globals } = machine.ownRealm;
  openLibraries(machine, ["coroutine", "table", "string", "math"]);
  defineModule(
    machine,
    "math",
    randomFunctions(() => new Rand48()),
  );
  defineModule(machine, "string", DUMP);
  defineModule(machine, "redis", redisLibrary(commander));
  defineModule(machine, "cmsgpack", CMSGPACK);
  defineModule(machine, "struct", STRUCT);
  addMembers(globals, GLOBALS, { cjson: createCjson(), bit: createBit() });
  addMembers(globals, { KEYS: new Table(), ARGV: new Table() });
  adapt(globals, {
    tostring: (call, usual) => (call.arg(1) === JSON_NULL ? "userdata: (nil)" : usual(call)),
  });
  globals.metatable = addMembers(new Table(), STRICT);
  freezeAll(globals);
  freezeAll(machine.ownRealm.metatables.string!);
}

/** Sets `KEYS` and `ARGV`, which no script can do. Gives what they were. */
export function exchangeInputs(machine: Machine, inputs: Table[]): Table[] {
  const { globals } = machine.ownRealm;
  return ["KEYS", "ARGV"].map((name, index) => {
    const previous = globals.get(name) as Table;
    globals.setSlot(globals.shape.slotOf(name), inputs[index]);
    return previous;
  });
}
