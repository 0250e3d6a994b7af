/**
 * Where the counters of a chunk go, and what they say about its lines, functions and branches. A counter is
 * a probe. Code with no branch in it shares the counter of the statement, condition or operand around it.
 */
import { statementsIn, walk, type SyntaxNode } from "../../check/walk.js";
import type { Moment } from "../../interpreter/builder/probes.js";
import type { Chunk } from "../../interpreter/model/closure.js";
import type * as ast from "../../parser/ast.js";
import { ANONYMOUS, namingsIn } from "../function-names.js";
import type { FileReport } from "./report.js";

/** It keeps no syntax tree alive. */
export interface CounterPlan {
  counterCount: number;
  lines: { line: number; counter: number }[];
  functions: { name: string; line: number; counter: number }[];
  branches: { line: number; arms: number[] }[];
  /** Counters with no probe: the sum of some others, less one. Each may use those before it. */
  derived: { counter: number; plus: number[]; minus: number }[];
}

/** The index of each counter, by the place of its probe. */
export type CounterPlaces = Record<Moment, Map<object, number>>;

/** Statements that do nothing themselves, and so are not lines to cover. */
const IDLE = new Set(["Do", "Repeat", "Label", "AllGlobals", "TypeAlias", "TypeFunction"]);
const isIdle = (node: SyntaxNode) =>
  IDLE.has(node.kind) || (node.kind === "Local" && node.values.length === 0);
/** Expressions that make a line count, even in the middle of a statement. */
const ACTIVE = new Set([
  "Call",
  "MethodCall",
  "Function",
  "Table",
  "Binary",
  "Unary",
  "Field",
  "Index",
]);

const isLogical = (node: SyntaxNode): node is ast.Binary =>
  node.kind === "Binary" && (node.operator === "and" || node.operator === "or");

class Planner {
  readonly plan: CounterPlan = {
    counterCount: 0,
    lines: [],
    functions: [],
    branches: [],
    derived: [],
  };
  readonly places: CounterPlaces = { before: new Map(), after: new Map() };
  /** The nodes around the current one that have a counter, innermost last. */
  private readonly around: { end: number; counter: number }[] = [];
  private readonly logicals: ast.Binary[] = [];
  /** For each `and` and `or`, the counter of the times that it has given a value. */
  private readonly ends = new Map<ast.Expression, number>();
  private readonly names = new Set([ANONYMOUS]);

  private readonly givenNames = new Map<object, string>();

  constructor(chunk: Chunk) {
    walk(chunk.syntax, (node) => this.visit(node));
    // Inner ones first.
    for (const node of this.logicals.toReversed()) this.addLogical(node);
  }

  private counter(moment: Moment, syntax: object): number {
    const places = this.places[moment];
    if (!places.has(syntax)) places.set(syntax, this.plan.counterCount++);
    return places.get(syntax)!;
  }

  /** Counts how often a block is entered. */
  private entryOf(body: ast.Statement[]): number {
    return body.length > 0 ? this.counter("before", body[0]) : this.counter("after", body);
  }

  /** A parent gives its children their counters, before they are visited. */
  private visit(node: SyntaxNode): void {
    const { around, plan } = this;
    const { start, end, line } = node.span;
    while (around.length > 0 && around.at(-1)!.end <= start) around.pop();
    const own = this.places.before.get(node);
    if (own !== undefined) around.push({ end, counter: own });
    if (own === undefined ? ACTIVE.has(node.kind) : !isIdle(node))
      plan.lines.push({ line, counter: around.at(-1)!.counter });

    if (node.kind === "MethodCall")
      plan.lines.push({ line: node.method.span.line, counter: around.at(-1)!.counter });
    for (const [value, name] of namingsIn(node)) this.givenNames.set(value, name);
    for (const statement of statementsIn(node)) this.counter("before", statement);
    if (node.kind === "While" || node.kind === "Repeat") this.counter("before", node.condition);
    else if (node.kind === "Function") this.addFunction(node);
    else if (node.kind === "If") this.addIf(node);
    else if (node.kind === "IfExpression") this.addChoice(node);
    if (!isLogical(node)) return;
    this.counter("before", node.right);
    this.logicals.push(node);
  }

  private addFunction(syntax: ast.FunctionExpression): void {
    const { line, column } = syntax.span;
    const plain = this.givenNames.get(syntax) ?? ANONYMOUS;
    const name = [plain, `${plain}:${line}`, `${plain}:${line}:${column}`].find(
      (each) => !this.names.has(each),
    )!;
    this.names.add(name);
    this.plan.functions.push({ name, line, counter: this.entryOf(syntax.body) });
  }

  private addIf({ clauses, span }: ast.If): void {
    for (const { condition } of clauses) this.counter("before", condition);
    const counters = [
      ...clauses.map(({ body }) => this.entryOf(body)),
      this.counter("after", clauses.at(-1)!),
    ];
    this.plan.branches.push({ line: span.line, arms: counters });
  }

  private addChoice({ clauses, otherwise, span }: ast.IfExpression): void {
    for (const { condition } of clauses) this.counter("before", condition);
    const values = [...clauses.map(({ value }) => value), otherwise];
    const arms = values.map((value) => this.counter("before", value));
    this.plan.branches.push({ line: span.line, arms });
  }

  /** One arm evaluates the right operand, and the other skips it. */
  private addLogical(node: ast.Binary): void {
    const evaluated = this.counter("before", node.right);
    const leftEnds = this.endsOf(node.left);
    this.plan.branches.push({
      line: node.span.line,
      arms: [evaluated, this.derive([leftEnds], evaluated)],
    });
    this.ends.set(node, this.derive([leftEnds, this.endsOf(node.right)], evaluated));
  }

  /** Counts how often an expression gives its value. In a condition, no probe can follow `and`, `or` or `not`. */
  private endsOf(node: ast.Expression): number {
    if (node.kind === "Parenthesized") return this.endsOf(node.expression);
    if (node.kind === "Unary" && node.operator === "not") return this.endsOf(node.operand);
    return this.ends.get(node) ?? this.counter("after", node);
  }

  private derive(plus: number[], minus: number): number {
    const counter = this.plan.counterCount++;
    this.plan.derived.push({ counter, plus, minus });
    return counter;
  }
}

/** The same source always gives the same plan. */
export function planCounters(chunk: Chunk): { plan: CounterPlan; places: CounterPlaces } {
  const { plan, places } = new Planner(chunk);
  return { plan, places };
}

/** A line has the count of its busiest part. */
export function reportOf(plan: CounterPlan, counts: Float64Array): FileReport {
  for (const { counter, plus, minus } of plan.derived)
    counts[counter] = Math.max(
      0,
      plus.reduce((sum, each) => sum + counts[each], -counts[minus]),
    );
  const lines = new Map<number, number>();
  for (const { line, counter } of plan.lines)
    lines.set(line, Math.max(lines.get(line) ?? 0, counts[counter]));
  const armsOf = ({ line, arms }: CounterPlan["branches"][number], block: number) =>
    arms.map((counter, arm): [string, number] => [`${line},${block},${arm}`, counts[counter]]);
  return {
    lines,
    functions: new Map(
      plan.functions.map(({ name, line, counter }) => [`${line},${name}`, counts[counter]]),
    ),
    branches: new Map(plan.branches.flatMap(armsOf)),
  };
}
