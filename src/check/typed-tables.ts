/**
 * Checks that a table with a declared type has its required fields before it is used. For each such
 * variable, this follows every path through the rest of its block, carrying the fields still missing.
 */
import type * as ast from "../parser/ast.js";
import type { Resolution, Variable } from "../parser/resolver.js";
import { Aliases } from "./aliases.js";
import { targetsOf, walk, type Syntax } from "./walk.js";

type Report = (offset: number, message: string) => void;
/** The fields that are missing on some path to a point. Undefined if no path gets there. */
type Missing = ReadonlySet<string> | undefined;

function merge(a: Missing, b: Missing): Missing {
  return a && b ? new Set([...a, ...b]) : (a ?? b);
}

function listed(names: string[]): string {
  return `${names.length === 1 ? "field" : "fields"} ${names.join(", ")}`;
}

function fieldOf(node: ast.Expression): { object: ast.Expression; name: string } | undefined {
  if (node.kind === "Field") return { object: node.object, name: node.field.name };
  return node.kind === "Index" && node.key.kind === "String"
    ? { object: node.object, name: node.key.value }
    : undefined;
}

class Tracker {
  /** The lines that set each field. */
  private readonly setAt = new Map<string, number[]>();
  /** What is missing where jumps lead: after a loop, or at a label. */
  private readonly arrivals = new Map<ast.Statement, Missing>();
  private firstUse: { node: ast.Expression; fields: string[] } | undefined;

  constructor(
    private readonly resolution: Resolution,
    private readonly variable: Variable,
  ) {}

  check(binding: ast.Binding, required: string[], rest: ast.Statement[], report: Report): void {
    const isReplaced = this.noteAssignments(rest);
    this.block(rest, new Set(required));
    const never = isReplaced ? [] : required.filter((name) => !this.setAt.has(name));
    if (never.length > 0) {
      const fields = listed(never.map((name) => `'${name}'`));
      report(binding.span.start, `'${binding.name}' lacks the required ${fields}, never set`);
    }
    const late = this.firstUse?.fields.filter((name) => !never.includes(name)) ?? [];
    if (late.length === 0) return;
    const { start, line } = this.firstUse!.node.span;
    const described = late.map((name) => {
      const later = this.setAt.get(name)?.find((other) => other >= line);
      return `'${name}' (${later ? `set later, at line ${later}` : "not set on every path"})`;
    });
    report(start, `'${binding.name}' is used at line ${line} without its ${listed(described)}`);
  }

  /** Fills `setAt`. True if the table is replaced, or gets keys that cannot be told. */
  private noteAssignments(statements: ast.Statement[]): boolean {
    let isReplaced = false;
    walk(statements, (node) => {
      for (const target of targetsOf(node)) {
        const name = this.ownField(target);
        if (name !== undefined)
          this.setAt.set(name, [...(this.setAt.get(name) ?? []), target.span.line]);
        else isReplaced ||= this.isOwn(target.kind === "Index" ? target.object : target);
      }
    });
    return isReplaced;
  }

  private isOwn(node: ast.Expression): boolean {
    return node.kind === "Name" && this.resolution.variableOf(node) === this.variable;
  }

  private ownField(node: ast.Expression): string | undefined {
    const field = fieldOf(node);
    return field && this.isOwn(field.object) ? field.name : undefined;
  }

  private read(nodes: object, missing: ReadonlySet<string>): void {
    walk(nodes, (node, parent) => {
      if (node.kind !== "Name" || !this.isOwn(node)) return node.kind !== "Function";
      const fields = [...missing].filter((name) => this.needs(parent, node, name));
      if (fields.some((name) => this.setAt.has(name))) this.firstUse ??= { node, fields };
      return false;
    });
  }

  /** Whether this mention of the table counts on a field. A test or a computed key counts on none. */
  private needs(parent: Syntax | undefined, mention: ast.Name, field: string): boolean {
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
    targets.forEach((target, index) => {
      const name = this.ownField(target);
      if (name !== undefined && values[index]?.kind !== "Nil") left.delete(name);
      else if (this.isOwn(target)) left.clear();
      else if (name === undefined) this.read(target, missing);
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
      case "Repeat": {
        const after = this.block(node.body, missing);
        if (after) this.read(node.condition, after);
        return after;
      }
      case "While":
      case "NumericFor":
      case "GenericFor":
        this.read({ ...node, body: [] }, missing);
        this.block(node.body, missing);
        return isEndless(node) ? undefined : missing;
      case "Break":
      case "Continue":
      case "Goto": {
        const target = node.kind === "Goto" ? gotos.get(node) : loops.get(node);
        if (target && (node.kind !== "Continue" || target.kind === "Repeat"))
          this.arrivals.set(target, merge(this.arrivals.get(target), missing));
        return undefined;
      }
      default:
        this.read(node, missing);
        return node.kind === "Return" || isRaising(node) ? undefined : missing;
    }
  }
}

function isEndless(loop: ast.Loop): boolean {
  return loop.kind === "While" && loop.condition.kind === "Boolean" && loop.condition.value;
}

function isRaising(node: ast.Statement): boolean {
  if (node.kind !== "CallStatement" || node.call.kind !== "Call") return false;
  return node.call.callee.kind === "Name" && node.call.callee.name === "error";
}

/** The fields that a constructor gives. Undefined for another expression, or if a key is computed. */
function fieldsGivenBy(value: ast.Expression | undefined): string[] | undefined {
  if (value?.kind !== "Table" || value.fields.some(({ key }) => key && key.kind !== "String"))
    return undefined;
  return value.fields.flatMap((field) =>
    field.key?.kind === "String" && field.value.kind !== "Nil" ? [field.key.value] : [],
  );
}

function blocksOf(node: Syntax): ast.Statement[][] {
  if (node.kind === "If") return [...node.clauses.map(({ body }) => body), node.otherwise ?? []];
  return "body" in node ? [node.body] : [];
}

export function checkTypedTables(chunk: ast.Chunk, resolution: Resolution, report: Report): void {
  const aliases = new Aliases(chunk);
  const checkLocal = ({ bindings, values }: ast.Local, rest: () => ast.Statement[]) =>
    bindings.forEach((binding, index) => {
      const given = fieldsGivenBy(values.at(index));
      const required = given
        ? aliases.requiredFields(binding.type).filter((name) => !given.includes(name))
        : [];
      if (required.length === 0) return;
      const tracker = new Tracker(resolution, resolution.variableOf(binding));
      tracker.check(binding, [...new Set(required)], rest(), report);
    });
  walk(chunk, (node) => {
    for (const block of blocksOf(node)) {
      block.forEach((statement, position) => {
        if (statement.kind === "Local") checkLocal(statement, () => block.slice(position + 1));
      });
    }
  });
}
