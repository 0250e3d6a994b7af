/** Turns the statements of one function into evaluator nodes. */
import type * as ast from "../../parser/ast.js";
import { bindingsOf, trailingLabelsStart } from "../../parser/jumps.js";
import { NO_VALUES } from "../../runtime/values.js";
import type { Code, Prototype } from "../closure.js";
import {
  BackwardGoto,
  Block,
  ClosingScope,
  If,
  IfChain,
  LabeledBlock,
  Leave,
} from "../nodes/blocks.js";
import { CallStatement, type Call } from "../nodes/call.js";
import { CLOSING_VALUE, GenericFor, STATE_SLOTS } from "../nodes/generic-for.js";
import { While, type LoopParts } from "../nodes/loops.js";
import { Operand, Step, type ListExpression, type Statement } from "../nodes/node.js";
import { NumericFor } from "../nodes/numeric-for.js";
import { ReturnAll, ReturnList, ReturnOne } from "../nodes/returns.js";
import { ShareLocal } from "../nodes/variables.js";
import type { Site } from "../site.js";
import { Jump } from "../suspension.js";
import { AssignmentBuilder, type Emit } from "./assignments.js";
import { ExpressionBuilder, givesList } from "./expressions.js";
import { Layout } from "./layout.js";

/** The JavaScript frames of a call itself, on top of those of the function's nodes. */
const CALL_WEIGHT = 4;

export function buildCode(prototype: Prototype): Code {
  return new StatementBuilder(prototype).build();
}

/** The steps of one block, as they are being built. */
class Sequence {
  readonly steps: Step[] = [];
  private readonly labels: Jump[] = [];
  /** The site for the next step, if that starts a statement of the source. */
  pendingSite: Site | undefined;

  constructor(private readonly allSteps: Step[]) {}

  readonly emit: Emit = (statement) => {
    const step = new Step(statement);
    step.site = this.pendingSite;
    this.pendingSite = undefined;
    if (step.site) this.allSteps.push(step);
    this.steps.push(step);
  };

  place(label: Jump): void {
    label.index = this.steps.length;
    this.labels.push(label);
  }

  finish(): Step {
    const { steps, labels } = this;
    if (labels.length === 0) return steps.length === 1 ? steps[0] : new Step(new Block(steps));
    const block = new LabeledBlock(steps);
    for (const label of labels) label.owner = block;
    return new Step(block);
  }
}

interface LoopJumps {
  exit: Jump;
  /** Where `continue` leads. In a `repeat` that is a label before the test, made on first use. */
  next: Jump | undefined;
}

class StatementBuilder {
  private readonly layout: Layout;
  private readonly expressions: ExpressionBuilder;
  private readonly assignments: AssignmentBuilder;
  private readonly watchedSteps: Step[] = [];
  private readonly labels = new Map<ast.Label, Jump>();
  private readonly loops = new Map<ast.Loop, LoopJumps>();
  /** How many scopes around the present statement may have something to close, which rules out tail calls. */
  private closingScopes = 0;

  constructor(private readonly prototype: Prototype) {
    this.layout = new Layout(prototype);
    this.expressions = new ExpressionBuilder(this.layout);
    this.assignments = new AssignmentBuilder(this.layout, this.expressions);
  }

  build(): Code {
    const { layout, expressions } = this;
    const { syntax } = this.prototype;
    const parameters = syntax.kind === "Function" ? syntax.parameters : [];
    const sequence = new Sequence(this.watchedSteps);
    this.assignments.declare(parameters, layout.reserve(parameters.length), sequence.emit);
    if (syntax.kind === "Chunk" || syntax.isVararg) expressions.varargSlot = layout.reserve();
    const entry = layout.site("step", undefined, syntax.span.start);
    this.statements(syntax.body, sequence);
    const last = syntax.body.at(-1);
    if (last?.kind !== "Return" || syntax.body.some(isClosing)) {
      const end = syntax.kind === "Chunk" ? (last?.span.end ?? 1) : syntax.span.end;
      sequence.pendingSite = layout.site("step", undefined, end - 1);
      sequence.emit(new Leave(NO_VALUES));
    }
    return {
      body: sequence.finish(),
      frameSize: layout.frameSize,
      weight: 2 * layout.height + CALL_WEIGHT,
      parameterCount: parameters.length,
      varargSlot: expressions.varargSlot,
      entry,
      steps: this.watchedSteps,
    };
  }

  private block(fill: (sequence: Sequence) => void): Step {
    const sequence = new Sequence(this.watchedSteps);
    this.layout.nested(() => fill(sequence), 2);
    return sequence.finish();
  }

  private body(nodes: ast.Statement[]): Step {
    return this.block((sequence) => this.statements(nodes, sequence));
  }

