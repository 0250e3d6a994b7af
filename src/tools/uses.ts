/** Checking how a script uses what its host offers: the names of members, and the arguments of calls. */
import type { Finding } from "../check/check.js";
import { fieldOf, targetsOf, walk, type SyntaxNode } from "../check/walk.js";
import { givesList } from "../interpreter/builder/expressions.js";
import type * as ast from "../parser/ast.js";
import type { Resolution, Variable } from "../parser/resolver.js";
import { didYouMean } from "../parser/spelling.js";
import { leftSpine } from "../parser/spine.js";
import { Table } from "../runtime/table.js";
import { problemWithLiteral } from "./literals.js";
import type { Known, World } from "./world.js";

/** Each suggestion compares with every member, so a script with many mistakes gets this many. */
const MAX_SUGGESTIONS = 100;

export class UseChecker {
  private readonly findings: Finding[] = [];
  /** The globals, variables and names of fields that the script assigns, and that so could be anything. */
  private readonly assigned = new Set<string | Variable>();
  private readonly assignedFields = new Set<string>();
  /** What is known of each local that keeps its first value. */
  private readonly locals = new Map<Variable, Known>();
  private readonly results = new Map<ast.Expression, Known | undefined>();
  /** The expressions whose value is only tested, as in `table.unpack or unpack`. */
  private readonly tested = new Set<ast.Expression>();
  private suggestions = 0;

  /** @param replaced the globals that a call will have in place of the world's */
  constructor(
    private readonly world: World,
    private readonly resolution: Resolution,
    private readonly replaced: ReadonlySet<string>,
  ) {}

  check(chunk: ast.Chunk): Finding[] {
    walk(chunk, (node) => this.noteAssignments(node));
    walk(chunk, (node, parent) => {
      for (const operand of testedBy(node)) this.tested.add(operand);
      if (node.kind === "Local") this.declare(node);
      if (node.kind === "Field" || node.kind === "MethodCall")
        this.checkMember(
          node,
          node.kind === "MethodCall" || (parent?.kind === "Call" && parent.callee === node),
        );
      if (node.kind === "Call" || node.kind === "MethodCall") this.checkCall(node);
    });
    return this.findings;
  }

  private noteAssignments(node: SyntaxNode): void {
    for (const target of node.kind === "CompoundAssignment" ? [node.target] : targetsOf(node)) {
      if (target.kind === "Name") this.assigned.add(this.keyOf(target));
      else this.assignedFields.add(fieldOf(target)?.name ?? "");
    }
  }

  private keyOf(node: ast.Name): string | Variable {
    const variable = this.resolution.variableOf(node);
    return variable === this.resolution.environment && node.name !== "_ENV" ? node.name : variable;
  }

  private declare({ bindings, values }: ast.Local): void {
    bindings.slice(0, values.length).forEach((binding, index) => {
      const known = this.knownOf(values[index]);
      if (known) this.locals.set(this.resolution.variableOf(binding), known);
    });
  }

  private knownOf(node: ast.Expression): Known | undefined {
    if (!this.results.has(node)) {
      let known: Known | undefined;
      for (const link of leftSpine(node))
        this.results.set(link, (known = this.follow(known, link)));
    }
    return this.results.get(node);
  }

  /** @param left what is known of the node's left operand */
  private follow(left: Known | undefined, node: ast.Expression): Known | undefined {
    if (node.kind === "Name") {
      const key = this.keyOf(node);
      if (this.assigned.has(key) || this.replaced.has(key as string)) return undefined;
      return typeof key === "string" ? this.world.global(key) : this.locals.get(key);
    }
    if (node.kind === "Field") return this.memberOf(left, node.field.name);
    const callee =
      node.kind === "MethodCall"
        ? this.memberOf(left, node.method.name)
        : node.kind === "Call" && left;
    return callee && callee.kind === "function"
      ? { kind: "typed", type: callee.signature?.returns?.[0] }
      : undefined;
  }

  private memberOf(object: Known | undefined, name: string): Known | undefined {
    if (object === undefined || this.assignedFields.has(name)) return undefined;
    return this.world.membersOf(object)?.byName.get(name);
  }

  private checkMember(node: ast.Field | ast.MethodCall, isCalled: boolean): void {
    const { name, span } = node.kind === "Field" ? node.field : node.method;
    const object = this.knownOf(node.object);
    const members = object && this.world.membersOf(object);
    if (
      !members ||
      members.extent === "open" ||
      members.byName.has(name) ||
      this.assignedFields.has(name)
    )
      return;
    const advice =
      this.suggestions++ < MAX_SUGGESTIONS ? didYouMean(name, members.byName.keys()) : undefined;
    const mayBeAbsent = !isCalled && (members.extent === "data" || this.tested.has(node));
    // A library's function that other versions of Lua have may be close to one that this has.
    const isProbe =
      mayBeAbsent &&
      members.extent === "fixed" &&
      object.kind === "value" &&
      object.value instanceof Table;
    if (isProbe || (mayBeAbsent && advice === undefined)) return;
    const message = `unknown member '${name}'${advice ? `; ${advice}` : ""}`;
    this.findings.push({ severity: "warning", offset: span.start, end: span.end, message });
  }

  private checkCall(node: ast.Call | ast.MethodCall): void {
    const isMethodCall = node.kind === "MethodCall";
    const callee = isMethodCall
      ? this.memberOf(this.knownOf(node.object), node.method.name)
      : this.knownOf(node.callee);
    if (callee?.kind !== "function" || callee.signature === undefined) return;
    // Then an argument stands in for the object, or the object for an argument.
    if (callee.self !== "optional" && isMethodCall !== (callee.self === "required")) return;
    const { params, rest } = callee.signature;
    const args = node.arguments;
    const name = isMethodCall
      ? node.method.name
      : node.callee.kind === "Name"
        ? node.callee.name
        : fieldOf(node.callee)?.name;
    const count = givesList(args.at(-1)) ? args.length : Math.max(args.length, params.length);
    for (let index = 0; index < count; index++) {
      const type = params.at(index) ?? rest;
      const problem = type && problemWithLiteral(this.world.bridge, type, args.at(index));
      if (problem === undefined) continue;
      const { start, end } = (args.at(index) ?? node).span;
      const message = `bad argument #${index + 1} to '${name ?? "?"}' (${problem})`;
      this.findings.push({ severity: "error", offset: start, end, message });
      if (index >= args.length) return;
    }
  }
}

function testedBy(node: SyntaxNode): ast.Expression[] {
  if (node.kind === "If" || node.kind === "IfExpression")
    return node.clauses.map(({ condition }) => condition);
  if (node.kind === "Unary" && node.operator === "not") return [node.operand];
  const isTest = node.kind === "Binary" && ["and", "or", "==", "~="].includes(node.operator);
  return isTest ? [node.left, node.right] : [];
}
