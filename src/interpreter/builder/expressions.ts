import type * as ast from "../../parser/ast.js";
import type { Variable } from "../../parser/resolver.js";
import { leftSpine, type Leaf, type Link } from "../../parser/spine.js";
import { LONG_STRING } from "../../runtime/allocation.js";
import type { FieldName } from "../../runtime/field-name.js";
import { isNumber } from "../../runtime/values.js";
import type { Outcome } from "../control/suspension.js";
import type { Dialect } from "../model/dialect.js";
import type { Site } from "../model/site.js";
import { Call } from "../nodes/call.js";
import { Equal, EqualToNil } from "../nodes/comparison.js";
import {
  MakeEmptyTable,
  MakeMixedTable,
  MakeTable,
  MAX_SIMPLE_FIELDS,
  type FieldKey,
} from "../nodes/constructors.js";
import { GetField, GetIndex, Length } from "../nodes/indexing.js";
import { withFormula } from "../nodes/integer-formula.js";
import { FirstVararg, Varargs } from "../nodes/lists.js";
import { And, Choice, Not, Or, Pipeline } from "../nodes/logic.js";
import { GetMethod } from "../nodes/methods.js";
import { NIL, Operand, type OperandList } from "../nodes/node.js";
import { ProbedAfter, ProbedBefore } from "../nodes/probed.js";
import { JoinStrings, Stringify } from "../nodes/strings.js";
import { TableVarargs } from "../nodes/vararg-table.js";
import { GetCaptured, MakeClosure } from "../nodes/variables.js";
import { valueOf } from "../operations/constants.js";
import type { Layout } from "./layout.js";
import { operatorNode, type ComputingOperator } from "./operators.js";

/** A longer chain of operators or suffixes is cut into stages, so that running it needs little stack. */
const MAX_CHAIN_LINKS = 32;
/** The last stage runs the earlier ones, so two stages can be on the stack. */
const MAX_CHAIN_HEIGHT = 2 * MAX_CHAIN_LINKS;

const POSITIONAL: FieldKey = { kind: "positional" };

export function givesList(
  node: ast.Expression | undefined,
): node is ast.Call | ast.MethodCall | ast.Vararg {
  return node?.kind === "Call" || node?.kind === "MethodCall" || node?.kind === "Vararg";
}

/** How many JavaScript frames the nodes of a chain take. A call takes two. */
function framesOf(spine: ast.Expression[]): number {
  const isCall = spine.length > 1 && givesList(spine.at(-1));
  return Math.min(spine.length, MAX_CHAIN_HEIGHT) + Number(isCall);
}

/** Where the last `..` of a chain is. C Lua runs the chain as one operation, on that line. */
function lastConcatenationIn(node: ast.Expression | ast.Statement): number | undefined {
  let offset: number | undefined;
  for (; node.kind === "Binary" && node.operator === ".."; node = node.right)
    offset = node.operatorStart;
  return offset;
}

export class ExpressionBuilder {
  varargSlot = -1;
  /** The calls that keep all their results, and whether each is a tail call. */
  private readonly listCalls = new Map<ast.Expression, boolean>();
  private readonly dialect: Dialect;

  constructor(
    readonly layout: Layout,
    readonly upvalues: Operand[],
  ) {
    this.dialect = layout.prototype.chunk.machine.dialect;
  }

  fieldName(name: string): FieldName {
    return this.layout.prototype.chunk.fieldName(name);
  }

  operand(node: ast.Expression): Operand {
    const { layout } = this;
    const spine = leftSpine(node);
    return layout.tolls.operand(() => layout.nested(() => this.chain(spine), framesOf(spine)));
  }

  /** An operand that its parent may not evaluate. */
  private skippable(node: ast.Expression): Operand {
    const probe = this.layout.probe("before", node);
    const operand = this.operand(node);
    // The cast is safe: the probe passes on one value.
    return probe ? (Operand.of(new ProbedBefore(probe, operand)) as Operand) : operand;
  }

