/** The modules that are written in C for other Luas. Every dialect has them. */
import type { Value } from "../../runtime/values.js";
import type { Machine } from "../native.js";
import { createBit } from "./bit.js";
import { createCjson, createSafeCjson } from "./cjson.js";

/** What makes each module, by name. */
export type ModuleMakers = Readonly<Record<string, (machine: Machine) => Value>>;

/** Those that need no operating system. */
export const C_MODULES: ModuleMakers = {
  bit: createBit,
  cjson: createCjson,
  "cjson.safe": createSafeCjson,
};

const createChoice = () => ({ modules: C_MODULES });

export function cModulesOf(machine: Machine): ModuleMakers {
  return machine.ownRealm.state(createChoice).modules;
}

/** For a machine that has more of them. */
export function chooseCModules(machine: Machine, modules: ModuleMakers): void {
  machine.ownRealm.state(createChoice).modules = modules;
}