  /**
   * What follows a `<close>` variable becomes a block of its own, inside the node that closes it.
   *
   * @param test ends a `repeat`. It is given the innermost of those blocks, and any that a `continue` leads to.
   */
  private statements(
    nodes: ast.Statement[],
    sequence: Sequence,
    test?: (sequence: Sequence, rest?: () => void) => void,
  ): void {
    const split = nodes.findIndex(isClosing) + 1;
    for (const node of split > 0 ? nodes.slice(0, split) : nodes) this.statement(node, sequence);
    if (split === 0) return test?.(sequence);
    const scopeEnd = test ? nodes.length : trailingLabelsStart(nodes);
    const binding = bindingsOf(nodes[split - 1]).find(({ attribute }) => attribute === "close")!;
    const slot = this.layout.slotOf(this.layout.resolution.variableOf(binding))!;
    const emitScope = () => {
      const end = nodes[scopeEnd - 1].span.end - 1;
      const rest = (inner: Sequence) => this.statements(nodes.slice(split, scopeEnd), inner, test);
      sequence.emit(
        this.closingScope(slot, binding.name, nodes[split - 1], end, () => this.block(rest)),
      );
    };
    if (test) return test(sequence, emitScope);
    emitScope();
    for (const label of nodes.slice(scopeEnd)) this.statement(label, sequence);
  }

  private closingScope(
    slot: number,
    name: string,
    node: ast.Statement,
    end: number,
    build: () => Step,
  ): Statement {
    const { layout } = this;
    this.closingScopes++;
    const body = build();
    this.closingScopes--;
    return new ClosingScope(
      slot,
      name,
      body,
      layout.site("close", node, node.span.start),
      layout.site("close", node, end),
    );
  }

  private statement(node: ast.Statement, sequence: Sequence): void {
    const { layout, assignments } = this;
    const { emit } = sequence;
    sequence.pendingSite = layout.site("step", node, firstActionOf(node));
    if (node.kind === "Local") {
      assignments.declare(
        node.bindings,
        assignments.intoSlots(node.values, node.bindings.length, emit),
        emit,
      );
    } else if (node.kind === "LocalFunction") {
      assignments.localFunction(node, emit);
    } else {
      layout.nested(() => this.scopedStatement(node, sequence));
    }
    sequence.pendingSite = undefined;
    const { chunk, syntax } = this.prototype;
    if (chunk.sharedLocals && syntax.kind === "Chunk" && syntax.body.includes(node)) {
      for (const binding of bindingsOf(node)) {
        emit(
          new ShareLocal(
            layout.slotOf(layout.resolution.variableOf(binding))!,
            binding.name,
            chunk.sharedLocals,
          ),
        );
      }
    }
  }

  /** For a statement that adds no variable to its block. */
  private scopedStatement(
    node: Exclude<ast.Statement, ast.Local | ast.LocalFunction>,
    sequence: Sequence,
  ): void {
    const { layout, expressions, assignments } = this;
    const { emit } = sequence;
    switch (node.kind) {
      case "Assignment":
        if (node.targets.length > 1 || node.values.length > 1)
          return assignments.multiple(node, emit);
        return assignments.single(node.targets[0], node.values[0], node.span.end - 1, emit);
      case "FunctionDeclaration":
        return assignments.single(node.target, node.function, node.span.start, emit);
      case "CompoundAssignment":
        return assignments.compound(node, emit);
      case "CallStatement":
        return emit(new CallStatement(expressions.operand(node.call).node as Call));
      case "Do":
        return void sequence.steps.push(this.body(node.body));
      case "If":
        return emit(this.if(node));
      case "While": {
        const condition = expressions.operand(node.condition);
        return emit(
          new While(
            this.loop(node, (body) => this.statements(node.body, body)),
            condition,
          ),
        );
      }
      case "Repeat":
        sequence.pendingSite = undefined;
        return emit(this.repeat(node));
      case "NumericFor":
        return this.numericFor(node, emit);
      case "GenericFor":
        return this.genericFor(node, emit);
      case "Return":
        return emit(this.return(node.values));
      case "Break":
      case "Continue": {
        const jumps = this.loops.get(layout.resolution.jumps.loops.get(node)!)!;
        return emit(new Leave(node.kind === "Break" ? jumps.exit : (jumps.next ??= new Jump())));
      }
      case "Goto": {
        const label = layout.resolution.jumps.gotos.get(node)!;
        if (label.span.start > node.span.start) return emit(new Leave(this.jumpTo(label)));
        return emit(
          new BackwardGoto(this.jumpTo(label), layout.site("step", node, node.span.start)),
        );
      }
      case "Label":
        return sequence.place(this.jumpTo(node));
      case "TypeAlias":
      case "TypeFunction":
        return;
    }
  }

