import type * as ast from "../../parser/ast.js";
import { bindingsOf, trailingLabelsStart } from "../../parser/jumps.js";
import { NO_VALUES } from "../../runtime/values.js";
import { callDirectly, callThroughFrame } from "../calling/calls.js";
import { DISCARD, RETURN_ALL, RETURN_ONE, type Action } from "../control/actions.js";
import { Jump } from "../control/suspension.js";
import type { Code, Prototype } from "../model/closure.js";
import type { Cell } from "../model/frame.js";
import { ClosingScope } from "../nodes/closing-scope.js";
import { CLOSING_VALUE, GenericFor, STATE_SLOTS } from "../nodes/generic-for.js";
import { ValueList } from "../nodes/lists.js";
import { BackwardGoto, Forever, type Loop, type LoopParts } from "../nodes/loops.js";
import { Operand } from "../nodes/node.js";
import { NumericFor } from "../nodes/numeric-for.js";
import { ShareLocal } from "../nodes/variables.js";
import { AssignmentBuilder } from "./assignments.js";
import { ExpressionBuilder, givesList } from "./expressions.js";
import { Layout } from "./layout.js";
import type { Labeller, Prober } from "./probes.js";
import { Sequence, type Path } from "./sequence.js";

/** The JavaScript frames of a call itself, on top of those of the function's nodes. */
const CALL_WEIGHT = 4;

/** @param cells the upvalues, if the code is for one closure only */
export function buildCode(prototype: Prototype, cells: readonly Cell[] | undefined): Code {
  const upvalues = prototype.upvalues.map((_, index) =>
    cells ? Operand.bound(cells[index]) : Operand.upvalue(index),
  );
  const code = new StatementBuilder(prototype, upvalues).build();
  prototype.chunk.machine.jit?.onBuild(code);
  return code;
}

/** A copy of some code that has probes in it. It reads its upvalues through the same operands. */
export function buildWatchedCode(
  prototype: Prototype,
  upvalues: Operand[],
  prober?: Prober,
  label?: Labeller,
): Code {
  return new StatementBuilder(prototype, upvalues, prober, label).build();
}

interface LoopJumps {
  exit: Jump;
  /** Where `continue` leads. In a `repeat` that is a label before the test, made on first use. */
  next: Jump | undefined;
}

/** Ends the body of a `repeat`. `addScope` adds the scope of a `<close>` variable, with a test of its own. */
type UntilTest = (sequence: Sequence, addScope?: () => void) => void;

class StatementBuilder {
  private readonly layout: Layout;
  private readonly expressions: ExpressionBuilder;
  private readonly assignments: AssignmentBuilder;
  private readonly allActions: Action[] = [];
  private readonly loopNodes: Loop<unknown>[] = [];
  private readonly labels = new Map<ast.Label, Jump>();
  private readonly loops = new Map<ast.Loop, LoopJumps>();
  /** How many enclosing scopes may have something to close, which rules out tail calls. */
  private closingScopes = 0;

  constructor(
    private readonly prototype: Prototype,
    upvalues: Operand[],
    prober?: Prober,
    label?: Labeller,
  ) {
    this.layout = new Layout(prototype, prober, label);
    this.expressions = new ExpressionBuilder(this.layout, upvalues);
    this.assignments = new AssignmentBuilder(this.layout, this.expressions);
  }

  build(): Code {
    const { layout, expressions } = this;
    const { syntax } = this.prototype;
    const parameters = syntax.kind === "Function" ? syntax.parameters : [];
    const sequence = new Sequence(this.allActions, this.layout.tolls);
    this.assignments.declare(parameters, layout.reserve(parameters.length), sequence);
    if (syntax.kind === "Chunk" || syntax.isVararg) expressions.varargSlot = layout.reserve();
    const entry = layout.site("position", undefined, syntax.span.start);
    const arg = layout.resolution.implicitArgs.get(syntax);
    if (arg) this.assignments.implicitArg(arg.binding, arg.isFilled, sequence);
    if (syntax.kind === "Function" && syntax.varargTable)
      this.assignments.implicitArg(syntax.varargTable, true, sequence);
    this.body(syntax.body, sequence);
    const end = syntax.kind === "Chunk" ? (syntax.body.at(-1)?.span.end ?? 1) : syntax.span.end;
    sequence.pendingSite = layout.site("position", undefined, end - 1);
    sequence.add(RETURN_ALL, Operand.constant(NO_VALUES));
    return {
      body: sequence.finish(),
      call: callDirectly,
      callWithList: callThroughFrame,
      loops: this.loopNodes,
      frameSize: layout.frameSize,
      weight: 2 * layout.height + CALL_WEIGHT,
      parameterCount: parameters.length,
      varargSlot: expressions.varargSlot,
      entry,
      actions: this.allActions,
      upvalues: expressions.upvalues,
    };
  }

  /** For the body of a node: a loop, or the scope of a `<close>` variable. */
  private innerSequence(fill: (sequence: Sequence) => void): Action | undefined {
    const sequence = new Sequence(this.allActions, this.layout.tolls);
    this.layout.nested(() => fill(sequence), 2);
    return sequence.entry;
  }

