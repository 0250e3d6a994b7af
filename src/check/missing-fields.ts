/**
 * Data-flow analysis of one table in one variable: tracks the fields that it still lacks along every path
 * through a block. Loops and `goto` lead backwards, so the pass repeats until nothing changes.
 */
import type * as ast from "../parser/ast.js";
import type { Resolution, Variable } from "../parser/resolver.js";
import { fieldOf, walk, type SyntaxNode } from "./walk.js";

/** The fields that are missing on some path to a point. Undefined if no path gets there. */
type Missing = ReadonlySet<string> | undefined;
type Junctions = Map<ast.Statement, Missing>;

/** Where a variable gets a table that lacks some fields. */
export interface Construction {
  variable: Variable;
  /** In a declaration or in an assignment. */
  target: ast.Binding | ast.Name;
  lacking: string[];
}

function merge(a: Missing, b: Missing): Missing {
  return a && b ? new Set([...a, ...b]) : (a ?? b);
}

export class Tracker {
  /** Each use of the variable, with the possibly missing fields that it needs. */
  readonly uses = new Map<ast.Name, string[]>();
  /** The fields that some path sets, or makes needless by replacing the table. */
  readonly settled = new Set<string>();
  /** What is missing where jumps lead: after a loop, or at a label. */
  private readonly arrivals: Junctions = new Map();
  /** What is missing at the end of a turn of each loop. */
  private readonly turns: Junctions = new Map();
  private hasChanged = false;

  /** @param statements those after the declaration, or the body of the function that assigns */
  constructor(
    private readonly resolution: Resolution,
    private readonly origin: Construction,
    statements: ast.Statement[],
  ) {
    do {
      this.hasChanged = false;
      this.block(statements, new Set(origin.target.kind === "Binding" ? origin.lacking : []));
    } while (this.hasChanged);
  }

  private join(junctions: Junctions, node: ast.Statement, missing: Missing): Missing {
    const before = junctions.get(node);
    const after = merge(before, missing);
    this.hasChanged ||= after?.size !== before?.size;
    junctions.set(node, after);
    return after;
  }

  private isOwn(node: ast.Expression): boolean {
    return node.kind === "Name" && this.resolution.variableOf(node) === this.origin.variable;
  }

  private read(nodes: object, missing: Missing): void {
    if (!missing?.size) return;
    walk(nodes, (node, parent) => {
      if (node.kind !== "Name" || !this.isOwn(node)) return node.kind !== "Function";
      this.uses.set(
        node,
        [...missing].filter((name) => this.needs(parent, node, name)),
      );
      return false;
    });
  }

  /** Whether this use of the table needs `field`. An operator or a computed key needs none. */
  private needs(parent: SyntaxNode | undefined, mention: ast.Name, field: string): boolean {
    if (parent?.kind === "Binary" || parent?.kind === "Unary") return false;
    const isIndexed =
      (parent?.kind === "Field" || parent?.kind === "Index") && parent.object === mention;
    return !isIndexed || fieldOf(parent)?.name === field;
  }

  private assign(
    targets: ast.Target[],
    values: ast.Expression[],
    missing: ReadonlySet<string>,
  ): Missing {
    this.read(values, missing);
    const left = new Set(missing);
    const settle = (name: string) => left.delete(name) && this.settled.add(name);
    targets.forEach((target, index) => {
      const field = fieldOf(target);
      if (field && this.isOwn(field.object)) {
        if (values[index]?.kind !== "Nil") settle(field.name);
      } else if (target === this.origin.target) {
        for (const name of this.origin.lacking) left.add(name);
      } else if (this.isOwn(target)) left.forEach(settle);
      else this.read(target, missing);
    });
    return left;
  }

  private block(statements: ast.Statement[], missing: Missing): Missing {
    for (const statement of statements) {
      missing = missing && this.statement(statement, missing);
      missing = merge(missing, this.arrivals.get(statement));
    }
    return missing;
  }

  private loop(node: ast.Loop, missing: Missing): Missing {
    const atStart = merge(missing, this.turns.get(node));
    if (!("condition" in node)) this.read({ ...node, body: [] }, missing);
    else if (node.kind !== "Repeat") this.read(node.condition, atStart);
    const atEnd = this.join(this.turns, node, this.block(node.body, atStart));
    if (node.kind === "Repeat") this.read(node.condition, atEnd);
    if (isEndless(node)) return undefined;
    return node.kind === "Repeat" ? atEnd : atStart;
  }

  private statement(node: ast.Statement, missing: ReadonlySet<string>): Missing {
    const { gotos, loops } = this.resolution.jumps;
    switch (node.kind) {
      case "Assignment":
        return this.assign(node.targets, node.values, missing);
      case "FunctionDeclaration":
        return this.assign([node.target], [], missing);
      case "Do":
        return this.block(node.body, missing);
      case "If": {
        let after: Missing;
        for (const { condition, body } of node.clauses) {
          this.read(condition, missing);
          after = merge(after, this.block(body, missing));
        }
        return merge(after, this.block(node.otherwise ?? [], missing));
      }
      case "Repeat":
      case "While":
      case "NumericFor":
      case "GenericFor":
        return this.loop(node, missing);
      case "Break":
      case "Continue":
      case "Goto": {
        const target = node.kind === "Goto" ? gotos.get(node) : loops.get(node);
        if (target)
          this.join(node.kind === "Continue" ? this.turns : this.arrivals, target, missing);
        return undefined;
      }
      case "Local":
      case "LocalFunction":
      case "Global":
      case "GlobalFunction":
      case "AllGlobals":
      case "CompoundAssignment":
      case "CallStatement":
      case "Return":
      case "Label":
      case "TypeAlias":
      case "TypeFunction":
        this.read(node, missing);
        return node.kind === "Return" || isRaising(node) ? undefined : missing;
    }
  }
}

function isEndless(loop: ast.Loop): boolean {
  if (loop.kind !== "While" && loop.kind !== "Repeat") return false;
  return loop.condition.kind === "Boolean" && loop.condition.value === (loop.kind === "While");
}

function isRaising(node: ast.Statement): boolean {
  if (node.kind !== "CallStatement" || node.call.kind !== "Call") return false;
  return node.call.callee.kind === "Name" && node.call.callee.name === "error";
}
