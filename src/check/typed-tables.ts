/**
 * Checks that a table with a declared type has its required fields before it is used. This finds each
 * constructor that omits some, in a declaration or a later assignment, and reports what `Tracker` learns
 * about it.
 */
import type * as ast from "../parser/ast.js";
import type { Resolution, Variable } from "../parser/resolver.js";
import { Aliases } from "./aliases.js";
import { Tracker, type Construction } from "./missing-fields.js";
import { fieldOf, targetsOf, walk, type SyntaxNode } from "./walk.js";

type Report = (offset: number, message: string) => void;
type Body = ast.Chunk | ast.FunctionExpression;

/** A variable whose type requires fields, and what is assigned to it. */
interface Typed {
  required: string[];
  home: Body;
  scope(): ast.Statement[];
  origins: (Construction & { home: Body })[];
  fieldsSet: { name: string; line: number; home: Body }[];
  replacedIn: Set<Body>;
  hasComputedKeys: boolean;
}

/** The constructors that may give an expression its value. */
function constructorsIn(value: ast.Expression | undefined): ast.TableConstructor[] {
  const candidates = [value];
  for (const node of candidates) {
    if (node?.kind === "Parenthesized") candidates.push(node.expression);
    else if (node?.kind === "IfExpression")
      candidates.push(...node.clauses.map((clause) => clause.value), node.otherwise);
    else if (node?.kind === "Binary" && node.operator === "and") candidates.push(node.right);
    else if (node?.kind === "Binary" && node.operator === "or")
      candidates.push(node.left, node.right);
  }
  return candidates.filter((node) => node?.kind === "Table");
}

/** A computed key may be any field. */
function mayGive({ fields }: ast.TableConstructor, name: string): boolean {
  return fields.some(({ key, value }) =>
    key?.kind === "String" ? key.value === name && value.kind !== "Nil" : key !== undefined,
  );
}

function blocksOf(node: SyntaxNode): ast.Statement[][] {
  if (node.kind === "If") return [...node.clauses.map(({ body }) => body), node.otherwise ?? []];
  return "body" in node ? [node.body] : [];
}

class Survey {
  readonly variables = new Map<Variable, Typed>();
  private readonly aliases: Aliases;

  constructor(
    chunk: ast.Chunk,
    private readonly resolution: Resolution,
  ) {
    this.aliases = new Aliases(chunk);
    this.visit(chunk);
  }

  private visit(home: Body): void {
    for (const parameter of home.kind === "Function" ? home.parameters : [])
      this.declare(parameter, undefined, home, () => home.body);
    walk(home, (node) => {
      if (node.kind === "Function" && node !== home) {
        this.visit(node);
        return false;
      }
      for (const block of blocksOf(node)) this.declareLocals(block, home);
      targetsOf(node).forEach((target, index) =>
        this.assign(target, node.kind === "Assignment" ? node.values.at(index) : undefined, home),
      );
      return true;
    });
  }

  private declareLocals(block: ast.Statement[], home: Body): void {
    block.forEach((statement, position) => {
      if (statement.kind !== "Local") return;
      statement.bindings.forEach((binding, index) =>
        this.declare(binding, statement.values.at(index), home, () => block.slice(position + 1)),
      );
    });
  }

  private declare(
    binding: ast.Binding,
    value: ast.Expression | undefined,
    home: Body,
    scope: Typed["scope"],
  ): void {
    const required = [...new Set(this.aliases.requiredFields(binding.type))];
    if (required.length === 0) return;
    this.variables.set(this.resolution.variableOf(binding), {
      required,
      home,
      scope,
      origins: [],
      fieldsSet: [],
      replacedIn: new Set(),
      hasComputedKeys: false,
    });
    this.noteValue(binding, value, home);
  }

  private assign(target: ast.Target, value: ast.Expression | undefined, home: Body): void {
    const root = target.kind === "Name" ? target : target.object;
    const typed = root.kind === "Name" && this.variables.get(this.resolution.variableOf(root));
    if (!typed) return;
    const field = fieldOf(target);
    if (field) typed.fieldsSet.push({ name: field.name, line: target.span.line, home });
    else if (target.kind !== "Name") typed.hasComputedKeys = true;
    else {
      typed.replacedIn.add(home);
      this.noteValue(target, value, home);
    }
  }

  private noteValue(
    target: Construction["target"],
    value: ast.Expression | undefined,
    home: Body,
  ): void {
    const variable = this.resolution.variableOf(target);
    const { required, origins } = this.variables.get(variable)!;
    const tables = constructorsIn(value);
    const lacking = required.filter((name) => !tables.every((table) => mayGive(table, name)));
    if (lacking.length > 0) origins.push({ variable, target, lacking, home });
  }
}

function listed(names: string[]): string {
  return `${names.length === 1 ? "field" : "fields"} ${names.join(", ")}`;
}

function checkOrigin(
  typed: Typed,
  origin: Typed["origins"][number],
  resolution: Resolution,
  report: Report,
): void {
  const { target, home, lacking } = origin;
  const statements = home === typed.home ? typed.scope() : home.body;
  const { uses, settled } = new Tracker(resolution, origin, statements);
  const settings = (field: string) => typed.fieldsSet.filter(({ name }) => name === field);
  // A computed key, or an assignment in another function, could supply any field.
  const isOpen = typed.hasComputedKeys || [...typed.replacedIn].some((other) => other !== home);
  const isNeverSet = (field: string) =>
    !isOpen && !settled.has(field) && settings(field).every((set) => set.home === home);
  const never = lacking.filter(isNeverSet);
  if (never.length > 0) {
    const fields = listed(never.map((name) => `'${name}'`));
    report(target.span.start, `'${target.name}' lacks the required ${fields}, never set`);
  }
  const isLate = (field: string) => (isOpen ? settings(field).length > 0 : !never.includes(field));
  const firstUse = [...uses]
    .sort(([a], [b]) => a.span.start - b.span.start)
    .find(([, fields]) => fields.some(isLate));
  if (!firstUse) return;
  const [{ span }, fields] = firstUse;
  const described = fields.filter(isLate).map((name) => {
    const later = settings(name).find(({ line }) => line >= span.line);
    return `'${name}' (${later ? `set later, at line ${later.line}` : "not set on every path"})`;
  });
  report(
    span.start,
    `'${target.name}' is used at line ${span.line} without its ${listed(described)}`,
  );
}

export function checkTypedTables(chunk: ast.Chunk, resolution: Resolution, report: Report): void {
  // Tables from several branches can reach the same use.
  const reported = new Set<string>();
  const reportOnce: Report = (offset, message) => {
    if (!reported.has(`${offset} ${message}`)) report(offset, message);
    reported.add(`${offset} ${message}`);
  };
  for (const typed of new Survey(chunk, resolution).variables.values())
    for (const origin of typed.origins) checkOrigin(typed, origin, resolution, reportOnce);
}
