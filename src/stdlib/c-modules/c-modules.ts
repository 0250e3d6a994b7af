/** Built-in versions of modules that other Luas load from C. Every dialect has them. */
import type { Value } from "../../runtime/values.js";
import type { Machine } from "../native.js";
import { createBit } from "./bit.js";
import { createCjson, createSafeCjson } from "./cjson.js";

export type ModuleMakers = Readonly<Record<string, (machine: Machine) => Value>>;

/** The modules that need no operating system. */
export const C_MODULES: ModuleMakers = {
  bit: createBit,
  cjson: createCjson,
  "cjson.safe": createSafeCjson,
};

const createChoice = () => ({ modules: C_MODULES });

export function cModulesOf(machine: Machine): ModuleMakers {
  return machine.ownRealm.state(createChoice).modules;
}

/** Replaces a machine's set of C modules, to add those that need the operating system. */
export function chooseCModules(machine: Machine, modules: ModuleMakers): void {
  machine.ownRealm.state(createChoice).modules = modules;
}
