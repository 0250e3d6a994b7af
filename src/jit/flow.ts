/**
 * Statements and the jumps between them. A sequence of steps becomes straight code, with a labelled block
 * that ends before each step that is jumped to.
 */
import {
  BRANCH,
  DISCARD,
  EXECUTE,
  ONE_NIL,
  STORE,
  type Step,
} from "../interpreter/control/steps.js";
import type { Jump, Resumable, Signal } from "../interpreter/control/suspension.js";
import type { Operand, Statement } from "../interpreter/nodes/node.js";
import { Join } from "./joins.js";
import { truthOf, type Term } from "./terms.js";
import { Unsupported } from "./effort.js";
import type { Enclosing, Writer } from "./writer.js";

/** Somewhere to jump to. */
export interface Destination {
  join: Join;
  /** The statement that goes there. */
  jump: string;
  /** Whether it has been compiled already, with the types that it had. */
  isBehind: boolean;
}

/** Compiles a statement node. The emitters of expressions and loops are handed in, since they lead back here. */
export interface Emitters {
  operand(writer: Writer, operand: Operand<Signal>, mayBeWide?: boolean): Term;
  /** False if it has no emitter. */
  statement(flow: Flow, node: Statement): boolean;
}

const NO_STATE = () => [0, undefined] as [number, undefined];

/** For a node whose `resume` needs no more than the result. */
export function waiting(node: Resumable<never>, step = 0): Enclosing {
  return { node, terms: [], state: step === 0 ? NO_STATE : () => [step, undefined] };
}

export const returning = (value: string) => `{ m.room = room; return ${value}; }`;

export class Flow {
  /** Set when a loop's types have changed after its body was compiled, which must then be done again. */
  isStale = false;
  /** Gives statements that are to come before each `return`. */
  epilogue = () => "";
  private readonly destinations = new Map<Jump, Destination>();
  /** For each sequence being compiled: where its steps, or its end, are. */
  private readonly sequences = new Map<object, (target: Step | undefined) => Destination>();

  /** @param heads the joins at the heads of loops, which last from one attempt to the next */
  constructor(
    readonly writer: Writer,
    private readonly emitters: Emitters,
    private readonly heads: Map<object, Join>,
  ) {}

  operand(operand: Operand<Signal>, mayBeWide = false): Term {
    return this.emitters.operand(this.writer, operand, mayBeWide);
  }

  goTo({ join, jump, isBehind }: Destination): void {
    const { writer } = this;
    if (writer.types === undefined) return;
    if (join.arrive(writer, jump) && isBehind) this.isStale = true;
    writer.types = undefined;
  }

  /** Compiles `emit` inside a block, which the destination leads out of. */
  block(liveSlots: number, jump: Jump | undefined, emit: (end: Destination) => void): void {
    const label = this.writer.label();
    const end = { join: new Join(liveSlots), jump: `break ${label};`, isBehind: false };
    if (jump) this.destinations.set(jump, end);
    this.writer.line(`${label}: {`);
    emit(end);
    this.goTo({ ...end, jump: "" });
    this.writer.line("}");
    end.join.reach(this.writer);
  }

  /** Opens an endless loop, and gives its head. */
  openLoop(key: object, liveSlots: number): Destination {
    const { writer, heads } = this;
    const label = writer.label();
    if (!heads.has(key)) heads.set(key, new Join(liveSlots));
    const join = heads.get(key)!;
    join.arrive(writer, "");
    writer.line(`${label}: for (;;) {`);
    join.reach(writer);
    return { join, jump: `continue ${label};`, isBehind: true };
  }