  private probedAfter(node: ast.Expression | ast.Identifier, operand: Operand): Operand {
    if (this.layout.label) return this.layout.label(node, operand);
    // Nothing is left of a function after its tail call.
    const isTailCall = operand.node instanceof Call && operand.node.isTail;
    const probe = isTailCall ? undefined : this.layout.probe("after", node);
    // The cast is safe: only `allOf` asks for a list.
    return probe ? (Operand.of(new ProbedAfter(operand, probe)) as Operand) : operand;
  }

  allOf(node: ast.Call | ast.MethodCall | ast.Vararg, isTail = false): Operand<Outcome> {
    if (node.kind === "Vararg")
      return this.namedVarargs(node, true) ?? Operand.of(new Varargs(this.varargSlot));
    this.listCalls.set(node, isTail && this.dialect.hasTailCalls);
    return this.operand(node);
  }

  list(nodes: ast.Expression[]): OperandList {
    const last = nodes.at(-1);
    const operands = (givesList(last) ? nodes.slice(0, -1) : nodes).map((node) =>
      this.operand(node),
    );
    return { operands, rest: givesList(last) ? this.allOf(last) : undefined };
  }

  private chain(spine: [Leaf, ...Link[]]): Operand {
    const { layout } = this;
    let result = this.probedAfter(spine[0], this.leaf(spine[0]));
    layout.tolls.leaf(spine[0], result);
    const stages: Operand[] = [];
    const slot = spine.length > MAX_CHAIN_LINKS + 1 ? layout.reserve() : -1;
    for (let index = 1; index < spine.length; index++) {
      const remaining = spine.length - index;
      if (slot >= 0 && remaining % MAX_CHAIN_LINKS === 0) {
        stages.push(result);
        result =
          remaining === MAX_CHAIN_LINKS
            ? Operand.of(new Pipeline(stages, slot))
            : Operand.local(slot);
      }
      const [node, left] = [spine[index] as Link, result];
      result = layout.tolls.link(node, remaining < MAX_CHAIN_HEIGHT, () =>
        layout.nested(() => this.probedAfter(node, this.link(node, left)), 0),
      );
    }
    return result;
  }

  /** For an expression whose left operand has been built. */
  private link(node: Link, left: Operand): Operand {
    const { layout } = this;
    switch (node.kind) {
      case "Binary":
        if (node.operator === "and") return Operand.of(new And(left, this.skippable(node.right)));
        if (node.operator === "or") return Operand.of(new Or(left, this.skippable(node.right)));
        return this.withRight(node, node.left, node.right, (right) =>
          this.binary(node, left, right),
        );
      case "Field":
        return this.index(
          left,
          Operand.constant(node.field.name),
          layout.site("index", node, node.field.span.start),
        );
      case "Index": {
        const site = () => layout.site("index", node, node.span.end - 1);
        return this.withRight(node, node.object, node.key, (key) => this.index(left, key, site()));
      }
      case "Call":
        return this.call(node, left, []);
      case "MethodCall": {
        const slot = left.isStable ? -1 : layout.reserve();
        const site = layout.site("index", node, node.method.span.start);
        const method = new GetMethod(left, this.fieldName(node.method.name), site, slot);
        return this.call(node, this.probedAfter(node.method, Operand.of(method)), [
          slot < 0 ? left : Operand.local(slot),
        ]);
      }
      case "Instantiation":
        return left;
    }
  }

  /** Whether Lua would read this operand only after evaluating `later`, and a call there could change it. */
  isReadLate(node: ast.Expression, later: ast.Expression): boolean {
    if (
      node.kind !== "Name" ||
      later.kind === "Name" ||
      later.kind === "Number" ||
      later.kind === "String"
    )
      return false;
    const variable = this.layout.resolution.variableOf(node);
    return (
      variable.assignedByClosure &&
      variable.name === node.name &&
      this.layout.slotOf(variable) !== undefined
    );
  }

  /** C Lua reads a local in place, so in `count + bump()` it sees the change that `bump` makes. */
  private withRight(
    parent: ast.Binary | ast.Index,
    left: ast.Expression,
    right: ast.Expression,
    combine: (right: Operand) => Operand,
  ): Operand {
    const operand = this.operand(right);
    const isCopied = parent.kind === "Binary" && parent.operator === "..";
    if (isCopied || !this.isReadLate(left, right)) return combine(operand);
    const slot = this.layout.reserve();
    return Operand.of(new Pipeline([operand, combine(Operand.local(slot))], slot));
  }

