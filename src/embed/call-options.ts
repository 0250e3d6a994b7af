/** Turning the options of a call into what a run needs. */
import { call as callValue } from "../interpreter/calling/calls.js";
import { instantiate } from "../interpreter/compile.js";
import { pauseThen, SUSPEND } from "../interpreter/control/suspension.js";
import type { Prototype } from "../interpreter/model/closure.js";
import { NativeFunction } from "../interpreter/model/native-function.js";
import type { Realm } from "../interpreter/model/realm.js";
import type { ResultConverter, RunSettings } from "../interpreter/run.js";
import { fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { NO_VALUES, type Value } from "../runtime/values.js";
import type { EntryPoint } from "./boundary.js";
import type { Bridge } from "./bridge.js";
import { LuaError } from "./errors.js";
import { checkedLimits, type RunOptions } from "./options.js";
import { PrivateRealm } from "./private-realm.js";
import { ownStreams } from "./streams.js";

/** A call that is ready to be made. */
export interface PreparedCall {
  entry: EntryPoint;
  args: Value[];
  settings: RunSettings;
  converter: ResultConverter<unknown>;
}

/** What is behind each `LuaScript`. */
export const prototypes = new WeakMap<object, Prototype>();

export function prototypeOf(bridge: Bridge, prelude: unknown): Prototype {
  const prototype = prototypes.get(prelude as object);
  if (prototype?.chunk.machine === bridge.machine) return prototype;
  throw new LuaError("'prelude' must be a script from this instance's compile");
}

/** Runs both chunks as if the host had called each. */
export function withPrelude(prelude: Prototype, main: Prototype): NativeFunction {
  return new NativeFunction((call) => {
    const { caller, site, depth, machine } = call;
    const run = (prototype: Prototype, args: Value[]) =>
      callValue(caller, site, instantiate(prototype, machine.realm.globals), args, depth);
    const outcome = run(prelude, NO_VALUES);
    // The arguments are held for the collector, since this call is not on the stack.
    const runMain = () => run(main, call.args);
    return outcome === SUSPEND ? pauseThen(machine, runMain, call.args) : runMain();
  });
}

/** @param usual the settings of a call with no options. Calls that share them can share a `Run`. */
export function settingsOf(bridge: Bridge, usual: RunSettings, options: RunOptions): RunSettings {
  const { env, limits, signal, seed } = options;
  const streams = ownStreams(bridge, options);
  if (!env && !limits && !signal && !streams && seed === undefined) return usual;
  const settings = { ...usual };
  if (limits || signal) {
    const own = checkedLimits({ ...limits, signal: signal ?? limits?.signal });
    settings.limits = { ...usual.limits, ...own };
  }
  if (streams) settings.surroundings = { ...usual.surroundings, ...streams };
  if (env) {
    settings.realm = privateRealm(bridge, usual.realm!, env);
    settings.realm.calls.streams = settings.surroundings;
  }
  if (seed === undefined) return settings;
  if (!Number.isSafeInteger(seed)) throw new LuaError("'seed' must be a whole number");
  settings.surroundings = { ...settings.surroundings, random: { seed } };
  return settings;
}

function privateRealm(bridge: Bridge, parent: Realm, env: object): PrivateRealm {
  const globals = bridge.identities.inLua.has(env) ? undefined : bridge.toLua(env);
  if (!(globals instanceof Table)) throw new LuaError("'env' must be a plain object");
  const realm = new PrivateRealm(parent, globals);
  for (const name in env) if (isAbsent(env[name as keyof object])) realm.hide(fromText(name));
  return realm;
}

const isAbsent = (value: unknown) => value === null || value === undefined;
