// The limits must hold with and without the JIT, so `vitest.config.js` runs these tests once for each engine.
import { inject } from "vitest";
import { INTERNALS } from "../../src/embed/bridge.js";
import { Lua as PlainLua } from "../../src/embed/index.js";
import { jit } from "../../src/jit/index.js";

export const { compiles, suspends } = inject("engine");

export class Lua extends PlainLua {
  constructor(options = {}) {
    super(compiles ? { ...options, jit: jit.with({ eager: true }) } : options);
    this[INTERNALS].machine.alwaysSuspend = suspends;
  }
}
