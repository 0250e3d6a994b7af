/**
 * The instructions of expressions. C Lua puts off the last instruction of an expression until it knows
 * how the value is used, and by then it may have read on to another line. So listing an expression
 * gives a `Deferred`, and `place` or `test` finishes it.
 */
import type * as ast from "../../../parser/ast.js";
import { leftSpine, type Leaf, type Link } from "../../../parser/spine.js";
import type { Dialect } from "../../model/dialect.js";
import { foldNumerals } from "../../operations/constants.js";
import type { Listing } from "./listing.js";

export interface Deferred {
  /**
   * - `constant`, `local`, `upvalue`: there is no instruction yet, and there may never be one.
   * - `read`: a global or an element of a table, which is still to be read.
   * - `negation`: `not x`, which needs no instruction of its own in a condition.
   * - `comparison`: a jump, which takes more instructions to become a value.
   * - `computed`: the last instruction can leave the value in any variable.
   * - `temporary`: the value is in a register of its own.
   */
  form:
    | "constant"
    | "local"
    | "upvalue"
    | "read"
    | "negation"
    | "comparison"
    | "computed"
    | "temporary";
  syntax: ast.Expression;
  /** Set for the right operand of `and` or `or`, which may be skipped. */
  skips?: Skips;
}

interface Skips {
  /** The outermost `and` or `or`. */
  syntax: ast.Binary;
  /** Whether the jumps taken on true, and on false, still need code to load a boolean. */
  needsBoolean: { true: boolean; false: boolean };
}

/** Which operands an instruction takes directly. `constants` includes locals. */
type Takes = "nothing" | "locals" | "constants";

export const endOf = ({ span }: { span: ast.Span }) => span.end - 1;

const COMPARISONS = ["==", "~=", "<", "<=", ">", ">="];
/** In Lua 5.4, these need no instruction to load a numeral on their left. */
const NUMERAL_ON_THE_LEFT = ["+", "*", "&", "|", "~", "<<"];

function numeralOf({ form, syntax, skips }: Deferred): ast.NumberLiteral | undefined {
  return form === "constant" && syntax.kind === "Number" && !skips ? syntax : undefined;
}

/** Whether the value fits in an instruction's one-byte operand. */
function isSmallInteger(value: Deferred): boolean {
  const number = Number(numeralOf(value)?.text);
  return Number.isInteger(number) && Math.abs(number) < 128;
}

function isTruthy(literal: ast.Expression): boolean {
  return literal.kind === "Boolean" ? literal.value : literal.kind !== "Nil";
}

export class ExpressionLister {
  private readonly dialect: Dialect;

  constructor(
    private readonly listing: Listing,
    private readonly isLocal: (node: ast.Name) => boolean,
  ) {
    this.dialect = listing.chunk.machine.dialect;
  }

  list(node: ast.Expression): Deferred {
    const [root, ...links] = leftSpine(node);
    return links.reduce((left, link) => this.link(link, left), this.leaf(root));
  }

  /** Places values in consecutive registers, each but the last at the comma after it. */
  placeAll(nodes: ast.Expression[], lastOffset: number): void {
    for (const node of nodes) {
      const offset = node === nodes.at(-1) ? lastOffset : this.listing.tokenFrom(node.span.end);
      this.place(this.list(node), offset, "nothing");
    }
  }

  /** Finishes a value for an instruction that needs it. */
  place(deferred: Deferred, offset: number, takes: Takes): void {
    const { listing } = this;
    const { form, syntax, skips } = this.load(deferred, offset);
    if (skips) takes = "nothing";
    if (form === "negation") listing.add(endOf(syntax));
    else if (form === "comparison" || (form === "local" && takes === "nothing"))
      listing.add(offset);
    else if (form === "constant" && takes !== "constants") {
      if (syntax.kind === "Nil") listing.addNil(offset);
      else listing.add(offset);
    }
    if (skips === undefined) return;
    listing.open("after", skips.syntax);
    listing.endsInNil = false;
    if (this.dialect.bytecode.isFrom51) listing.add(offset, "no landing");
    if (skips.needsBoolean.true || skips.needsBoolean.false) listing.add(offset);
  }

  /** Finishes a value for a jump taken if its truth is `jumpsIf`. False if the jump is never taken. */
  test(deferred: Deferred, offset: number, jumpsIf: boolean): boolean {
    const { form, syntax } = this.load(deferred, offset);
    this.listing.endsInNil = false;
    if (form === "constant" && isTruthy(syntax) !== jumpsIf) return false;
    if (form !== "comparison") this.listing.add(offset);
    return true;
  }