  binary(node: ast.Binary | ast.CompoundAssignment, left: Operand, right: Operand): Operand {
    const { operator, operatorStart } = node;
    if (operator !== "==" && operator !== "~=") {
      return this.compute(operator as ComputingOperator, left, right, node, operatorStart);
    }
    const expected = operator === "==";
    if (right.isConstant && right.constant === undefined)
      return Operand.of(new EqualToNil(left, expected));
    return Operand.of(
      new Equal(left, right, this.operatorSite("eq", node, operatorStart), expected),
    );
  }

  private compute(
    operator: ComputingOperator,
    left: Operand,
    right: Operand,
    node: ast.Expression | ast.Statement,
    offset: number,
  ): Operand {
    const siteFor = (event: Site["purpose"]) => this.operatorSite(event, node, offset);
    const operand = Operand.of(operatorNode(this.dialect, operator, left, right, siteFor));
    return this.dialect.hasIntegers ? withFormula(operand, left, right) : operand;
  }

  private operatorSite(
    purpose: Site["purpose"],
    node: ast.Expression | ast.Statement,
    offset: number,
  ): Site {
    const { lines } = this.layout.prototype.chunk;
    const isComparison = purpose === "eq" || purpose === "lt" || purpose === "le";
    const isAtEnd = isComparison || this.dialect.wording.blamesLastOperand;
    const blamed = isAtEnd ? node.span.end - 1 : (lastConcatenationIn(node) ?? offset);
    // On one line, the operator is the better place for a caret.
    return this.layout.site(
      purpose,
      node,
      lines.lineAt(blamed) > lines.lineAt(offset) ? blamed : offset,
    );
  }

  index(object: Operand, key: Operand, site: Site): Operand {
    const isName = typeof key.constant === "string";
    return Operand.of(
      isName
        ? new GetField(object, this.fieldName(key.constant), site)
        : new GetIndex(object, key, site),
    );
  }

  private call(node: ast.Call | ast.MethodCall, callee: Operand, receiver: Operand[]): Operand {
    const isTail = this.listCalls.get(node);
    const { operands, rest } = this.list(node.arguments);
    const site = this.layout.site("call", node, node.argumentsStart);
    const call = new Call(
      callee,
      { operands: [...receiver, ...operands], rest },
      site,
      isTail !== undefined,
      isTail === true,
    );
    // It gives a list only if `allOf` asked for one.
    return Operand.of(call) as Operand;
  }

  private leaf(node: Leaf): Operand {
    const { layout } = this;
    switch (node.kind) {
      case "Nil":
      case "Boolean":
      case "Number":
      case "String":
        return this.literal(node);
      case "Name": {
        const variable = this.variable(layout.resolution.variableOf(node));
        if (!layout.resolution.isGlobal(node)) return variable;
        return this.index(
          variable,
          Operand.constant(node.name),
          layout.site("index", node, node.span.start),
        );
      }
      case "Vararg":
        return this.namedVarargs(node, false) ?? Operand.of(new FirstVararg(this.varargSlot));
      case "Function":
        return this.closure(node);
      case "Table":
        // These nodes take more of the JavaScript stack than most, so they count as taller.
        return layout.nested(() => this.table(node), 1);
      case "Interpolation":
        return layout.nested(() => this.interpolation(node), 3);
      case "Unary":
        return this.unary(node, this.operand(node.operand));
      case "Parenthesized":
      case "Cast":
        return this.operand(node.expression);
      case "IfExpression": {
        const conditions = node.clauses.map(({ condition }) => this.skippable(condition));
        const values = [...node.clauses.map(({ value }) => value), node.otherwise];
        return Operand.of(
          new Choice(
            conditions,
            values.map((value) => this.skippable(value)),
          ),
        );
      }
    }
  }

