/**
 * Checks that a table with a declared type has its required fields before it is used. For each such
 * variable, this follows every path through the rest of its block, carrying the fields still missing.
 */
import type * as ast from "../parser/ast.js";
import type { Resolution, Variable } from "../parser/resolver.js";
import { walk } from "./walk.js";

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

class Aliases {
  private readonly scopes: { alias: ast.TypeAlias; span: ast.Span }[] = [];

  constructor(chunk: ast.Chunk) {
    walk(
      chunk,
      (node, parent) =>
        void (node.kind === "TypeAlias" && this.scopes.push({ alias: node, span: parent!.span })),
    );
  }

  private follow(type: ast.Type): ast.Type | undefined {
    if (type.kind !== "TypeReference" || type.module) return undefined;
    const { start } = type.span;
    const inReach = this.scopes.filter(
      ({ alias, span }) => alias.name.name === type.name && span.start <= start && start < span.end,
    );
    return (inReach.findLast(({ alias }) => alias.span.start <= start) ?? inReach.at(0))?.alias
      .type;
  }

  private allowsNil(type: ast.Type, depth: number): boolean {
    if (depth > 16 || type.kind === "OptionalType" || type.kind === "TypeofType") return true;
    if (type.kind === "SingletonType") return type.value.kind === "Nil";
    if (type.kind === "UnionType")
      return type.types.some((member) => this.allowsNil(member, depth + 1));
    if (type.kind !== "TypeReference") return false;
    const target = this.follow(type);
    return target
      ? this.allowsNil(target, depth + 1)
      : type.module === undefined &&
          (/^(any|unknown)$/.test(type.name) || /^[A-Z]$/.test(type.name));
  }

  requiredFields(type: ast.Type | undefined, depth = 0): string[] {
    if (type === undefined || depth > 16) return [];
    if (type.kind === "IntersectionType")
      return type.types.flatMap((member) => this.requiredFields(member, depth + 1));
    if (type.kind !== "TableType") return this.requiredFields(this.follow(type), depth + 1);
    return type.members.flatMap(({ name, type: member }) =>
      name !== undefined && !this.allowsNil(member, 0) ? [name] : [],
    );
  }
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
    let isReplaced = false;
    walk(rest, (node) => {
      const targets =
        node.kind === "Assignment"
          ? node.targets
          : node.kind === "FunctionDeclaration"
            ? [node.target]
            : [];
      for (const target of targets) {
        const name = this.ownField(target);
        if (name !== undefined)
          this.setAt.set(name, [...(this.setAt.get(name) ?? []), target.span.line]);
        isReplaced ||=
          this.isOwn(target) ||
          (name === undefined && target.kind === "Index" && this.isOwn(target.object));
      }
    });
    this.block(rest, new Set(required));
    const never = isReplaced ? [] : required.filter((name) => !this.setAt.has(name));
    if (never.length > 0)
      report(
        binding.span.start,
        `'${binding.name}' lacks the required ${listed(never.map((name) => `'${name}'`))}, never set`,
      );
    const late = this.firstUse?.fields.filter((name) => !never.includes(name)) ?? [];
    if (late.length === 0) return;
    const { start, line } = this.firstUse!.node.span;
    const described = late.map((name) => {
      const later = this.setAt.get(name)?.find((other) => other >= line);
      return `'${name}' (${later ? `set later, at line ${later}` : "not set on every path"})`;
    });
    report(start, `'${binding.name}' is used at line ${line} without its ${listed(described)}`);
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
      const field = parent && this.ownField(parent as ast.Expression);
      const isTest =
        parent?.kind === "Binary" ||
        parent?.kind === "Unary" ||
        (parent?.kind === "Index" && parent.object === node);
      const fields =
        field !== undefined
          ? [...missing].filter((name) => name === field)
          : isTest
            ? []
            : [...missing];
      if (fields.some((name) => this.setAt.has(name))) this.firstUse ??= { node, fields };
      return false;
    });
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
      case "If":
        return node.clauses.reduce(
          (after, { condition, body }) => (
            this.read(condition, missing),
            merge(after, this.block(body, missing))
          ),
          this.block(node.otherwise ?? [], missing),
        );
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
        return node.kind === "While" && node.condition.kind === "Boolean" && node.condition.value
          ? undefined
          : missing;
      case "Break":
      case "Continue":
      case "Goto": {
        const target = node.kind === "Goto" ? gotos.get(node) : loops.get(node);
        if (target && (node.kind !== "Continue" || target.kind === "Repeat"))
          this.arrivals.set(target, merge(this.arrivals.get(target), missing));
        return undefined;
      }
      default: {
        this.read(node, missing);
        const callee =
          node.kind === "CallStatement" && node.call.kind === "Call" ? node.call.callee : undefined;
        return node.kind === "Return" || (callee?.kind === "Name" && callee.name === "error")
          ? undefined
          : missing;
      }
    }
  }
}

export function checkTypedTables(chunk: ast.Chunk, resolution: Resolution, report: Report): void {
  const aliases = new Aliases(chunk);
  const checkBlock = (statements: ast.Statement[]) =>
    statements.forEach((statement, position) => {
      if (statement.kind !== "Local") return;
      statement.bindings.forEach((binding, index) => {
        const value = statement.values.at(index);
        if (value?.kind !== "Table" || value.fields.some(({ key }) => key && key.kind !== "String"))
          return;
        const given = value.fields.map(
          ({ key, value: field }) => key?.kind === "String" && field.kind !== "Nil" && key.value,
        );
        const required = [...new Set(aliases.requiredFields(binding.type))].filter(
          (name) => !given.includes(name),
        );
        if (required.length > 0)
          new Tracker(resolution, resolution.variableOf(binding)).check(
            binding,
            required,
            statements.slice(position + 1),
            report,
          );
      });
    });
  walk(chunk, (node) => {
    if ("body" in node) checkBlock(node.body);
    if (node.kind === "If")
      for (const body of [...node.clauses.map((clause) => clause.body), node.otherwise ?? []])
        checkBlock(body);
  });
}
