/** What tools call a function. A name never has a control character, a comma or a quote. */
import { walk, type SyntaxNode } from "../check/walk.js";
import type { NativeCall } from "../interpreter/calling/native-call.js";
import type { Machine } from "../interpreter/machine.js";
import type { Prototype } from "../interpreter/model/closure.js";
import { closureOf, isFrame, type Activation } from "../interpreter/model/frame.js";
import { nameOfCallee } from "../interpreter/model/names.js";
import { isNative } from "../interpreter/model/native-function.js";
import type { Realm } from "../interpreter/model/realm.js";
import type * as ast from "../parser/ast.js";
import { leftSpine } from "../parser/spine.js";
import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";

export const ANONYMOUS = "(anonymous)";
export const UNNAMED_NATIVE = "(native)";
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

function assignedIn(node: SyntaxNode): [ast.Expression, string | undefined][] {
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

/** The functions that are children of `parent`, with the names that it gives them. */
export function namingsIn(parent: SyntaxNode): [ast.Expression, string][] {
  return assignedIn(parent).map(([value, name]) => [value, plain(name) ?? ANONYMOUS]);
}

const functionNames = new WeakMap<object, string>();

/** As it was declared or assigned, such as `Account:deposit`. */
export function nameOfFunction({ chunk, syntax }: Prototype): string {
  if (syntax.kind === "Chunk") return "main chunk";
  if (!functionNames.has(syntax)) {
    walk(chunk.syntax, (node, parent) => {
      if (node === syntax)
        functionNames.set(syntax, new Map(namingsIn(parent!)).get(syntax) ?? ANONYMOUS);
      return (
        node !== syntax && node.span.start <= syntax.span.start && syntax.span.end <= node.span.end
      );
    });
  }
  return functionNames.get(syntax) ?? ANONYMOUS;
}

/** A script decides how large its tables are, so only this many of their entries are looked at. */
const MAX_ENTRIES = 20_000;

/** The shortest path from the globals or a module to each native function, such as `string.rep`. */
function nativePaths(realm: Realm): Map<Value, string> {
  const paths = new Map<Value, string>();
  const prefixes = new Map(
    [realm.globals, realm.parent?.globals, realm.loaded].map((table) => [table, ""]),
  );
  let room = MAX_ENTRIES;
  for (const [table, prefix] of prefixes) {
    for (let slot = 0; table && slot < table.values.length && room-- > 0; slot++) {
      const [key, value] = [table.shape.keys[slot], table.values[slot]];
      const path = typeof key === "string" ? plain(prefix + key) : undefined;
      if (path !== undefined && isNative(value) && !paths.has(value)) paths.set(value, path);
      if (path !== undefined && value instanceof Table && !prefixes.has(value))
        prefixes.set(value, `${path}.`);
    }
  }
  return paths;
}

const pathsByRealm = new WeakMap<Realm, { version: number; paths: Map<Value, string> }>();

/** Undefined if the running realm has it under no name. */
export function pathOfNative({ realm }: Machine, callee: Value): string | undefined {
  let known = pathsByRealm.get(realm);
  if (known === undefined || (known.version !== realm.version && !known.paths.has(callee)))
    pathsByRealm.set(realm, (known = { version: realm.version, paths: nativePaths(realm) }));
  return known.paths.get(callee);
}

function nameOfNative({ callee, site, machine }: NativeCall): string {
  const written =
    site.syntax?.kind === "Call" && site.purpose === "call"
      ? pathOf(site.syntax.callee)
      : undefined;
  return (
    pathOfNative(machine, callee) ??
    plain(written ?? nameOfCallee(site)?.name.replace(" ", "-")) ??
    UNNAMED_NATIVE
  );
}

export function nameOfActivation(activation: Activation): string {
  return isFrame(activation)
    ? nameOfFunction(closureOf(activation).prototype)
    : nameOfNative(activation);
}