  /** `...`, if the function declares it as `...name`. */
  private namedVarargs(node: ast.Vararg, givesAll: boolean): Operand | undefined {
    const { layout } = this;
    const { syntax } = layout.prototype;
    if (syntax.kind === "Chunk" || !syntax.varargTable) return undefined;
    const table = this.variable(layout.resolution.variableOf(syntax.varargTable));
    const site = layout.site("position", node, node.span.start);
    // It gives a list only if `allOf` asked for one.
    return Operand.of(new TableVarargs(table, givesAll, site)) as Operand;
  }

  private literal(node: ast.Literal): Operand {
    if (node.kind !== "String") return Operand.constant(valueOf(this.dialect, node));
    if (node.value.length < LONG_STRING) return Operand.constant(this.fieldName(node.value).name);
    return Operand.constant(this.layout.prototype.chunk.longLiteral(node));
  }

  variable(variable: Variable): Operand {
    if (variable.constant) return this.literal(variable.constant);
    const slot = this.layout.slotOf(variable);
    if (slot === undefined) return this.upvalues[this.layout.upvalueIndex(variable)];
    return variable.captured ? Operand.of(new GetCaptured(slot)) : Operand.local(slot);
  }

  private unary(node: ast.Unary, operand: Operand): Operand {
    const { operator, span } = node;
    if (operator === "not") return Operand.of(new Not(operand));
    if (operator === "#")
      return Operand.of(new Length(operand, this.operatorSite("len", node, span.start)));
    const constant = operand.constant ?? undefined;
    if (operator === "-" && isNumber(constant))
      return Operand.constant(this.dialect.operators.unm(constant, constant));
    return this.compute(`unary ${operator}`, operand, NIL, node, span.start);
  }

  private closure(node: ast.FunctionExpression): Operand {
    const { layout } = this;
    const prototype = layout.prototype.chunk.prototypeOf(node);
    const sources = prototype.upvalues.map(
      (variable) => layout.slotOf(variable) ?? ~layout.upvalueIndex(variable),
    );
    layout.tolls.add(sources.length);
    return Operand.of(new MakeClosure(prototype, sources));
  }

  private interpolation(node: ast.Interpolation): Operand {
    const pieces: Operand[] = [Operand.constant(node.strings[0])];
    node.expressions.forEach((hole, index) => {
      const site = this.layout.site("tostring", node, hole.span.start);
      pieces.push(
        Operand.of(new Stringify(this.operand(hole), site)),
        Operand.constant(node.strings[index + 1]),
      );
    });
    const operands = pieces.filter(({ constant }) => constant !== "");
    return Operand.of(new JoinStrings(operands, this.layout.site("concat", node, node.span.start)));
  }

  private table(node: ast.TableConstructor): Operand {
    const { fields } = node;
    if (fields.length === 0) return Operand.of(new MakeEmptyTable());
    const last = fields[fields.length - 1];
    const spread = last.key === undefined && givesList(last.value) ? last.value : undefined;
    const operands: Operand[] = [];
    const keys = (spread ? fields.slice(0, -1) : fields).map(({ key, value }): FieldKey => {
      const isComputed = key !== undefined && key.kind !== "String";
      if (isComputed) operands.push(this.operand(key));
      operands.push(this.operand(value));
      if (isComputed)
        return { kind: "computed", site: this.layout.site("newindex", node, value.span.end - 1) };
      return key ? { kind: "named", name: this.fieldName(key.value).name } : POSITIONAL;
    });
    if (!spread && fields.length <= MAX_SIMPLE_FIELDS) {
      if (keys.every((key) => key === POSITIONAL))
        return Operand.of(new MakeTable(operands, undefined, this.dialect.Sizing.findsInnerHoles));
      const names = keys.flatMap((key) => (key.kind === "named" ? [key.name] : []));
      const { shapes } = this.layout.prototype.chunk.machine;
      const shape = names.length === keys.length ? shapes.shapeOf(names) : undefined;
      if (shape) return Operand.of(new MakeTable(operands, shape));
    }
    const rest = spread && this.allOf(spread);
    return Operand.of(
      new MakeMixedTable(
        { operands, rest },
        keys,
        this.layout.site("newindex", node, node.span.start),
      ),
    );
  }
}
