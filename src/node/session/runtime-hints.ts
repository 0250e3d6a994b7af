/** Advice for common run-time errors, from the syntax and the variables where they arose. */
import type { Failure } from "../../interpreter/model/failure.js";
import { Cell, closureOf, FIRST_SLOT, isFrame, type Frame } from "../../interpreter/model/frame.js";
import type { Site } from "../../interpreter/model/site.js";
import { levelsFrom, type Level } from "../../interpreter/model/stack.js";
import type * as ast from "../../parser/ast.js";
import { didYouMean } from "../../parser/spelling.js";
import { leftSpine } from "../../parser/spine.js";
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { foreignMember, foreignName } from "./dialect-hints.js";
import { membersOf } from "./members.js";

const ROBLOX_GLOBALS = ["game", "workspace", "script", "Instance", "Enum"];

/** A place in a running Lua function. */
class Scene {
  constructor(
    private readonly frame: Frame,
    readonly site: Site,
  ) {}

  static at(level: Level | undefined): Scene | undefined {
    return level && isFrame(level.activation) ? new Scene(level.activation, level.site) : undefined;
  }

  /** The value of a variable or a chain of fields, in a list. Undefined for any other expression. */
  peek(node: ast.Expression): [Value] | undefined {
    if (node.kind === "Parenthesized") return this.peek(node.expression);
    const [root, ...links] = leftSpine(node);
    if (root.kind !== "Name" && root.kind !== "String") return undefined;
    let value = root.kind === "String" ? root.value : this.variable(root);
    for (const link of links) {
      if (link.kind !== "Field") return undefined;
      value = membersOf(this.site.machine, value).get(link.field.name);
    }
    return [value];
  }

  private variable(node: ast.Name): Value {
    const { prototype, upvalues } = closureOf(this.frame);
    const variable = prototype.chunk.resolution.variableOf(node);
    let content: Cell | Value = upvalues[prototype.upvalues.indexOf(variable)];
    for (let local = this.site.scope; local; local = local.previous) {
      if (local.variable === variable) content = this.frame[local.slot];
    }
    const value = content instanceof Cell ? content.value : content;
    return this.isGlobal(node) ? membersOf(this.site.machine, value).get(node.name) : value;
  }

  isGlobal(node: ast.Name): boolean {
    return closureOf(this.frame).prototype.chunk.resolution.isGlobal(node);
  }

  namesInScope(): string[] {
    const { machine, scope, prototype } = this.site;
    const names = [...membersOf(machine, machine.realm.globals).keys()];
    for (let local = scope; local; local = local.previous) names.push(local.name);
    // A local of an outer function is no upvalue if its only use here is the misspelt one.
    for (const { name } of prototype!.chunk.resolution.variables.values()) names.push(name);
    return names;
  }

  /** The operands of the operation that failed. */
  operands(): ast.Expression[] {
    const { syntax } = this.site;
    switch (syntax?.kind) {
      case "Binary":
        return [syntax.left, syntax.right];
      case "CompoundAssignment":
        return [syntax.target, syntax.value];
      case "Unary":
        return [syntax.operand];
      case "Field":
      case "Index":
      case "MethodCall":
        return [syntax.object];
      case "Call":
        return [syntax.callee, ...syntax.arguments];
      case "GenericFor":
        return syntax.values.flatMap((value) =>
          value.kind === "Call" ? value.arguments : [value],
        );
      default:
        return [];
    }
  }

  suggestMember(object: ast.Expression, name: string): string | undefined {
    const { machine } = this.site;
    const value = this.peek(object)?.[0];
    const members = membersOf(machine, value);
    if (members.has(name)) return undefined;
    return foreignMember(machine, value, name) ?? didYouMean(name, members.keys());
  }
}

/** For an operand that is nil because of its name. */
function wrongName(scene: Scene): string | undefined {
  const { syntax, machine } = scene.site;
  const culprit = scene.operands().find((operand) => scene.peek(operand)?.includes(undefined));
  if (culprit?.kind === "Field") return scene.suggestMember(culprit.object, culprit.field.name);
  if (culprit?.kind === "Name" && scene.isGlobal(culprit)) {
    if (!ROBLOX_GLOBALS.includes(culprit.name))
      return foreignName(machine, culprit.name) ?? didYouMean(culprit.name, scene.namesInScope());
    return `'${culprit.name}' belongs to Roblox, and is not available here`;
  }
  // As after `local unpack = unpack`.
  if (syntax?.kind === "Call" && syntax.callee.kind === "Name" && culprit === syntax.callee)
    return foreignName(machine, syntax.callee.name);
  return syntax?.kind === "MethodCall"
    ? scene.suggestMember(syntax.object, syntax.method.name)
    : undefined;
}

/** For a method that was called as `object.method()`, and so did not get its object. */
function dotForColon(message: string, { activation }: Level, caller: Scene): string | undefined {
  const { syntax } = caller.site;
  if (syntax?.kind !== "Call" || syntax.callee.kind !== "Field") return undefined;
  let lacksSelf: boolean;
  if (isFrame(activation)) {
    const callee = closureOf(activation).prototype.syntax;
    const first: Cell | Value = activation[FIRST_SLOT];
    const self = first instanceof Cell ? first.value : first;
    const isMethod = callee.kind === "Function" && callee.parameters[0]?.name === "self";
    const isOneShort = isMethod && syntax.arguments.length === callee.parameters.length - 1;
    lacksSelf = isMethod && (isOneShort || !(self instanceof Table));
  } else {
    const object = caller.peek(syntax.callee.object)?.[0];
    const isInstance =
      object instanceof Table ? object.metatable !== undefined : object !== undefined;
    lacksSelf = isInstance && activation.arg(1) !== object && /argument #|bad self/.test(message);
  }
  return lacksSelf
    ? `'${syntax.callee.field.name}' is a method: call it with ':' instead of '.'`
    : undefined;
}

export function runtimeHint({ value: message, activation, site }: Failure): string | undefined {
  if (typeof message !== "string") return undefined;
  const [top, below] = levelsFrom(activation, site);
  const caller = Scene.at(below);
  // A library function that was handed a nil is not where the mistake is.
  const scene = Scene.at(top) ?? caller;
  const isAboutNil = /\bnil\b|missing method/.test(message);
  return (
    (scene && isAboutNil ? wrongName(scene) : undefined) ??
    (caller && dotForColon(message, top, caller))
  );
}
