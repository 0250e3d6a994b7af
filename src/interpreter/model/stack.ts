import { FRAME_BYTES } from "../../runtime/allocation.js";
import { pay, Price } from "../../runtime/prices.js";
import type { FunctionValue, Tracer } from "../../runtime/values.js";
import { bytesOf, callerOf, Cell, closureOf, FIRST_SLOT, isFrame, siteOf } from "./frame.js";
import type { Activation } from "./frame.js";
import type { Site } from "./site.js";

/** A running function, and the place in it that has been reached. */
export interface Level {
  activation: Activation;
  site: Site;
  /** Set if it stands for a function that a tail call replaced, on the way to `activation`. */
  isReplaced?: true;
}

/** From `top` down to the first function of its thread. */
export function* levelsFrom(
  top: Activation | undefined,
  topSite: Site | undefined,
): Generator<Level> {
  for (
    let activation = top, site = topSite;
    activation && site;
    activation = callerOf(activation)
  ) {
    pay(Price.comparison);
    yield { activation, site };
    site = siteOf(activation);
  }
}

function* withTailCalls(levels: Iterable<Level>): Generator<Level> {
  for (const level of levels) {
    const { activation } = level;
    const { tailCalls, machine } = siteOf(activation);
    yield level;
    for (let count = 0; count < tailCalls; count++)
      yield { activation, site: machine.nativeSite, isReplaced: true };
  }
}

/** As `levelsFrom`, plus the levels that the dialect shows for tail calls. */
export function shownLevelsFrom(
  top: Activation | undefined,
  topSite: Site | undefined,
): Generator<Level> {
  const levels = levelsFrom(top, topSite);
  return topSite?.machine.dialect.shownTailCalls ? withTailCalls(levels) : levels;
}

/** Level 0 is `top`. */
export function levelAt(
  top: Activation | undefined,
  topSite: Site | undefined,
  level: number,
): Level | undefined {
  for (const found of shownLevelsFrom(top, topSite)) if (level-- === 0) return found;
  return undefined;
}

export function functionOf(activation: Activation): FunctionValue {
  return isFrame(activation) ? closureOf(activation) : activation.callee;
}

/** Shows the collector the variables that are in scope, and the arguments of library functions. */
export function traceStack(
  tracer: Tracer,
  top: Activation | undefined,
  topSite: Site | undefined,
): void {
  for (const { activation, site } of levelsFrom(top, topSite)) {
    tracer.visit(functionOf(activation));
    if (!isFrame(activation)) {
      tracer.count(FRAME_BYTES);
      tracer.visit([activation.args, activation.kept]);
      continue;
    }
    tracer.count(bytesOf(activation));
    for (let slot = FIRST_SLOT; slot < site.liveSlots; slot++) {
      const content: unknown = activation[slot];
      tracer.visit(content instanceof Cell ? content.value : content);
    }
  }
}
