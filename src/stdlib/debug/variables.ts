/** The `debug` functions for locals and upvalues. */
import { Closure } from "../../interpreter/closure.js";
import { Cell, closureOf, isFrame, store, varargsAt } from "../../interpreter/frame.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import { NativeFunction } from "../../interpreter/native-function.js";
import type { Local } from "../../interpreter/site.js";
import { LuaFunction, NO_VALUES, Userdata, type Value } from "../../runtime/values.js";
import { members } from "../library.js";
import { levelsOf, optionalThread } from "./levels.js";

interface Access {
  name: string;
  get(): Value;
  set(value: Value): void;
}

/** Where `debug.getinfo` says that the values of a call or return event start. */
export const FIRST_TRANSFER = 1001;

function inList(name: string, list: Value[], index: number): Access | undefined {
  if (index < 0 || index >= list.length) return undefined;
  return { name, get: () => list[index], set: (value) => (list[index] = value) };
}

function localAt(call: NativeCall): Access | undefined {
  const [thread, position] = optionalThread(call);
  const [level] = levelsOf(call, thread, call.integer(position));
  const index = call.integer(position + 1);
  if (level === undefined) throw call.badArgument(position, "level out of range");
  const { activation: frame, site } = level;
  const transfer = thread.hook?.transfer;
  if (transfer?.activation === frame && index >= FIRST_TRANSFER)
    return inList("(temporary)", transfer.values.slice(), index - FIRST_TRANSFER);
  if (!isFrame(frame)) return inList("(C temporary)", frame.args.slice(), index - 1);
  const { code, prototype } = closureOf(frame);
  if (index < 0) {
    if (code.varargSlot < 0) return undefined;
    const varargs = varargsAt(frame, code.varargSlot).slice();
    store(frame, code.varargSlot, varargs);
    return inList("(vararg)", varargs, -index - 1);
  }
  const locals: Local[] = [];
  for (let local = site.scope; local; local = local.previous)
    if (!local.variable?.constant) locals.unshift(local);
  if (index < 1 || index > locals.length) return undefined;
  const { name, slot } = locals[index - 1];
  const content: unknown = slot < 0 ? new Cell(undefined) : frame[slot];
  const shownName = prototype.chunk.isStripped ? "(temporary)" : name;
  if (content instanceof Cell)
    return { name: shownName, get: () => content.value, set: (value) => (content.value = value) };
  // The evaluator trusts a loop's state, so that cannot be set.
  return {
    name: shownName,
    get: () => frame[slot],
    set: (value) => name[0] !== "(" && (frame[slot] = value),
  };
}

function upvalueAt(
  call: NativeCall,
  position: number,
): { name: string; closure: Closure; index: number } | undefined {
  const closure = call.function(position);
  const index = call.integer(position + 1) - 1;
  if (!(closure instanceof Closure) || index < 0 || index >= closure.upvalues.length)
    return undefined;
  return {
    name: closure.prototype.chunk.isStripped ? "(no name)" : closure.prototype.upvalues[index].name,
    closure,
    index,
  };
}

export class LightUserdata extends Userdata {}
const identities = new WeakMap<object, LightUserdata>();

/** What a native closure holds counts as its one upvalue. */
function holdsValues(call: NativeCall): boolean {
  const callee = call.arg(1);
  return callee instanceof NativeFunction && callee.held !== undefined && call.arg(2) === 1;
}

export const VARIABLES = members({
  getlocal(call) {
    const [, position] = optionalThread(call);
    const subject = call.arg(position);
    if (subject instanceof LuaFunction) {
      const syntax = subject instanceof Closure ? subject.prototype.syntax : undefined;
      return syntax?.kind === "Function"
        ? syntax.parameters[call.integer(position + 1) - 1]?.name
        : undefined;
    }
    const local = localAt(call);
    return local && [local.name, local.get()];
  },
  setlocal(call) {
    const local = localAt(call);
    const value = call.any(optionalThread(call)[1] + 2);
    local?.set(value);
    return local?.name;
  },
  getupvalue(call) {
    const upvalue = upvalueAt(call, 1);
    return upvalue
      ? [upvalue.name, upvalue.closure.upvalues[upvalue.index].value]
      : holdsValues(call)
        ? ["", undefined]
        : NO_VALUES;
  },
  setupvalue(call) {
    const value = call.any(3);
    const upvalue = upvalueAt(call, 1);
    if (upvalue) upvalue.closure.upvalues[upvalue.index].value = value;
    return upvalue?.name ?? NO_VALUES;
  },
  upvalueid(call) {
    const upvalue = upvalueAt(call, 1);
    const owner = upvalue
      ? upvalue.closure.upvalues[upvalue.index]
      : holdsValues(call) && call.function(1);
    if (!owner) return undefined;
    if (!identities.has(owner)) identities.set(owner, new LightUserdata());
    return identities.get(owner);
  },
  upvaluejoin(call) {
    const [target, source] = [1, 3].map((position) => {
      const upvalue = upvalueAt(call, position);
      if (upvalue) return upvalue;
      throw call.badArgument(position + 1, "invalid upvalue index");
    });
    target.closure.replaceUpvalue(target.index, source.closure.upvalues[source.index]);
    return NO_VALUES;
  },
});
