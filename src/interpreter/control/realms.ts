import { Price } from "../../runtime/prices.js";
import { NOBODY, running } from "../../runtime/running.js";
import type { Machine } from "../machine.js";
import type { Realm } from "../model/realm.js";

export function enterRealm(machine: Machine, realm: Realm): void {
  machine.realm.leave();
  machine.realm = realm;
  realm.enter();
}

/**
 * Pays for swapping a realm's forks in and out. Only swaps that a script causes are paid for, since
 * the number of event loop turns depends on the clock.
 */
export function payForSwap({ meter }: Machine, { forkCount }: Realm): void {
  if (forkCount > 0) meter.takeSteps((Price.element * forkCount) / Price.step);
}

/** Lets the host read or change a realm directly, whichever is running. */
export function inRealm<Result>(machine: Machine, realm: Realm, action: () => Result): Result {
  const { owner, supervisor } = running;
  const { realm: previous, memory, dialect } = machine;
  if (machine.run !== undefined) {
    memory.absorbAllocations();
    for (const each of [previous, realm]) payForSwap(machine, each);
  }
  enterRealm(machine, realm);
  running.owner = realm.id;
  running.supervisor = { ...NOBODY, dialect, claim: (target) => realm.claim(target) };
  try {
    return action();
  } finally {
    memory.absorbAllocations();
    machine.seal.noteChange(true);
    enterRealm(machine, previous);
    running.owner = owner;
    running.supervisor = supervisor;
  }
}
