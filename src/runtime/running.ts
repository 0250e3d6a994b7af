/**
 * What values need to know of the call that is running. They cannot each know their machine, so the
 * machine that takes over says so here, and puts back what it found.
 */
import type { Sizing } from "./border.js";
import type { ShapeTree } from "./shape.js";

/** Something that a script can change, and of which a private realm gets a version of its own. */
export interface Versioned {
  /** The realm that may change it in place. Any other must `claim` it first. */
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
  /** Pays for joining up a string of this length, if `..` has left one in pieces. */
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
  /** A length at which no string is known to be in pieces. */
  wholeLength: 0,
};

/** To be called before each change. */
export function claim(target: Versioned, isClearing = false): void {
  if (target.owner !== running.owner) running.supervisor.claim(target, isClearing);
}

let lastOwner = SHARED;

export function newOwner(): number {
  return (lastOwner = (lastOwner % (2 ** 30 - 1)) + 1);
}