  private jumpTo(label: ast.Label): Jump {
    if (!this.labels.has(label)) this.labels.set(label, new Jump());
    return this.labels.get(label)!;
  }

  private if({ clauses, otherwise }: ast.If): Statement {
    const conditions = clauses.map(({ condition }) => this.expressions.operand(condition));
    const bodies = clauses.map(({ body }) => this.body(body));
    if (otherwise) bodies.push(this.body(otherwise));
    return conditions.length === 1
      ? new If(conditions[0], bodies[0], bodies.at(1))
      : new IfChain(conditions, bodies);
  }

  private return(values: ast.Expression[]): Statement {
    const { expressions } = this;
    if (values.length === 0) return new Leave(NO_VALUES);
    if (values.length > 1) return new ReturnList(expressions.list(values));
    const [value] = values;
    if (!givesList(value)) return new ReturnOne(expressions.operand(value));
    const isTail = this.closingScopes === 0 && this.prototype.chunk.machine.dialect.hasTailCalls;
    return new ReturnAll(
      (isTail ? expressions.asTailCall(value) : expressions.operand(value)).node as ListExpression,
    );
  }

  private loop(node: ast.Loop, fill: (sequence: Sequence, next: Jump) => void): LoopParts {
    const isGeneric = node.kind === "GenericFor";
    const offset = isGeneric ? node.values[0].span.start : node.span.start;
    const site = this.layout.site(isGeneric ? "for iterator" : "step", node, offset);
    const exit = new Jump();
    const next = new Jump();
    next.owner = site;
    this.loops.set(node, { exit, next: node.kind === "Repeat" ? undefined : next });
    const body = this.block((sequence) => fill(sequence, next));
    if (node.kind !== "Repeat") body.loopSite = site;
    this.watchedSteps.push(body);
    return { body, exit, next, site };
  }

  /** `while true do … ::continue:: if condition then break end end`, with the test inside the body's scope. */
  private repeat(node: ast.Repeat): Statement {
    const isSplit = node.body.some(isClosing);
    const parts = this.loop(node, (body, next) =>
      this.statements(node.body, body, (sequence, emitRest) => {
        const jumps = this.loops.get(node)!;
        const label = jumps.next;
        jumps.next = undefined;
        emitRest?.();
        if (emitRest && !label) return;
        if (label) sequence.place(label);
        sequence.pendingSite = this.layout.site("step", node, node.condition.span.start);
        const again = isSplit ? new Step(new Leave(next)) : undefined;
        sequence.emit(
          new If(this.expressions.operand(node.condition), new Step(new Leave(jumps.exit)), again),
        );
      }),
    );
    return new While(parts, Operand.constant(true));
  }

  private numericFor(node: ast.NumericFor, emit: Emit): void {
    const { layout, assignments } = this;
    const [from, to, by] = [node.from, node.to, node.step].map((bound) =>
      bound ? assignments.stabilize(this.expressions.operand(bound), emit) : Operand.constant(1),
    );
    for (const { slot } of [from, to, by]) layout.declareLoopState(slot);
    const slot = layout.nextSlot;
    const parts = this.loop(node, (body) => {
      assignments.declare([node.binding], layout.reserve(), body.emit);
      this.statements(node.body, body);
    });
    emit(new NumericFor(parts, slot, from, to, by));
  }

  private genericFor(node: ast.GenericFor, emit: Emit): void {
    const { layout, assignments } = this;
    const { bindings, values } = node;
    const base = assignments.intoSlots(values, STATE_SLOTS, emit);
    for (let slot = base; slot < base + STATE_SLOTS; slot++) layout.declareLoopState(slot);
    const build = () => {
      const parts = this.loop(node, (body) => {
        assignments.declare(bindings, layout.reserve(bindings.length), body.emit);
        this.statements(node.body, body);
      });
      return new Step(new GenericFor(parts, base, bindings.length));
    };
    emit(
      this.closingScope(base + CLOSING_VALUE, "(for state)", node, node.span.end - 1, () =>
        layout.nested(build, 2),
      ),
    );
  }
}

function isClosing(node: ast.Statement): boolean {
  return node.kind === "Local" && node.bindings.some(({ attribute }) => attribute === "close");
}

/** Where a line hook first sees the statement. A function is made at its `end`. */
function firstActionOf(node: ast.Statement): number {
  if (node.kind === "LocalFunction" || node.kind === "FunctionDeclaration")
    return node.span.end - 1;
  if (node.kind === "If") return node.clauses[0].condition.span.start;
  const isFunction = node.kind === "Local" && node.values[0]?.kind === "Function";
  return isFunction ? node.values[0].span.end - 1 : node.span.start;
}
