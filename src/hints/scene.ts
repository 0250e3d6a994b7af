import { Cell, closureOf, isFrame, type Frame } from "../interpreter/model/frame.js";
import { operandsAt } from "../interpreter/model/names.js";
import type { Site } from "../interpreter/model/site.js";
import type { Level } from "../interpreter/model/stack.js";
import type * as ast from "../parser/ast.js";
import { leftSpine } from "../parser/spine.js";
import { pay, Price } from "../runtime/prices.js";
import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { memberNames, memberOf } from "./members.js";

/** A place in a running Lua function, whose values can be inspected without running any code. */
export class Scene {
  constructor(
    private readonly frame: Frame,
    readonly site: Site,
  ) {}

  static at(level: Level | undefined): Scene | undefined {
    return level && isFrame(level.activation) ? new Scene(level.activation, level.site) : undefined;
  }

  /** The value of a variable or a chain of fields and indices, in a list of one. Otherwise undefined. */
  peek(node: ast.Expression): [Value] | undefined {
    if (node.kind === "Parenthesized") return this.peek(node.expression);
    const [root, ...links] = leftSpine(node);
    if (root.kind !== "Name" && root.kind !== "String") return undefined;
    let value = root.kind === "String" ? root.value : this.variable(root);
    if (root.kind === "Name" && this.isGlobal(root))
      value = memberOf(this.site.machine, value, root.name)?.[0];
    for (const link of links) {
      const member = this.follow(value, link);
      if (member === undefined) return undefined;
      [value] = member;
    }
    return [value];
  }

  private follow(object: Value, link: ast.Expression): [Value] | undefined {
    if (link.kind === "Field") return memberOf(this.site.machine, object, link.field.name);
    if (link.kind !== "Index" || !(object instanceof Table) || object.metatable) return undefined;
    const key = link.key.kind === "Number" ? Number(link.key.text) : this.peek(link.key)?.[0];
    return typeof key === "string" || Number.isSafeInteger(key) ? [object.get(key)] : undefined;
  }

  /** For a global, the table that it is in. */
  private variable(node: ast.Name): Value {
    const { prototype, upvalues } = closureOf(this.frame);
    const variable = prototype.chunk.resolution.variableOf(node);
    let content: Cell | Value = upvalues[prototype.upvalues.indexOf(variable)];
    for (let local = this.site.scope; local; local = local.previous) {
      if (local.variable === variable) content = this.frame[local.slot];
    }
    return content instanceof Cell ? content.value : content;
  }

  /** Whether the function was made outside the call's realm, so that its variables may not be the script's. */
  get isShared(): boolean {
    const { id } = this.site.machine.realm;
    return closureOf(this.frame).upvalues.some(({ owner }) => owner !== id);
  }

  isGlobal(node: ast.Name): boolean {
    return closureOf(this.frame).prototype.chunk.resolution.isGlobal(node);
  }

  /** What could have been meant instead of this global. */
  namesInScope(global: ast.Name): string[] {
    const { machine, scope, prototype } = this.site;
    const names = memberNames(machine, this.variable(global));
    for (let local = scope; local; local = local.previous) names.push(local.name);
    // Add every variable: an outer local that is only misspelt here is not among the upvalues.
    for (const { name } of prototype!.chunk.resolution.variables.values()) names.push(name);
    pay(Price.record * names.length + Price.glance * this.source.length);
    return names;
  }

  /** The operands of the operation that failed. */
  operands(): ast.Expression[] {
    const { syntax } = this.site;
    if (syntax?.kind === "Call") return [syntax.callee, ...syntax.arguments];
    if (syntax?.kind === "NumericFor")
      return syntax.step ? [syntax.from, syntax.to, syntax.step] : [syntax.from, syntax.to];
    if (syntax?.kind === "GenericFor")
      return syntax.values.flatMap((value) => (value.kind === "Call" ? value.arguments : [value]));
    return operandsAt(this.site);
  }

  get source(): string {
    return this.site.prototype!.chunk.lines.text;
  }
}