  /** Compiles the steps from `entry`. A path that runs off their end goes to `end`. */
  sequence(entry: Step | undefined, end: Destination | undefined): void {
    if (entry === undefined) return end && this.goTo(end);
    const { writer } = this;
    const steps = entry.owner;
    writer.effort.spend(steps.length);
    const labels = new Map<Step, Destination>();
    const heads = new Set(steps.filter(isHeadOfGoto));
    this.sequences.set(steps, (target) => {
      const destination = target === undefined ? end : labels.get(target);
      // It is inside a loop that a backward `goto` makes, and the jump is from outside.
      if (destination === undefined) throw new Unsupported();
      return destination;
    });
    const targets = targetsIn(steps);
    const openBlocks = (from: number) => {
      let to = from + 1;
      while (to < steps.length && !heads.has(steps[to])) to++;
      for (const step of steps.slice(from + 1, to + 1).reverse()) {
        if (!targets.has(step)) continue;
        const label = writer.label();
        labels.set(step, {
          join: new Join(liveSlotsAt(step)),
          jump: `break ${label};`,
          isBehind: false,
        });
        writer.line(`${label}: {`);
      }
    };
    let openLoops = 0;
    steps.forEach((step, index) => {
      const label = labels.get(step);
      if (label) {
        this.goTo({ ...label, jump: "" });
        writer.line("}");
        label.join.reach(writer);
      }
      if (heads.has(step)) {
        if (writer.types === undefined) throw new Unsupported();
        labels.set(step, this.openLoop(step, liveSlotsAt(step)));
        openLoops++;
      }
      if (index === 0 || heads.has(step)) openBlocks(index);
      if (writer.types === undefined) return;
      writer.scope(() => {
        this.step(step);
        const isLast = index === steps.length - 1;
        if (writer.types && (isLast || step.next !== steps[index + 1]))
          this.goTo(this.sequences.get(steps)!(step.next));
      });
    });
    writer.line("}".repeat(openLoops));
    this.sequences.delete(steps);
  }

  private step(step: Step): void {
    const { writer } = this;
    const { action, operand } = step;
    if (action === EXECUTE) return writer.within(waiting(step), () => this.execute(operand));
    const term = writer.within(waiting(step), () => this.operand(operand, action === STORE));
    if (action === STORE) return writer.store(step.slot, term);
    if (action === BRANCH) {
      const { types } = writer;
      writer.line(`if (!${truthOf(term)}) {`);
      this.goTo(this.sequences.get(step.owner)!(step.otherwise));
      writer.line("}");
      writer.types = types;
    } else if (action !== DISCARD) {
      const mayBeNil = term.type === "any" && term.known?.value === undefined;
      const nil = writer.ref(ONE_NIL);
      writer.line(this.epilogue());
      writer.line(
        returning(
          mayBeNil ? `${term.name} === undefined ? ${nil} : ${term.name}` : writer.value(term),
        ),
      );
      writer.types = undefined;
    }
  }

  private execute(operand: Operand<Signal>): void {
    const { writer } = this;
    if (operand.isConstant) return this.jump(operand.constant as Jump);
    if (this.emitters.statement(this, operand.node as Statement)) return;
    writer.spill();
    const signal = writer.declare(`${writer.ref(operand)}.read(f)`);
    writer.reload();
    writer.line(`if (${signal.name} !== undefined) ${writer.exit(signal.name)}`);
  }

  /** A jump to somewhere outside the compiled code is left to the tree-walker. */
  jump(jump: Jump): void {
    const { writer } = this;
    const destination =
      this.destinations.get(jump) ?? this.sequences.get(jump.owner!)?.(jump.target);
    if (destination) return this.goTo(destination);
    writer.line(writer.exit(writer.ref(jump)));
    writer.types = undefined;
  }
}

const liveSlotsAt = ({ site }: Step) => site?.liveSlots ?? Infinity;
const isHeadOfGoto = (step: Step) => step.labels?.some(({ isBackward }) => isBackward);

/** The steps that are reached other than from the one before. */
function targetsIn(steps: readonly Step[]): Set<Step | undefined> {
  const targets = new Set<Step | undefined>();
  steps.forEach((step, index) => {
    if (step.next !== steps[index + 1]) targets.add(step.next);
    if (step.labels) targets.add(step);
    targets.add(step.otherwise);
  });
  return targets;
}