  private block(nodes: ast.Statement[], sequence: Sequence): void {
    this.layout.nested(() => this.body(nodes, sequence), 0);
  }

  /** A block whose variables stay in scope afterwards. */
  private body(nodes: ast.Statement[], sequence: Sequence): void {
    this.statements(nodes, sequence);
    sequence.probe(this.layout.probe("after", nodes));
  }

  /** What follows a `<close>` variable becomes the body of the node that closes it. */
  private statements(nodes: ast.Statement[], sequence: Sequence, test?: UntilTest): void {
    const split = nodes.findIndex(isClosing) + 1;
    for (const node of split > 0 ? nodes.slice(0, split) : nodes) this.statement(node, sequence);
    if (split === 0) return test?.(sequence);
    const scopeEnd = test ? nodes.length : trailingLabelsStart(nodes);
    const declaration = nodes[split - 1];
    const binding = bindingsOf(declaration).find(({ attribute }) => attribute === "close")!;
    const addScope = () => {
      const variable = { slot: this.slotOf(binding), name: binding.name };
      const scope = this.closingScope(variable, declaration, nodes[scopeEnd - 1], (inner) =>
        this.statements(nodes.slice(split, scopeEnd), inner, test),
      );
      sequence.execute(scope);
    };
    if (test) return test(sequence, addScope);
    addScope();
    for (const label of nodes.slice(scopeEnd)) this.statement(label, sequence);
  }

  private slotOf(binding: ast.Binding): number {
    return this.layout.slotOf(this.layout.resolution.variableOf(binding))!;
  }

  private closingScope(
    { slot, name }: { slot: number; name: string },
    firstNode: ast.Statement,
    lastNode: ast.Statement,
    fill: (sequence: Sequence) => void,
  ): ClosingScope {
    const opening = this.layout.site("close", firstNode, firstNode.span.start);
    const closing = this.layout.site("close", firstNode, lastNode.span.end - 1);
    this.closingScopes++;
    const body = this.innerSequence(fill);
    this.closingScopes--;
    return new ClosingScope(slot, name, body, opening, closing);
  }

  private statement(node: ast.Statement, sequence: Sequence): void {
    const { layout, assignments } = this;
    sequence.probe(layout.probe("before", node));
    sequence.pendingSite = layout.site("position", node, node.span.start);
    if (node.kind === "Local") {
      const firstSlot = assignments.intoSlots(node.values, node.bindings.length, sequence);
      assignments.declare(node.bindings, firstSlot, sequence);
    } else if (node.kind === "LocalFunction") {
      assignments.localFunction(node, sequence);
    } else {
      layout.nested(() => this.scopedStatement(node, sequence), 0);
    }
    sequence.pendingSite = undefined;
    sequence.probe(layout.probe("after", node));
    const { chunk, syntax } = this.prototype;
    if (chunk.sharedLocals && syntax.kind === "Chunk" && syntax.body.includes(node)) {
      for (const binding of bindingsOf(node)) {
        sequence.execute(new ShareLocal(this.slotOf(binding), binding.name, chunk.sharedLocals));
      }
    }
  }

  /** For a statement that adds no variable to its block. */
  private scopedStatement(
    node: Exclude<ast.Statement, ast.Local | ast.LocalFunction>,
    sequence: Sequence,
  ): void {
    const { layout, expressions, assignments } = this;
    switch (node.kind) {
      case "Assignment":
        if (node.targets.length > 1 || node.values.length > 1)
          return assignments.multiple(node, sequence);
        return assignments.single(node.targets[0], node.values[0], node.span.end - 1, sequence);
      case "FunctionDeclaration":
        return assignments.single(node.target, node.function, node.span.start, sequence);
      case "Global":
      case "GlobalFunction":
        return assignments.initialGlobals(node, sequence);
      case "CompoundAssignment":
        return assignments.compound(node, sequence);
      case "CallStatement":
        return void sequence.add(DISCARD, expressions.allOf(node.call));
      case "Do":
        return this.block(node.body, sequence);
      case "If":
        return this.if(node, sequence);
      case "While":
      case "Repeat":
        sequence.pendingSite = undefined;
        return sequence.execute(
          this.listed(new Forever(node.kind === "While" ? this.while(node) : this.repeat(node))),
        );
      case "NumericFor":
        return this.numericFor(node, sequence);
      case "GenericFor":
        return this.genericFor(node, sequence);
      case "Return":
        return this.return(node.values, sequence);
      case "Break":
      case "Continue": {
        const loop = layout.resolution.jumps.loops.get(node)!;
        const jumps = this.loops.get(loop)!;
        if (node.kind === "Continue") sequence.probe(layout.probe("after", loop.body));
        return sequence.leave(node.kind === "Break" ? jumps.exit : (jumps.next ??= new Jump()));
      }
      case "Goto": {
        const label = layout.resolution.jumps.gotos.get(node)!;
        if (label.span.start > node.span.start) return sequence.leave(this.jumpTo(label));
        const jump = this.jumpTo(label);
        jump.isBackward = true;
        return sequence.execute(
          new BackwardGoto(jump, layout.site("position", node, node.span.start)),
        );
      }
      case "Label":
        return sequence.place(this.jumpTo(node));
      case "AllGlobals":
      case "TypeAlias":
      case "TypeFunction":
        return;
    }
  }