  /** Reads a global, an element or an upvalue. */
  private load(value: Deferred, offset: number): Deferred {
    if (value.form !== "read" && value.form !== "upvalue") return value;
    this.listing.add(offset);
    if (value.form === "read") this.listing.continueAt("after", value.syntax);
    return { ...value, form: "computed" };
  }

  /** The instruction of an operation that the evaluator has a node for. */
  private operation(syntax: ast.Expression, offset: number, form: Deferred["form"]): Deferred {
    this.listing.add(offset);
    this.listing.continueAt("after", syntax);
    return { form, syntax };
  }

  private leaf(node: Leaf): Deferred {
    const { listing } = this;
    switch (node.kind) {
      case "Nil":
      case "Boolean":
      case "Number":
      case "String":
        return { form: "constant", syntax: node };
      case "Name":
        return this.name(node);
      case "Vararg":
        listing.add(listing.tokenBefore(node.span.start));
        return { form: "computed", syntax: node };
      case "Function":
        listing.add(endOf(node));
        return { form: this.dialect.bytecode.isFrom51 ? "computed" : "temporary", syntax: node };
      case "Table":
        return this.table(node);
      case "Unary":
        return this.unary(node);
      case "Parenthesized":
      case "Cast":
        return this.load(this.list(node.expression), endOf(node));
      case "Interpolation":
        this.placeAll(node.expressions, endOf(node));
        return this.operation(node, endOf(node), "temporary");
      case "IfExpression":
        return this.choice(node);
    }
  }

  private name(node: ast.Name): Deferred {
    const { resolution } = this.listing.chunk;
    if (resolution.isGlobal(node)) return { form: "read", syntax: node };
    const { constant } = resolution.variableOf(node);
    if (constant) return { form: "constant", syntax: constant };
    return { form: this.isLocal(node) ? "local" : "upvalue", syntax: node };
  }

  /** For an expression whose left operand has been listed. */
  private link(node: Link, left: Deferred): Deferred {
    if (node.kind === "Field" || node.kind === "Index") return this.element(node, left);
    if (node.kind === "Call" || node.kind === "MethodCall") return this.call(node, left);
    if (node.kind === "Instantiation") return left;
    if (node.operator === "and" || node.operator === "or") return this.logical(node, left);
    if (node.operator === "..") return this.concatenation(node, left);
    return COMPARISONS.includes(node.operator)
      ? this.comparison(node, left)
      : this.arithmetic(node, left);
  }

  private element(node: ast.Field | ast.Index, object: Deferred): Deferred {
    const { isFrom51 } = this.dialect.bytecode;
    const isIndexedInPlace = object.form === "upvalue" && !isFrom51;
    if (!isIndexedInPlace) this.place(object, endOf(node.object), "locals");
    if (node.kind === "Index") {
      const key = this.key(node.key);
      if (isIndexedInPlace && key.syntax.kind !== "String") this.listing.add(endOf(node));
      this.placeKey(key, endOf(node));
    }
    return { form: "read", syntax: node };
  }

  private key(node: ast.Expression): Deferred {
    const key = this.load(this.list(node), endOf(node));
    if (key.skips === undefined && key.form !== "negation") return key;
    this.place(key, endOf(node), "locals");
    return { form: "temporary", syntax: node };
  }

  private placeKey(key: Deferred, offset: number): void {
    const isInline = key.syntax.kind === "String" || isSmallInteger(key);
    this.place(key, offset, isInline || this.dialect.bytecode.isFrom51 ? "constants" : "locals");
  }

  private call(node: ast.Call | ast.MethodCall, callee: Deferred): Deferred {
    const { listing } = this;
    if (node.kind === "Call") {
      this.place(callee, endOf(node.callee), "nothing");
    } else {
      this.place(callee, endOf(node.method), "locals");
      listing.add(endOf(node.method));
      listing.continueAt("after", node.method);
    }
    this.placeAll(node.arguments, endOf(node));
    return this.operation(node, listing.tokenFrom(node.argumentsStart), "temporary");
  }

  private logical(node: ast.Binary, left: Deferred): Deferred {
    const { listing } = this;
    const jumpsIf = node.operator === "or";
    const jumps = this.test(left, node.operatorStart, jumpsIf);
    // This counts only if the jump is taken, since the next instruction undoes it.
    if (jumps) listing.add(node.operatorStart, "landing");
    listing.open("before", node.right);
    const right = this.load(this.list(node.right), endOf(node));
    if (jumps && right.form === "constant") listing.add(endOf(node), "no landing");
    if (!jumps && left.skips === undefined) return right;
    const needsBoolean = { true: false, false: false, ...right.skips?.needsBoolean };
    needsBoolean[`${jumpsIf}`] ||=
      left.form === "comparison" ||
      left.form === "negation" ||
      left.skips?.needsBoolean[`${jumpsIf}`] === true;
    return { ...right, skips: { syntax: node, needsBoolean } };
  }

