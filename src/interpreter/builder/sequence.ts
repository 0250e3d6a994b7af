import type * as ast from "../../parser/ast.js";
import { Action, BRANCH, EXECUTE, STORE, type ActionKind } from "../control/actions.js";
import type { Jump, Signal } from "../control/suspension.js";
import type { Site } from "../model/site.js";
import { Operand, type Statement } from "../nodes/node.js";
import type { ExpressionBuilder } from "./expressions.js";
import type { Probe } from "./probes.js";
import type { Tolls } from "./tolls.js";

/** A link to patch once the action that it leads to exists. */
type LooseEnd = (action: Action) => void;

/** A control-flow path that has been set aside, with the work on it that no toll has paid for. */
export interface Path {
  readonly looseEnds: LooseEnd[];
  readonly unpaid: number;
}

/**
 * Links actions together as they are built, and puts tolls between them where they are due. A path that is
 * never merged leads out of the sequence.
 */
export class Sequence {
  entry: Action | undefined;
  /** The links that lead to whatever comes next. */
  private looseEnds: LooseEnd[] = [(action) => (this.entry = action)];
  /** For the next action, if that starts a statement of the source. */
  pendingSite: Site | undefined;
  /** Also the sequence's identity at run time. */
  private readonly actions: Action[] = [];

  /** @param allActions collects the actions of the whole function, except probes */
  constructor(
    private readonly allActions: Action[],
    private readonly tolls: Tolls,
  ) {}

  add(kind: ActionKind, operand: Operand<Signal>, slot = -1): Action {
    const toll = this.tolls.beforeStatement();
    if (toll) this.link(this.actionFor(toll));
    const action = new Action(kind, operand, slot, this.actions);
    action.site = this.pendingSite;
    this.pendingSite = undefined;
    this.allActions.push(action);
    return this.link(action);
  }

  probe(probe: Probe | undefined): void {
    if (probe) this.link(this.actionFor({ execute: probe }));
  }

  /** Ends the sequence of a whole function, and gives its first action. */
  finish(): Action {
    const toll = this.tolls.beforeFunction();
    if (toll === undefined) return this.entry!;
    const action = this.actionFor(toll);
    action.next = this.entry;
    this.actions.unshift(action);
    return action;
  }

  private actionFor(statement: Statement): Action {
    return new Action(EXECUTE, Operand.executing(statement), -1, this.actions);
  }

  private link(action: Action): Action {
    this.actions.push(action);
    for (const tie of this.looseEnds) tie(action);
    this.looseEnds = [(next) => (action.next = next)];
    return action;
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

  /** Goes on where the condition holds, and gives the path on which it does not. */
  branch(condition: ast.Expression, expressions: ExpressionBuilder): Path {
    return { looseEnds: this.test(condition, expressions), unpaid: this.tolls.unpaid };
  }

  /** Goes on along `path`, and gives the path that was being built. */
  switchTo(path: Path): Path {
    const { unpaid } = this.tolls;
    this.tolls.unpaid = path.unpaid;
    return { looseEnds: this.exchange(path.looseEnds), unpaid };
  }

  /** Makes `path` lead to whatever comes next too. */
  merge(path: Path): void {
    this.looseEnds = join(this.looseEnds, path.looseEnds);
    this.tolls.unpaid = Math.max(this.tolls.unpaid, path.unpaid);
  }

  /** Makes `label` lead to whatever comes next. */
  place(label: Jump): void {
    this.tolls.assumeTheWorst();
    label.sequence = this.actions;
    this.looseEnds.push((action) => {
      label.target = action;
      (action.labels ??= []).push(label);
    });
  }

  /** `and`, `or` and `not` need no nodes here, only links. Gives the links taken on false. */
  private test(node: ast.Expression, expressions: ExpressionBuilder): LooseEnd[] {
    this.probe(expressions.layout.probe("before", node));
    if (node.kind === "Parenthesized") return this.test(node.expression, expressions);
    if (node.kind === "Unary" && node.operator === "not")
      return this.exchange(this.test(node.operand, expressions));

    const chain: ast.Binary[] = [];
    for (; node.kind === "Binary" && ["and", "or"].includes(node.operator); node = node.left)
      chain.push(node);
    if (chain.length === 0) {
      const action = this.add(BRANCH, expressions.operand(node));
      return [(otherwise) => (action.otherwise = otherwise)];
    }

    let whenFalse = this.test(node, expressions);
    for (const { operator, right } of chain.reverse()) {
      if (operator === "and") {
        whenFalse = join(whenFalse, this.test(right, expressions));
      } else {
        const whenTrue = this.exchange(whenFalse);
        whenFalse = this.test(right, expressions);
        this.looseEnds = join(this.looseEnds, whenTrue);
      }
    }
    return whenFalse;
  }

  private exchange(looseEnds: LooseEnd[]): LooseEnd[] {
    const previous = this.looseEnds;
    this.looseEnds = looseEnds;
    return previous;
  }
}

/** Adds to the longer list, so that a long chain is joined in linear time. */
function join(a: LooseEnd[], b: LooseEnd[]): LooseEnd[] {
  if (a.length < b.length) return join(b, a);
  for (const end of b) a.push(end);
  return a;
}
