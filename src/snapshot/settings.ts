/** What a realm and its libraries keep outside of Lua values. The names and lists here are a part of the stored format. */
import type { Realm } from "../interpreter/model/realm.js";
import { isSmallInteger } from "../runtime/numbers.js";
import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { createSettings } from "../stdlib/collectgarbage.js";
import { createEnvironments, createRegistry } from "../stdlib/debug/states.js";
import { createRand } from "../stdlib/dialects/lua51/math.js";
import { createParameters } from "../stdlib/dialects/lua55/collectgarbage.js";
import { createLevelZero } from "../stdlib/dialects/luau/environments.js";
import { createInheritance } from "../stdlib/dialects/luau/modules.js";
import { createFiles, File } from "../stdlib/io/files.js";
import { createGenerator } from "../stdlib/math/random.js";
import { createArrayClass } from "../stdlib/modules/array.js";
import { createDictionaryClass } from "../stdlib/modules/dictionary.js";
import { createBuiltins } from "../stdlib/package/finders.js";
import { createHistory } from "../stdlib/package/package.js";
import { expect } from "./problems.js";

interface Setting {
  /** The key of the realm's state that has it. A realm without that state has nothing to save. */
  create(realm: Realm): unknown;
  get(state: never): Value[];
  /** Checks the values, and gives the state. */
  make(values: Value[], realm: Realm): unknown;
}

function setting<State>(
  create: (realm: Realm) => State,
  get: (state: State) => Value[],
  fill: (state: State, values: Value[]) => void,
): Setting {
  const make = (values: Value[], realm: Realm) => {
    const state = create(realm);
    fill(state, values);
    return state;
  };
  return { create, get, make };
}

export function integers(values: Value[], count: number): number[] {
  expect(values.length === count && values.every(isSmallInteger), "a setting");
  return values.map((value) => value | 0);
}

function tableIn([table]: Value[]): Table {
  expect(table instanceof Table, "a setting");
  return table;
}

const ofTable = (create: (realm: Realm) => Table): Setting => ({
  create,
  get: (table: Table) => [table],
  make: tableIn,
});
const ofListedTable = (create: (realm: Realm) => Table[]): Setting => ({
  create,
  get: (list: Table[]) => list,
  make: (values) => [tableIn(values)],
});

const SETTINGS: Record<string, Setting> = {
  /** The four words of xoshiro256**, each as its high half and its low half. */
  random: setting(
    createGenerator,
    ({ state }) => [...state],
    ({ state }, values) => state.set(integers(values, state.length)),
  ),
  /** The 31 words of glibc's `rand`, and the index of the next. */
  rand: setting(
    createRand,
    ({ state, position }) => [...state, position],
    (generator, values) => {
      const words = integers(values, generator.state.length + 1);
      generator.position = (words.pop()! >>> 0) % words.length;
      generator.state.set(words);
    },
  ),
  "collector mode": setting(
    createSettings,
    ({ mode, stepMultiplier }) => [mode, stepMultiplier],
    (state, [mode, multiplier]) => {
      expect(mode === "incremental" || mode === "generational", "a setting");
      state.mode = mode;
      if (multiplier !== undefined) [state.stepMultiplier] = integers([multiplier], 1);
    },
  ),
  /** `minormul`, `majorminor`, `minormajor`, `pause`, `stepmul` and `stepsize`. */
  "collector parameters": setting(createParameters, Object.values, (state, values) => {
    const names = Object.keys(state) as (keyof typeof state)[];
    integers(values, names.length).forEach((value, index) => (state[names[index]] = value));
  }),
  /** The count of the folders' names, and those. Then for each module its key, its value, and its name or nil. */
  modules: setting(
    createHistory,
    ({ folderNames, byKey }) => [
      folderNames.size,
      ...folderNames,
      ...[...byKey].flatMap(([key, { value, name }]) => [key, value, name]),
    ],
    ({ folderNames, byKey }, values) => {
      const start = 1 + integers(values.slice(0, 1), 1)[0];
      expect(start > 0, "a setting");
      for (const name of values.slice(1, start))
        if (typeof name === "string") folderNames.add(name);
      for (let at = start; at < values.length; at += 3) {
        const [key, value, name] = values.slice(at, at + 3);
        expect(
          typeof key === "string" && (name === undefined || typeof name === "string"),
          "a setting",
        );
        byKey.set(key, { value, name });
      }
    },
  ),
  "module globals": ofListedTable(createInheritance),
  "level zero": ofListedTable(createLevelZero),
  environments: ofTable(createEnvironments),
  registry: ofTable(createRegistry),
};

/** The states that a restored realm starts without. */
const SCRIPT_STATES = [
  ...Object.values(SETTINGS).map(({ create }) => create),
  createBuiltins,
  createArrayClass,
  createDictionaryClass,
];

export function settingsOf(realm: Realm): [name: string, values: Value[]][] {
  const { gc, warningsOn } = realm;
  const { input, output, metatable } = realm.state(createFiles);
  // Made now, so that the saved realm and the restored one give the same numbers.
  realm.state(createGenerator);
  const states = Object.entries(SETTINGS).filter(([, { create }]) => realm.states!.has(create));
  return [
    ["warnings", [warningsOn]],
    ["collector", [gc.isRunning, gc.pause, gc.isCounted]],
    // The metatable is listed so that its content is saved.
    ["files", input ? [input, output, metatable] : []],
    ...states.map(([name, { create, get }]): [string, Value[]] => [
      name,
      get(realm.states!.get(create) as never),
    ]),
  ];
}

/** Gives the realm a new set of states, with only the host's in it. Gives the function that undoes that. */
export function resetStates(realm: Realm): () => void {
  const { states } = realm;
  realm.states = new Map(states);
  for (const create of SCRIPT_STATES) realm.states.delete(create);
  return () => void (realm.states = states);
}

/** To be called after `resetStates`. Gives the change that is left to make. */
export function applySettings(realm: Realm, settings: Map<string, Value[]>): () => void {
  for (const [name, { create, make }] of Object.entries(SETTINGS))
    if (settings.has(name)) realm.states!.set(create, make(settings.get(name)!, realm));
  const [warningsOn] = settings.get("warnings") ?? [];
  const [isRunning, pause, isCounted] = settings.get("collector") ?? [];
  const [input, output] = settings.get("files") ?? [];
  integers([pause], 1);
  return () => {
    realm.warningsOn = warningsOn === true;
    Object.assign(realm.gc, {
      isRunning: isRunning === true,
      pause,
      isCounted: isCounted === true,
    });
    if (input instanceof File && output instanceof File)
      Object.assign(realm.state(createFiles), { input, output });
  };
}
