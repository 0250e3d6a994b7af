import { callYielding } from "../../../interpreter/calling/callbacks.js";
import { closureOf, isFrame } from "../../../interpreter/model/frame.js";
import { setMetatable } from "../../../interpreter/model/metatables.js";
import { levelsFrom } from "../../../interpreter/model/stack.js";
import { substring } from "../../../runtime/strings.js";
import { Table } from "../../../runtime/table.js";
import { first, NO_VALUES, rawEquals } from "../../../runtime/values.js";
import { defineModule, globalsOf, inTurn, members, wrapping, type Library } from "../../library.js";
import { threadGlobals } from "../../load.js";
import { awaited, get, set } from "../../metamethods.js";
import { continueWith, Fault, pausable, Price, SUSPEND } from "../../native.js";
import type { NativeCall, NativeFunction, Pausable } from "../../native.js";
import { LUA54_CONVENTION, type Convention } from "../../package/convention.js";
import { openPackage, PRELOAD_SEARCHER, requiring } from "../../package/package.js";
import { setEnvironment } from "./environments.js";

/** The table at a dotted global name such as `a.b`. Missing tables are created. */
function* tableAt(call: NativeCall, name: string): Pausable<Table> {
  call.machine.realm.revealGlobals();
  let table = threadGlobals(call.machine);
  for (let start = 0, turn = 0; start <= name.length; turn++) {
    const dot = name.indexOf(".", start);
    const end = dot < 0 ? name.length : dot;
    const key = substring(name, start, end);
    call.reserve(key);
    const inner = table.get(key) ?? call.keep(new Table());
    if (!(inner instanceof Table)) throw new Fault(`name conflict for module '${name}'`);
    if (table.get(key) === undefined && set(call, table, key, inner) === SUSPEND) yield;
    if (call.pace(Price.object) === SUSPEND) yield;
    [table, start] = [inner, end + 1];
  }
  return table;
}

function* module(call: NativeCall): Pausable {
  const { caller, machine } = call;
  const name = call.name(1);
  const known = machine.realm.loaded.get(name);
  const table = call.keep(known instanceof Table ? known : yield* tableAt(call, name));
  machine.realm.loaded.set(name, table);
  if ((yield* awaited(get(call, table, "_NAME"))) === undefined) {
    const _PACKAGE = substring(name, 0, name.lastIndexOf(".") + 1);
    call.reserve(_PACKAGE);
    for (const [key, value] of Object.entries({ _M: table, _NAME: name, _PACKAGE }))
      if (set(call, table, key, value) === SUSPEND) yield;
  }
  if (caller === undefined || !isFrame(caller))
    throw new Fault("'module' not called from a Lua function");
  setEnvironment(call, closureOf(caller), table);
  for (const option of call.args.slice(1))
    if (callYielding(call, option, [table]) === SUSPEND) yield;
  return NO_VALUES;
}

function* seeall(call: NativeCall): Pausable {
  const { machine } = call;
  const table = call.table(1);
  if (table.metatable === undefined) setMetatable(machine, table, new Table());
  machine.realm.revealGlobals();
  if (set(call, table.metatable, "__index", threadGlobals(machine)) === SUSPEND) yield;
  return NO_VALUES;
}

/** Whether the same call of `require` is under way further down the stack. */
function isBeingRequired(call: NativeCall): boolean {
  for (const { activation } of levelsFrom(call.caller, call.site)) {
    const isRequire = !isFrame(activation) && activation.callee === call.callee;
    if (isRequire && rawEquals(activation.arg(1), call.arg(1))) return true;
  }
  return false;
}

/** Adds a 5.4 searcher as a 5.1 loader, which returns one value and starts a message with "\n\t". */
export function addLoader(library: Table, searcher: NativeFunction): void {
  const loader = wrapping(searcher, (call, search) =>
    continueWith(call, search(call), (results) => {
      const found = first(results);
      return typeof found === "string" ? `\n\t${found}` : (found ?? NO_VALUES);
    }),
  );
  (library.get("loaders") as Table).append(loader);
}

export function lua51Package(): Library {
  const convention: Convention = {
    ...LUA54_CONVENTION,
    searchers: "loaders",
    *run(call, { name, origin }, loader) {
      if (isBeingRequired(call)) throw new Fault(`loop or previous error loading module '${name}'`);
      const outcome = callYielding(call, loader, [name]);
      const result = first(outcome === SUSPEND ? yield : outcome);
      // Under Lua 5.1, the C module `bit` also sets a global.
      if (origin === ":builtin:" && name === "bit") call.machine.realm.setGlobal(name, result);
      return result ?? call.machine.realm.loaded.get(name) ?? true;
    },
    results: (value) => value,
  };
  const changes = members({
    config: "/\n;\n?\n!\n-",
    searchers: undefined,
    seeall: pausable(seeall),
  });
  return inTurn(
    openPackage,
    requiring(convention),
    globalsOf(members({ module: pausable(module) })),
    (machine) =>
      addLoader(
        defineModule(machine, "package", changes, { loaders: new Table() }),
        PRELOAD_SEARCHER,
      ),
  );
}