  /** A chain of `..` is one instruction, listed with the last `..`. */
  private concatenation(node: ast.Binary, left: Deferred): Deferred {
    this.place(left, node.operatorStart, "nothing");
    const right = this.list(node.right);
    if (right.syntax.kind === "Binary" && right.syntax.operator === ".." && !right.skips)
      return right;
    this.place(right, endOf(node), "nothing");
    const form = this.dialect.bytecode.isFrom51 ? "computed" : "temporary";
    return this.operation(node, this.placeOfOperator(node, node.operatorStart), form);
  }

  private comparison(node: ast.Binary, left: Deferred): Deferred {
    const isEquality = node.operator === "==" || node.operator === "~=";
    const takesAny = isEquality || this.dialect.bytecode.isFrom51 || isSmallInteger(left);
    this.place(left, node.operatorStart, takesAny ? "constants" : "locals");
    this.place(this.list(node.right), endOf(node), "constants");
    return this.operation(node, endOf(node), "comparison");
  }

  private arithmetic(node: ast.Binary, left: Deferred): Deferred {
    const { isFrom51 } = this.dialect.bytecode;
    const a = numeralOf(left);
    if (a === undefined) this.place(left, node.operatorStart, isFrom51 ? "constants" : "locals");
    const right = this.list(node.right);
    const b = numeralOf(right);
    const folded = a && b && foldNumerals(this.dialect, node, a, b);
    if (folded) return { form: "constant", syntax: folded };
    this.place(right, endOf(node), b || isFrom51 ? "constants" : "locals");
    if (a && !isFrom51 && (b || !NUMERAL_ON_THE_LEFT.includes(node.operator)))
      this.listing.add(endOf(node));
    return this.operation(node, this.placeOfOperator(node, node.operatorStart), "computed");
  }

  private placeOfOperator(node: ast.Expression, operatorStart: number): number {
    return this.dialect.wording.blamesLastOperand ? endOf(node) : operatorStart;
  }

  private unary(node: ast.Unary): Deferred {
    const operand = this.load(this.list(node.operand), endOf(node));
    if (node.operator === "not") return this.negation(node, operand);
    const numeral = numeralOf(operand);
    const folded = numeral && foldNumerals(this.dialect, node, numeral, numeral);
    if (folded) return { form: "constant", syntax: folded };
    this.place(operand, endOf(node), "locals");
    this.listing.add(this.placeOfOperator(node, node.span.start));
    return { form: "computed", syntax: node };
  }

  private negation(node: ast.Unary, { form, syntax, skips }: Deferred): Deferred {
    skips &&= { ...skips, needsBoolean: { true: true, false: true } };
    if (form === "negation") this.listing.add(endOf(syntax));
    if (form === "comparison") return { form, syntax: node, skips };
    if (form !== "constant") return { form: "negation", syntax: node, skips };
    return { form, syntax: { kind: "Boolean", value: !isTruthy(syntax), span: node.span }, skips };
  }

  private table(node: ast.TableConstructor): Deferred {
    const { listing } = this;
    listing.add(listing.tokenBefore(node.span.start));
    for (const field of node.fields) {
      const { key, value } = field;
      if (key === undefined) {
        const isLast = field === node.fields.at(-1);
        const offset = isLast ? endOf(node) : listing.tokenFrom(value.span.end);
        this.place(this.list(value), offset, "nothing");
      } else {
        this.placeKey(this.key(key), listing.tokenBefore(value.span.start));
        this.place(this.list(value), endOf(value), "constants");
        listing.add(endOf(value));
      }
    }
    if (node.fields.some(({ key }) => key === undefined)) listing.add(endOf(node));
    return { form: "temporary", syntax: node };
  }

  private choice(node: ast.IfExpression): Deferred {
    const arm = (value: ast.Expression) => {
      this.listing.open("before", value);
      this.place(this.list(value), endOf(value), "nothing");
    };
    for (const { condition, value } of node.clauses) {
      this.listing.open("before", condition);
      this.test(this.list(condition), endOf(condition), false);
      arm(value);
    }
    arm(node.otherwise);
    this.listing.open("after", node);
    return { form: "temporary", syntax: node };
  }
}
