/** What to call a value or a function in a message, worked out from the syntax at a site. */
import type * as ast from "../../parser/ast.js";
import type { Variable } from "../../parser/resolver.js";
import { pay, Price } from "../../runtime/prices.js";
import { detached } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import type { FunctionValue, Value } from "../../runtime/values.js";
import type { Machine } from "../machine.js";
import type { Prototype } from "./closure.js";
import type { Site } from "./site.js";

export interface Naming {
  /** `global`, `local`, `upvalue`, `field`, `method`, `constant`, `metamethod`, … */
  kind: string;
  name: string;
}

/** The operands of an operator, or what is being indexed. */
export function operandsAt({ syntax }: Site): ast.Expression[] {
  if (syntax === undefined) return [];
  if (syntax.kind === "Binary") return [syntax.left, syntax.right];
  if (syntax.kind === "CompoundAssignment") return [syntax.target, syntax.value];
  if (syntax.kind === "Unary") return [syntax.operand];
  return "object" in syntax ? [syntax.object] : [];
}

export function nameOfOperand(site: Site, position: 0 | 1): Naming | undefined {
  if (site.syntax?.kind === "Name")
    return nameOfVariable(site.prototype!.chunk.resolution.variableOf(site.syntax), site);
  const operands = operandsAt(site);
  return operands.length > 0 ? nameOf(operands[position] ?? operands[0], site) : undefined;
}

/** The name of the function that `site` calls. */
export function nameOfCallee(site: Site): Naming | undefined {
  const { purpose, syntax } = site;
  if (site.isTail) return undefined;
  if (purpose === "hook") return { kind: "hook", name: "?" };
  if (purpose === "gc") return { kind: "metamethod", name: "__gc" };
  if (syntax === undefined || purpose === "position") return undefined;
  if (purpose === "for iterator") return { kind: purpose, name: purpose };
  if (purpose !== "call") return { kind: "metamethod", name: purpose };
  if (syntax.kind === "MethodCall") return { kind: "method", name: syntax.method.name };
  return syntax.kind === "Call" ? nameOf(syntax.callee, site) : undefined;
}

function nameOf(expression: ast.Expression, site: Site): Naming | undefined {
  const { resolution } = site.prototype!.chunk;
  const member = (object: ast.Expression, name: string) => {
    const isGlobal = object.kind === "Name" && object.name === "_ENV";
    return { kind: isGlobal ? "global" : "field", name };
  };
  const constantOf = (node: ast.Expression) =>
    (node.kind === "Name" && !resolution.isGlobal(node) && resolution.variableOf(node).constant) ||
    node;
  const node = constantOf(expression);
  if (node.kind === "Parenthesized" || node.kind === "Cast") return nameOf(node.expression, site);
  if (node.kind === "String") return { kind: "constant", name: node.value };
  if (node.kind === "Field") return member(node.object, node.field.name);
  if (node.kind === "Name") {
    if (resolution.isGlobal(node)) return { kind: "global", name: node.name };
    return nameOfVariable(resolution.variableOf(node), site);
  }
  if (node.kind !== "Index") return undefined;
  const key = constantOf(node.key);
  if (key.kind === "String") return member(node.object, key.value);
  // C Lua knows a number as a key only if it fits in a byte of the instruction.
  const isByte = key.kind === "Number" && /^\d+$/.test(key.text) && Number(key.text) < 256;
  return member(node.object, isByte ? "integer index" : "?");
}

function nameOfVariable(variable: Variable, { prototype }: Site): Naming | undefined {
  const isUpvalue = prototype!.upvalues.includes(variable);
  if (prototype!.chunk.isStripped) return isUpvalue ? { kind: "upvalue", name: "?" } : undefined;
  return { kind: isUpvalue ? "upvalue" : "local", name: variable.name };
}

/** A script decides how large its modules are, so only this many of their entries are looked at. */
const MAX_SEARCHED_ENTRIES = 10_000;

/** `print` or `string.rep`, if a loaded module has the function. */
export function qualifiedName(machine: Machine, callee: FunctionValue): string | undefined {
  let searched = 0;
  const find = (table: Table, test: (name: string, value: Value) => string | undefined) => {
    const { keys } = table.shape;
    for (let slot = 0; slot < keys.length && searched++ < MAX_SEARCHED_ENTRIES; slot++) {
      const name = keys[slot];
      const found = typeof name === "string" ? test(name, table.values[slot]) : undefined;
      if (found !== undefined) return found;
    }
    return undefined;
  };
  const found = find(machine.realm.loaded, (moduleName, module) => {
    if (!(module instanceof Table)) return module === callee ? moduleName : undefined;
    const name = find(module, (key, value) => (value === callee ? key : undefined));
    return name === undefined || moduleName === "_G" ? name : `${moduleName}.${name}`;
  });
  pay(2 * Price.glance * searched);
  return found;
}

const DECLARED_NAME = /^function\s+(?:\w+\s*[.:]\s*)*(\w+)/;
/** A declaration's name is looked for in this many bytes of source. */
const DECLARATION_BYTES = 256;

/** The last name in `function a.b:c()`. */
export function declaredName({ chunk, syntax }: Prototype): string | undefined {
  if (syntax.kind === "Chunk") return undefined;
  const { start } = syntax.span;
  const name = DECLARED_NAME.exec(chunk.lines.text.slice(start, start + DECLARATION_BYTES))?.[1];
  return name && detached(name);
}
