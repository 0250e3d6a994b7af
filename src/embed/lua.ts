import { Machine } from "../interpreter/machine.js";
import type { DialectName } from "../interpreter/model/dialect-name.js";
import { Table } from "../runtime/table.js";
import { openSandboxedDebug } from "../stdlib/debug/sandboxed.js";
import { openLibraries } from "../stdlib/dialects/dialects.js";
import { openJson } from "../stdlib/json/json.js";
import { findersOf } from "../stdlib/package/finders.js";
import { Bridge, INTERNALS } from "./bridge.js";
import { Classes } from "./classes.js";
import { LuaError } from "./errors.js";
import { createHost } from "./host.js";
import { isMap } from "./kinds.js";
import { hostModules } from "./modules.js";
import { INSTANCE_OPTIONS, OptionChecker, SCOPE_OPTIONS } from "./option-names.js";
import { checkedDialect, checkedLibraries, checkedLimits } from "./options.js";
import type { LuaOptions, ScopeOptions } from "./options.js";
import { PrivateRealm } from "./private-realm.js";
import { Scope, type LuaScope } from "./scope.js";
import { openSandboxedIo, ownStreams } from "./streams.js";

function setAll(scope: LuaScope, globals: object): void {
  for (const [name, value] of isMap(globals) ? globals : Object.entries(globals))
    scope.set(name as string, value);
}

/** Makes a `Host.freshGlobals`, which keeps one instance for each dialect that a hint asks about. */
export function freshGlobalsOf(
  create: (dialect: DialectName) => Lua,
): (dialect: DialectName) => Table {
  const made: Partial<Record<DialectName, Table>> = {};
  return (dialect) => (made[dialect] ??= create(dialect)[INTERNALS].machine.ownRealm.globals);
}

export const freshGlobals = freshGlobalsOf((dialect) => new Lua({ dialect }));

/** A Lua state. It has nothing to set up and nothing to dispose of. */
export class Lua extends Scope {
  /** @internal */
  static readonly optionNames: readonly string[] = INSTANCE_OPTIONS;
  readonly #bridge: Bridge;

  constructor(options: LuaOptions = {}) {
    const checker = new OptionChecker();
    checker.check(options, new.target.optionNames, "new Lua");
    const machine = new Machine(checkedDialect(options.dialect), createHost(options));
    const bridge = new Bridge(
      machine,
      checkedLimits(options.limits),
      Boolean(options.json),
      checker,
    );
    for (const name of ["io", "debug"] as const)
      if (options[name] && options[name] !== true)
        throw new LuaError(`'${name}' must be true or false`);
    if (options.jit && options.jit.kind !== "jit")
      throw new LuaError("'jit' must be what moonwalk-lua/jit exports");
    if (options.jit) options.jit.attach(machine);
    machine.host.freshGlobals = freshGlobals;
    const { dialect, libraries, io, debug, json } = options;
    bridge.twin = [Lua, { dialect, libraries, io, debug, json }];
    super(bridge, machine.ownRealm);
    this.#bridge = bridge;
    bridge.inRealm(machine.ownRealm, () => {
      openLibraries(machine, checkedLibraries(options.libraries));
      if (options.io) openSandboxedIo(bridge, options);
      if (options.debug) openSandboxedDebug(machine);
      if (options.json) openJson(machine);
      if (options.modules) findersOf(machine).push(hostModules(bridge, options.modules));
      if (options.classes) bridge.classes = new Classes(bridge, options.classes);
    });
    setAll(this, options.globals ?? {});
  }

  /** @internal */
  get [INTERNALS](): Bridge {
    return this.#bridge;
  }

  /** A persistent `env`: its own globals over the shared ones, and a private copy of what it changes. */
  scope(globals: object = {}, options: ScopeOptions = {}): LuaScope {
    const bridge = this.#bridge;
    bridge.options.check(options, SCOPE_OPTIONS, "scope");
    const realm = new PrivateRealm(bridge.machine.ownRealm, new Table());
    realm.calls.areMany = true;
    realm.calls.limits = { ...bridge.limits, ...checkedLimits(options.limits) };
    realm.calls.streams = ownStreams(bridge, options);
    const scope = new Scope(bridge, realm);
    if (Object(globals) !== globals) throw new LuaError("the globals of a scope must be an object");
    setAll(scope, globals);
    return scope;
  }
}
