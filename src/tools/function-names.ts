/** What tools call a function. A name never has a control character, a comma or a quote. */
import { walk, type SyntaxNode } from "../check/walk.js";
import type { NativeCall } from "../interpreter/calling/native-call.js";
import type { Chunk, Prototype } from "../interpreter/model/closure.js";
import { closureOf, isFrame, type Activation } from "../interpreter/model/frame.js";
import { nameOfCallee, qualifiedName } from "../interpreter/model/names.js";
import type * as ast from "../parser/ast.js";
import { leftSpine } from "../parser/spine.js";
import { unpaid } from "./instance.js";

export const ANONYMOUS = "(anonymous)";
const MAX_LENGTH = 200;

const plain = (name: string | undefined) =>
  name !== undefined && name.length <= MAX_LENGTH && /^[\w.:-]+$/.test(name) ? name : undefined;

/** `a.b.c`, for a variable or a chain of fields. */
function pathOf(node: ast.Expression): string | undefined {
  const names = leftSpine(node).map((part) => {
    if (part.kind === "Name") return part.name;
    if (part.kind === "Field") return part.field.name;
    return part.kind === "Index" && part.key.kind === "String" ? part.key.value : undefined;
  });
  return names.includes(undefined) ? names.at(-1) : names.join(".");
}

/** The values that a node gives a name to. */
function namingsIn(node: SyntaxNode): [ast.Expression, string | undefined][] {
  const paired = (values: ast.Expression[], nameAt: (index: number) => string | undefined) =>
    values.flatMap((value, index): [ast.Expression, string | undefined][] =>
      value.kind === "Function" ? [[value, nameAt(index)]] : [],
    );
  if (node.kind === "LocalFunction") return [[node.function, node.binding.name]];
  if (node.kind === "GlobalFunction") return [[node.function, node.name.name]];
  if (node.kind === "FunctionDeclaration") {
    const path = pathOf(node.target);
    return [[node.function, node.isMethod ? path?.replace(/\.(\w+)$/, ":$1") : path]];
  }
  if (node.kind === "Local") return paired(node.values, (at) => node.bindings[at]?.name);
  if (node.kind === "Global") return paired(node.values, (at) => node.variables[at]?.name.name);
  if (node.kind === "Assignment")
    return paired(node.values, (at) => node.targets[at] && pathOf(node.targets[at]));
  if (node.kind !== "Table") return [];
  const keyAt = (at: number, key = node.fields[at].key) =>
    key?.kind === "String" ? key.value : undefined;
  return paired(
    node.fields.map(({ value }) => value),
    (at) => keyAt(at),
  );
}

const namesByChunk = new WeakMap<Chunk, Map<object, string | undefined>>();

/** As it was declared or assigned, such as `Account:deposit`. */
export function nameOfFunction({ chunk, syntax }: Pick<Prototype, "chunk" | "syntax">): string {
  if (syntax.kind === "Chunk") return "main chunk";
  if (!namesByChunk.has(chunk)) {
    const names = new Map<object, string | undefined>();
    walk(chunk.syntax, (node) =>
      namingsIn(node).forEach(([value, name]) => names.set(value, name)),
    );
    namesByChunk.set(chunk, names);
  }
  return plain(namesByChunk.get(chunk)!.get(syntax)) ?? ANONYMOUS;
}

const qualifiedNames = new WeakMap<object, string | undefined>();

function nameOfNative({ callee, site, machine }: NativeCall): string {
  if (!qualifiedNames.has(callee))
    qualifiedNames.set(
      callee,
      unpaid(() => qualifiedName(machine, callee)),
    );
  const written =
    site.syntax?.kind === "Call" && site.purpose === "call"
      ? pathOf(site.syntax.callee)
      : undefined;
  const name = qualifiedNames.get(callee) ?? written ?? nameOfCallee(site)?.name;
  return plain(name?.replace(" ", "-")) ?? "(native)";
}

export function nameOfActivation(activation: Activation): string {
  return isFrame(activation)
    ? nameOfFunction(closureOf(activation).prototype)
    : nameOfNative(activation);
}
