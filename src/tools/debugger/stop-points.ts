/** The places where the debugger can stop: before a statement or a condition, and between the turns of a `for`. */
import { statementsIn, walk, type SyntaxNode } from "../../check/walk.js";
import type { Moment } from "../../interpreter/builder/probes.js";
import type * as ast from "../../parser/ast.js";
import type { FunctionSyntax } from "../../parser/resolver.js";

export interface StopPoint {
  offset: number;
  line: number;
  /** Whether its function has no earlier point on that line. A breakpoint is on the first. */
  isFirst: boolean;
}

/** These have conditions, or do nothing themselves. */
const PASSED = new Set([
  "If",
  "While",
  "Repeat",
  "Do",
  "Label",
  "AllGlobals",
  "TypeAlias",
  "TypeFunction",
]);

export class StopPoints {
  readonly at: Record<Moment, Map<object, StopPoint>> = { before: new Map(), after: new Map() };
  /** The lines that have a point, in order. */
  readonly lines: number[];

  constructor(chunk: FunctionSyntax) {
    const functions = [chunk];
    for (const syntax of functions) {
      const points: StopPoint[] = [];
      walk(syntax, (node) => {
        if (node.kind !== "Function" || node === syntax) return this.addAll(node, points);
        functions.push(node);
        return false;
      });
      points.sort((a, b) => a.offset - b.offset);
      points.forEach((point, index) => (point.isFirst = points[index - 1]?.line !== point.line));
    }
    const lines = new Set(Array.from(this.at.before.values(), ({ line }) => line));
    this.lines = [...lines].sort((a, b) => a - b);
  }

  private addAll(node: SyntaxNode, points: StopPoint[]): void {
    const add = (syntax: ast.Statement | ast.Expression) => {
      const point = { offset: syntax.span.start, line: syntax.span.line, isFirst: false };
      points.push(point);
      this.at.before.set(syntax, point);
      if (syntax.kind === "NumericFor" || syntax.kind === "GenericFor")
        this.at.after.set(syntax.body, point);
    };
    for (const statement of statementsIn(node)) if (!PASSED.has(statement.kind)) add(statement);
    if (node.kind === "While" || node.kind === "Repeat") add(node.condition);
    if (node.kind === "If") for (const { condition } of node.clauses) add(condition);
  }

  /** Where a breakpoint on this line takes effect. */
  lineFrom(line: number): number | undefined {
    return this.lines.find((each) => each >= line);
  }
}
