/**
 * The running call's context. Values have no pointer to their machine, so a machine sets this on
 * entry and restores it on exit.
 */
import type { Sizing } from "./border.js";
import type { ShapeTree } from "./shape.js";

/** A mutable object, which a private realm copies on write. */
export interface Versioned {
  /** The realm that may change it in place. Other realms must `claim` it first. */
  owner: number;
  /** A copy, which belongs to the running realm. */
  fork(): Versioned;
  /** Exchanges all content with a fork, the owner included. */
  swapWith(other: this): void;
}

export interface Supervisor {
  /** Undefined while no script runs. */
  readonly shapes?: ShapeTree;
  readonly dialect?: { Sizing: typeof Sizing };
  readonly meter: { pay(units: number): void; payForUpkeep(units: number): void };
  /** @param isClearing whether the change can only free memory */
  claim(target: Versioned, isClearing: boolean): void;
  /** Pays for flattening a string of this length, if it may be a rope. */
  noteRead(length: number): void;
}

/** The owner of what all calls share. */
export const SHARED = 0;

export const NOBODY: Supervisor = {
  meter: { pay() {}, payForUpkeep() {} },
  claim: (target) => void (target.owner = SHARED),
  noteRead() {},
};

export const running = {
  owner: SHARED,
  supervisor: NOBODY,
  /** Strings of this length are known not to be ropes. */
  wholeLength: 0,
};

/** To be called before each change. */
export function claim(target: Versioned, isClearing = false): void {
  if (target.owner !== running.owner) running.supervisor.claim(target, isClearing);
}

let lastOwner = SHARED;

export function newOwner(): number {
  // Wraps round to stay a small integer in V8.
  return (lastOwner = (lastOwner % (2 ** 30 - 1)) + 1);
}
