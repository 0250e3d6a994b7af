/**
 * Translates between a function's nodes and its source. The nodes keep no syntax for their operands, so the
 * function is built a second time with a label on each, and the two trees are walked together. For a place
 * where the function can be waiting, that gives the nodes around it, and the expression behind each value
 * that they or the frame hold.
 */
import { buildWatchedCode } from "../interpreter/builder/statements.js";
import { Action, STORE } from "../interpreter/control/actions.js";
import { Jump, type Resumable, type Signal } from "../interpreter/control/suspension.js";
import type { Closure, Code } from "../interpreter/model/closure.js";
import type { Local, Site } from "../interpreter/model/site.js";
import { Call } from "../interpreter/nodes/call.js";
import { ClosingScope } from "../interpreter/nodes/closing-scope.js";
import { GenericFor } from "../interpreter/nodes/generic-for.js";
import { GetField, Length, SetField, SetIndex } from "../interpreter/nodes/indexing.js";
import { SetLocals } from "../interpreter/nodes/lists.js";
import { Pipeline } from "../interpreter/nodes/logic.js";
import { BackwardGoto, Loop } from "../interpreter/nodes/loops.js";
import { GetMethod } from "../interpreter/nodes/methods.js";
import { Binary, Operand, Operation } from "../interpreter/nodes/node.js";
import { Stringify } from "../interpreter/nodes/strings.js";
import type { Span } from "../parser/ast.js";
import { shapeOf } from "./node-shapes.js";
import { Unsaveable } from "./problems.js";

/** Where a value came from. With no span, reading the operand again gives it. */
export interface Source {
  operand: Operand<Signal>;
  span: Span | undefined;
  /** Which of the expression's results it is. */
  result: number;
}

/** A node that is waiting for one inside it. */
export interface WaitingNode {
  node: Resumable<never>;
  stage: number;
  /** For an operation, the operands that it has evaluated. */
  operands: Source[];
}

/** A node, and its counterpart in the tree that has labels. */
interface Spot {
  node: object;
  twin: object;
  parent: Spot | undefined;
  /** Which child of its parent it is. */
  index: number;
}

function copyOf({ slot, method, node, upvalue, cell, isConstant }: Operand): Operand {
  // By the constructor, so that V8 goes on seeing one kind of operand.
  return Reflect.construct(Operand, [slot, method, node, upvalue, cell, isConstant]);
}

/** The site at which a node calls a function, if it ever does. */
function callingSiteOf(node: object): Site | undefined {
  if (node instanceof ClosingScope) return node.closing;
  const types = [Call, Binary, GetField, GetMethod, SetField, SetIndex, Length, GenericFor];
  return types.some((type) => node instanceof type) ? (node as Call).site : undefined;
}

function jumpOf({ operand: { node, constant } }: Action): Jump | undefined {
  return node instanceof BackwardGoto ? node.jump : constant instanceof Jump ? constant : undefined;
}

/** The variables that have storage, outermost first. */
export function localsAt({ scope }: Site): Local[] {
  const locals: Local[] = [];
  for (let local = scope; local; local = local.previous)
    if (local.variable && !local.variable.constant) locals.push(local);
  return locals.reverse();
}

export const positionOfLocal = ({ variable }: Local) => variable!.declaration!.span.start;

export const keyOf = (name: string | number, { start, end }: Pick<Span, "start" | "end">) =>
  `${name} ${start} ${end}`;

/** A place where a function can wait for one that it has called. */
export class WaitingPlace {
  /** Outermost first. */
  readonly waiters: WaitingNode[] = [];
  /** The slots that hold values of the current statement. */
  readonly temporaries: (Source & { slot: number })[] = [];
  /** The node that has made the call. */
  readonly owner: object;
  readonly locals: Local[];
  private knownExits: Map<number | boolean, Jump> | undefined = undefined;

  constructor(
    private readonly map: CodeMap,
    private readonly spot: Spot,
    readonly site: Site,
  ) {
    const path: Spot[] = [];
    for (let each: Spot | undefined = spot; each; each = each.parent) path.push(each);
    path.reverse();
    this.owner = spot.node;
    this.locals = localsAt(site);
    if (spot.node instanceof Operation)
      this.addStores(path.findLast(({ node }) => node instanceof Action)!);
    for (let depth = 1; depth < path.length; depth++)
      this.addWaiter(path[depth - 1], path[depth].index);
    if (spot.node instanceof GetMethod) this.addReceiver(spot.node, spot.twin);
  }

  private source(operand: Operand<Signal>, twin: Operand<Signal>, result = 0): Source {
    return { operand, span: this.map.spanOf(twin), result };
  }

  /** What the statement's earlier actions have put aside. */
  private addStores({ node, twin, index }: Spot): void {
    const [actions, twins] = [(node as Action).sequence, (twin as Action).sequence];
    const variableSlots = new Set(this.locals.map(({ slot }) => slot));
    for (let at = index - 1; at >= 0 && actions[at + 1].site === undefined; at--) {
      const { kind, slot, operand } = actions[at];
      if (kind === STORE && !variableSlots.has(slot))
        this.temporaries.push({ ...this.source(operand, twins[at].operand), slot });
      if (!(operand.node instanceof SetLocals)) continue;
      const { firstSlot, count } = operand.node;
      const [first, label] = [operand.node, twins[at].operand.node as SetLocals].map(
        (each) => each.operands[0] ?? each.rest,
      );
      for (let result = 0; result < count; result++)
        this.temporaries.push({ ...this.source(first, label, result), slot: firstSlot + result });
    }
  }

