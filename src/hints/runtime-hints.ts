import type { Machine } from "../interpreter/machine.js";
import type { Failure } from "../interpreter/model/failure.js";
import { Cell, closureOf, FIRST_SLOT, isFrame } from "../interpreter/model/frame.js";
import { levelsFrom, type Level } from "../interpreter/model/stack.js";
import type * as ast from "../parser/ast.js";
import { didYouMean } from "../parser/spelling.js";
import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { borrowedGlobal, borrowedMember } from "./borrowed-names.js";
import { foreignMember, foreignName } from "./dialect-hints.js";
import { memberNames } from "./members.js";
import { Scene } from "./scene.js";
import { fieldAdvice } from "./spelling-hints.js";

/** A call can have any number. */
const MAX_OPERANDS = 256;

/** Whether the script has this name in any letter case, so that it is not from another language. */
function isAmong(name: string, known: string[]): boolean {
  return known.some((other) => other.toLowerCase() === name.toLowerCase());
}

/** For the libraries that the sandbox has only on request. */
function leftOutLibrary({ ownRealm, host, dialect }: Machine, name: string): string | undefined {
  const isOptional = name === "io" || name === "debug";
  const isSandbox = host.freshGlobals?.(dialect.name).get("io") === undefined;
  return isOptional && isSandbox && ownRealm.globals.get(name) === undefined
    ? `the sandbox has no '${name}', unless the host opens a safe part of it with new Lua({ ${name}: true })`
    : undefined;
}

/** A shared function's variables may be hidden from the script, so this names only the one in the error. */
function globalOfCall({ realm }: Machine, name: string): string | undefined {
  return realm.parent && realm.globals.get(name) !== undefined
    ? `'${name}' is a global of this call only, which a shared function cannot see; define the function in a script that is given as the option 'prelude'`
    : undefined;
}

function wrongGlobal(scene: Scene, global: ast.Name, isCalled: boolean): string | undefined {
  const { machine } = scene.site;
  const { name } = global;
  const library = leftOutLibrary(machine, name);
  if (library || scene.isShared) return library ?? globalOfCall(machine, name);
  const names = scene.namesInScope(global);
  // The function may be defined further down.
  const isOwn = isAmong(name, names) || scene.source.includes(`function ${name}(`);
  return (
    borrowedGlobal(machine, name, isCalled && !isOwn) ??
    foreignName(machine, name) ??
    didYouMean(name, names)
  );
}

function wrongMember(
  scene: Scene,
  object: ast.Expression,
  name: string,
  isCalled: boolean,
): string | undefined {
  const { machine } = scene.site;
  const value = scene.peek(object)?.[0];
  if (scene.isShared) return undefined;
  const members = memberNames(machine, value);
  if (isAmong(name, members)) return members.includes(name) ? undefined : didYouMean(name, members);
  const subject =
    /^[\w.[\]]+$/.exec(scene.source.slice(object.span.start, object.span.end))?.[0] ?? "x";
  return (
    foreignMember(machine, value, name) ??
    borrowedMember(machine, value, { subject, name, isCalled }) ??
    didYouMean(name, members)
  );
}

/** `{ size: f(x) }` compiles, as a call of the method `f` of `size`. */
function colonForEquals({ site: { syntax }, source }: Scene): string | undefined {
  if (syntax?.kind !== "MethodCall" || syntax.object.kind !== "Name") return undefined;
  const { start, end } = syntax.object.span;
  const isField = source.startsWith(": ", end) && source.slice(0, start).trimEnd().endsWith("{");
  return isField ? fieldAdvice(syntax.object.name) : undefined;
}

/** Advice for an operand that is nil because its name is wrong. */
function wrongName(scene: Scene): string | undefined {
  const { syntax, machine } = scene.site;
  const operands = scene.operands().slice(0, MAX_OPERANDS);
  const culprit = operands.find((operand) => scene.peek(operand)?.includes(undefined));
  const isCalled = syntax?.kind === "Call" && culprit === syntax.callee;
  if (culprit?.kind === "Field")
    return wrongMember(scene, culprit.object, culprit.field.name, isCalled);
  if (culprit?.kind === "Name" && scene.isGlobal(culprit))
    return wrongGlobal(scene, culprit, isCalled);
  // As after `local unpack = unpack`.
  if (culprit?.kind === "Name" && isCalled) return foreignName(machine, culprit.name);
  return syntax?.kind === "MethodCall"
    ? wrongMember(scene, syntax.object, syntax.method.name, true)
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
  // If a library function raised the error, look for the mistake in its caller.
  const scene = Scene.at(top) ?? caller;
  const isAboutNil = /\bnil\b|missing method|'for' .* must be/.test(message);
  return (
    (scene && isAboutNil ? (colonForEquals(scene) ?? wrongName(scene)) : undefined) ??
    (caller && dotForColon(message, top, caller))
  );
}
