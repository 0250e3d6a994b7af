/** Linking statements into steps. */
import { BRANCH, EXECUTE, Step, STORE, type Action } from "../control/steps.js";
import type { Jump, Signal } from "../control/suspension.js";
import type { Site } from "../model/site.js";
import { Operand, type Statement } from "../nodes/node.js";
import type { Probe } from "./probes.js";
import type { Tolls } from "./tolls.js";

/** A link that is waiting to be told which step it leads to. */
export type LooseEnd = (step: Step) => void;

/** Links steps together as they are built. A loose end that is never tied leads out of the sequence. */
export class Sequence {
  entry: Step | undefined;
  /** The links that lead to whatever comes next. */
  looseEnds: LooseEnd[] = [(step) => (this.entry = step)];
  /** For the next step, if that starts a statement of the source. */
  pendingSite: Site | undefined;
  /** Stands for the sequence once the builder has gone. */
  private readonly owner: Step[] = [];

  /** @param allSteps collects the steps of the whole function, but for its probes */
  constructor(
    private readonly allSteps: Step[],
    private readonly tolls: Tolls,
  ) {}

  add(action: Action, operand: Operand<Signal>, slot = -1): Step {
    const toll = this.tolls.beforeStatement();
    if (toll) this.link(this.stepFor(toll));
    const step = new Step(action, operand, slot, this.owner);
    step.site = this.pendingSite;
    this.pendingSite = undefined;
    this.allSteps.push(step);
    return this.link(step);
  }

  probe(probe: Probe | undefined): void {
    if (probe) this.link(this.stepFor({ execute: probe }));
  }

  /** Ends the sequence of a whole function, and gives its first step. */
  finish(): Step {
    const toll = this.tolls.beforeFunction();
    if (toll === undefined) return this.entry!;
    const step = this.stepFor(toll);
    step.next = this.entry;
    this.owner.unshift(step);
    return step;
  }

  private stepFor(statement: Statement): Step {
    return new Step(EXECUTE, Operand.executing(statement), -1, this.owner);
  }

  private link(step: Step): Step {
    this.owner.push(step);
    for (const tie of this.looseEnds) tie(step);
    this.looseEnds = [(next) => (step.next = next)];
    return step;
  }

  store(slot: number, value: Operand): void {
    this.add(STORE, value, slot);
  }

  execute(statement: Statement): void {
    this.add(EXECUTE, Operand.executing(statement));
  }

  /** `break`, `continue`, a forward `goto`, or a bare `return`. */
  leave(signal: Signal): void {
    this.add(EXECUTE, Operand.constant(signal));
  }

  /** Goes on where the condition holds, and gives the loose end for where it does not. */
  branch(condition: Operand): LooseEnd {
    const step = this.add(BRANCH, condition);
    return (otherwise) => (step.otherwise = otherwise);
  }

  /** Makes `label` lead to whatever comes next. */
  place(label: Jump): void {
    this.tolls.assumeTheWorst();
    label.owner = this.owner;
    this.looseEnds.push((step) => {
      label.target = step;
      (step.labels ??= []).push(label);
    });
  }

  /** Sets the loose ends aside, and goes on from others. */
  switchTo(looseEnds: LooseEnd[]): LooseEnd[] {
    const previous = this.looseEnds;
    this.looseEnds = looseEnds;
    return previous;
  }
}

/** Adds to the longer list, so that a long chain is joined in linear time. */
export function join(a: LooseEnd[], b: LooseEnd[]): LooseEnd[] {
  if (a.length < b.length) return join(b, a);
  for (const end of b) a.push(end);
  return a;
}