  private addReceiver(node: GetMethod, twin: object): void {
    const slot = node.receiverSlot;
    if (slot >= 0)
      this.temporaries.push({ ...this.source(node.operand, (twin as GetMethod).operand), slot });
  }

  private addWaiter({ node, twin }: Spot, child: number): void {
    const stage = shapeOf(node)!.stage(node, child);
    if (stage === undefined) return;
    const twins = twin instanceof Operation ? twin.operands : [];
    const operands = (node instanceof Operation ? node.operands.slice(0, child) : []).map(
      (operand, at) =>
        operand.isStable
          ? { operand, span: undefined, result: 0 }
          : this.source(operand, twins[at]),
    );
    this.waiters.push({ node: node as Resumable<never>, stage, operands });
    if (child === 0) return;
    if (node instanceof Call && node.callee.node instanceof GetMethod)
      this.addReceiver(node.callee.node, (twin as Call).callee.node!);
    if (node instanceof Pipeline)
      this.temporaries.push({
        ...this.source(node.stages[child - 1], (twin as Pipeline).stages[child - 1]),
        slot: node.slot,
      });
  }

  /**
   * For the closing of a variable: the jumps that can leave its scope, by the position of a statement that
   * makes each, or by the outcome of `until`.
   */
  get exits(): Map<number | boolean, Jump> {
    if (this.knownExits) return this.knownExits;
    const exits = (this.knownExits = new Map<number | boolean, Jump>());
    for (const spot of this.map.jumps) {
      const action = spot.node as Action;
      const jump = jumpOf(action)!;
      const catcher = this.waiters.find(({ node }) =>
        node instanceof Loop
          ? jump === node.exit || jump === node.next
          : node instanceof Action && node.catches(jump),
      )?.node;
      let around: Spot | undefined = spot;
      while (catcher && around && around !== this.spot) around = around.parent;
      if (catcher && around)
        exits.set(action.site?.offset ?? (catcher instanceof Loop && jump === catcher.exit), jump);
    }
    return exits;
  }
}

class CodeMap {
  /** The actions that jump. */
  readonly jumps: Spot[] = [];
  /** By `keyOf` a purpose and a span. The test of a `repeat` may have been built more than once. */
  private readonly spots = new Map<string, Spot[]>();
  private readonly places = new Map<Spot, WaitingPlace>();
  private readonly labels = new Map<Operand<Signal>, Span>();

  constructor(closure: Closure) {
    const { prototype, code } = closure;
    const labelled = buildWatchedCode(prototype, code.upvalues, undefined, ({ span }, operand) => {
      // The first label is the innermost, without parentheses.
      if (this.labels.has(operand)) return operand;
      const copy = copyOf(operand);
      this.labels.set(copy, span);
      return copy;
    });
    // The last action is the function's closing `return`. The JIT may have replaced `body`.
    const [actions, twins] = [code, labelled].map((each) => each.actions.at(-1)!.sequence);
    const pending = actions.map((node, index): Spot => ({
      node,
      twin: twins[index],
      parent: undefined,
      index,
    }));
    for (let spot = pending.pop(); spot; spot = pending.pop()) {
      const shape = shapeOf(spot.node);
      if (shape === undefined)
        throw new Unsaveable(closure, "a coroutine in code that snapshots do not know");
      this.add(spot);
      const others = shape.children(spot.twin);
      shape
        .children(spot.node)
        .forEach(
          (node, index) =>
            node && pending.push({ node, twin: others[index]!, parent: spot, index }),
        );
    }
  }

  private add(spot: Spot): void {
    if (spot.node instanceof Action && jumpOf(spot.node)) this.jumps.push(spot);
    const site = callingSiteOf(spot.node);
    if (site === undefined) return;
    const key = keyOf(site.purpose, site.syntax!.span);
    this.spots.set(key, [...(this.spots.get(key) ?? []), spot]);
  }

  spanOf(twin: Operand<Signal>): Span | undefined {
    const { node } = twin;
    const inner =
      node instanceof Stringify
        ? node.operand
        : node instanceof Pipeline
          ? node.stages.at(-1)
          : undefined;
    return this.labels.get(twin) ?? (inner && this.spanOf(inner));
  }

  /** @param hasLocal whether the local with this position is in scope there */
  placeAt(key: string, hasLocal: (position: number) => boolean): WaitingPlace | undefined {
    const places = (this.spots.get(key) ?? []).map((spot) => {
      if (!this.places.has(spot))
        this.places.set(spot, new WaitingPlace(this, spot, callingSiteOf(spot.node)!));
      return this.places.get(spot)!;
    });
    const fitting = places.filter(({ locals }) =>
      locals.every((local) => hasLocal(positionOfLocal(local))),
    );
    return fitting.sort((a, b) => b.locals.length - a.locals.length).at(0);
  }
}

/** The maps of one `save` or `restore`. */
export class CodeMaps {
  private readonly byCode = new Map<Code, CodeMap>();

  of(closure: Closure): CodeMap {
    if (!this.byCode.has(closure.code)) this.byCode.set(closure.code, new CodeMap(closure));
    return this.byCode.get(closure.code)!;
  }
}