  private jumpTo(label: ast.Label): Jump {
    if (!this.labels.has(label)) this.labels.set(label, new Jump());
    return this.labels.get(label)!;
  }

  /** Goes on where the condition holds, and gives the path on which it does not. */
  private condition(statement: ast.Statement, node: ast.Expression, sequence: Sequence): Path {
    sequence.pendingSite = this.layout.site("position", statement, node.span.start);
    return sequence.branch(node, this.expressions);
  }

  private if(node: ast.If, sequence: Sequence): void {
    const ends = node.clauses.map((clause) => {
      const whenFalse = this.condition(node, clause.condition, sequence);
      this.block(clause.body, sequence);
      const end = sequence.switchTo(whenFalse);
      sequence.probe(this.layout.probe("after", clause));
      return end;
    });
    this.block(node.otherwise ?? [], sequence);
    for (const end of ends) sequence.merge(end);
  }

  private return(values: ast.Expression[], sequence: Sequence): void {
    const { expressions } = this;
    const [value] = values;
    if (values.length === 0) sequence.add(RETURN_ALL, Operand.constant(NO_VALUES));
    else if (values.length > 1)
      sequence.add(RETURN_ALL, Operand.of(new ValueList(expressions.list(values))));
    else if (!givesList(value)) sequence.add(RETURN_ONE, expressions.operand(value));
    else sequence.add(RETURN_ALL, expressions.allOf(value, this.closingScopes === 0));
  }

  private listed(loop: Loop<unknown>): Loop<unknown> {
    this.loopNodes.push(loop);
    return loop;
  }

  private loop(node: ast.Loop, fill: (body: Sequence, exit: Jump, next: Jump) => void): LoopParts {
    const isGeneric = node.kind === "GenericFor";
    const offset = isGeneric ? node.values[0].span.start : node.span.start;
    const site = this.layout.site(isGeneric ? "for iterator" : "position", node, offset);
    const exit = new Jump();
    const next = new Jump();
    this.loops.set(node, { exit, next: node.kind === "Repeat" ? undefined : next });
    const body = this.layout.tolls.loop(() =>
      this.innerSequence((inner) => fill(inner, exit, next)),
    );
    return { body, exit, next, site };
  }

  /** An endless loop of `if condition then … else break end`. */
  private while(node: ast.While): LoopParts {
    return this.loop(node, (body, exit) => {
      const whenFalse = this.condition(node, node.condition, body);
      this.body(node.body, body);
      body.switchTo(whenFalse);
      body.leave(exit);
    });
  }

  /** An endless loop of `… ::continue:: if condition then break end`, with the test in the body's scope. */
  private repeat(node: ast.Repeat): LoopParts {
    const isSplit = node.body.some(isClosing);
    return this.loop(node, (body, exit, next) =>
      this.statements(node.body, body, (sequence, addScope) => {
        const jumps = this.loops.get(node)!;
        const label = jumps.next;
        jumps.next = undefined;
        addScope?.();
        if (label) sequence.place(label);
        else if (addScope) return;
        const whenFalse = this.condition(node, node.condition, sequence);
        sequence.leave(exit);
        sequence.switchTo(whenFalse);
        if (isSplit) sequence.leave(next);
      }),
    );
  }

  private forBody(node: ast.NumericFor | ast.GenericFor, bindings: ast.Binding[]): LoopParts {
    return this.loop(node, (body) => {
      this.assignments.declare(bindings, this.layout.reserve(bindings.length), body);
      this.body(node.body, body);
    });
  }

  private get shownLoopState() {
    return this.prototype.chunk.machine.dialect.shownLoopState;
  }

  private numericFor(node: ast.NumericFor, sequence: Sequence): void {
    const { layout, assignments } = this;
    const [from, to, by] = [node.from, node.to, node.step].map((bound) =>
      bound
        ? assignments.stabilize(this.expressions.operand(bound), sequence)
        : Operand.constant(1),
    );
    for (const part of this.shownLoopState.numeric)
      layout.declareLoopState([from, to, by][part].slot);
    sequence.execute(
      this.listed(
        new NumericFor(this.forBody(node, [node.binding]), layout.nextSlot, from, to, by),
      ),
    );
  }

  private genericFor(node: ast.GenericFor, sequence: Sequence): void {
    const { bindings, values } = node;
    const base = this.assignments.intoSlots(values, STATE_SLOTS, sequence);
    for (const part of this.shownLoopState.generic) this.layout.declareLoopState(base + part);
    const scope = this.closingScope(
      { slot: base + CLOSING_VALUE, name: "(for state)" },
      node,
      node,
      (inner) =>
        inner.execute(
          this.listed(new GenericFor(this.forBody(node, bindings), base, bindings.length)),
        ),
    );
    sequence.execute(scope);
  }
}

function isClosing(node: ast.Statement): boolean {
  return node.kind === "Local" && node.bindings.some(({ attribute }) => attribute === "close");
}
