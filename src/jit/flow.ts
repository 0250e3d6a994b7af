/**
 * Statements and the jumps between them. A sequence of actions becomes straight code, with a labelled block
 * that ends before each action that is jumped to.
 */
import { BRANCH, DISCARD, EXECUTE, ONE_NIL, STORE } from "../interpreter/control/actions.js";
import type { Action } from "../interpreter/control/actions.js";
import type { Jump, Resumable, Signal } from "../interpreter/control/suspension.js";
import type { Operand, Statement } from "../interpreter/nodes/node.js";
import { Unsupported } from "./effort.js";
import { Join } from "./joins.js";
import { truthOf, type Term } from "./terms.js";
import type { CodeWriter, Enclosing } from "./writer.js";

export interface Destination {
  join: Join;
  /** The statement that goes there. */
  jump: string;
  /** Whether the jump is backward, to code already compiled for the earlier types. */
  isBehind: boolean;
}

/** The emitters are passed in, since they depend on this module. */
export interface Emitters {
  operand(writer: CodeWriter, operand: Operand<Signal>, mayBeWide?: boolean): Term;
  /** False if the node has no emitter. */
  statement(flow: Flow, node: Statement): boolean;
}

const NO_STATE = () => [0, undefined] as [number, undefined];

/** For a node whose `resume` needs no more than the result. */
export function waiting(node: Resumable<never>, stage = 0): Enclosing {
  return { node, terms: [], state: stage === 0 ? NO_STATE : () => [stage, undefined] };
}

export const returning = (value: string) => `{ m.room = room; return ${value}; }`;

export class Flow {
  /** Set when a loop's types have changed after its body was compiled, so it must be recompiled. */
  isStale = false;
  /** Gives statements that are to come before each `return`. */
  epilogue = () => "";
  private readonly destinations = new Map<Jump, Destination>();
  /** For each sequence being compiled: where its actions, or its end, are. */
  private readonly sequences = new Map<object, (target: Action | undefined) => Destination>();

  /** @param heads the joins at the heads of loops, which last from one attempt to the next */
  constructor(
    readonly writer: CodeWriter,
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

  /** Compiles the actions from `entry`. A path that runs off their end goes to `end`. */
  sequence(entry: Action | undefined, end: Destination | undefined): void {
    if (entry === undefined) return end && this.goTo(end);
    const { writer } = this;
    const actions = entry.sequence;
    writer.effort.spend(actions.length);
    const labels = new Map<Action, Destination>();
    const heads = new Set(actions.filter(isHeadOfGoto));
    this.sequences.set(actions, (target) => {
      const destination = target === undefined ? end : labels.get(target);
      // A jump from outside into a loop that a backward `goto` makes.
      if (destination === undefined) throw new Unsupported();
      return destination;
    });
    const targets = targetsIn(actions);
    const openBlocks = (from: number) => {
      let to = from + 1;
      while (to < actions.length && !heads.has(actions[to])) to++;
      for (const action of actions.slice(from + 1, to + 1).reverse()) {
        if (!targets.has(action)) continue;
        const label = writer.label();
        labels.set(action, {
          join: new Join(liveSlotsAt(action)),
          jump: `break ${label};`,
          isBehind: false,
        });
        writer.line(`${label}: {`);
      }
    };
    let openLoops = 0;
    actions.forEach((action, index) => {
      const label = labels.get(action);
      if (label) {
        this.goTo({ ...label, jump: "" });
        writer.line("}");
        label.join.reach(writer);
      }
      if (heads.has(action)) {
        if (writer.types === undefined) throw new Unsupported();
        labels.set(action, this.openLoop(action, liveSlotsAt(action)));
        openLoops++;
      }
      if (index === 0 || heads.has(action)) openBlocks(index);
      if (writer.types === undefined) return;
      writer.scope(() => {
        this.action(action);
        const isLast = index === actions.length - 1;
        if (writer.types && (isLast || action.next !== actions[index + 1]))
          this.goTo(this.sequences.get(actions)!(action.next));
      });
    });
    writer.line("}".repeat(openLoops));
    this.sequences.delete(actions);
  }

  private action(action: Action): void {
    const { writer } = this;
    const { kind, operand } = action;
    if (kind === EXECUTE) return writer.within(waiting(action), () => this.execute(operand));
    const term = writer.within(waiting(action), () => this.operand(operand, kind === STORE));
    if (kind === STORE) return writer.store(action.slot, term);
    if (kind === BRANCH) {
      const { types } = writer;
      writer.line(`if (!${truthOf(term)}) {`);
      this.goTo(this.sequences.get(action.sequence)!(action.otherwise));
      writer.line("}");
      writer.types = types;
    } else if (kind !== DISCARD) {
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
      this.destinations.get(jump) ?? this.sequences.get(jump.sequence!)?.(jump.target);
    if (destination) return this.goTo(destination);
    writer.line(writer.exit(writer.ref(jump)));
    writer.types = undefined;
  }
}

const liveSlotsAt = ({ site }: Action) => site?.liveSlots ?? Infinity;
const isHeadOfGoto = (action: Action) => action.labels?.some(({ isBackward }) => isBackward);

/** The actions that are reached other than from the one before. */
function targetsIn(actions: readonly Action[]): Set<Action | undefined> {
  const targets = new Set<Action | undefined>();
  actions.forEach((action, index) => {
    if (action.next !== actions[index + 1]) targets.add(action.next);
    if (action.labels) targets.add(action);
    targets.add(action.otherwise);
  });
  return targets;
}
