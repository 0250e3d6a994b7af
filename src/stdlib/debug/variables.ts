import { suspend } from "../../interpreter/control/suspension.js";
import { Closure } from "../../interpreter/model/closure.js";
import { Cell, closureOf, isFrame, store, varargsAt } from "../../interpreter/model/frame.js";
import type { Frame } from "../../interpreter/model/frame.js";
import { isNative } from "../../interpreter/model/native-function.js";
import type { Local, Site } from "../../interpreter/model/site.js";
import { FunctionValue, NO_VALUES, Userdata, type Value } from "../../runtime/values.js";
import { members } from "../library.js";
import { continueWith, type NativeBody, type NativeCall } from "../native.js";
import { levelsOf, optionalThread } from "./levels.js";

interface Access {
  name: string;
  get(): Value;
  set(value: Value): void;
}

/** Where `debug.getinfo` says that the values of a call or return event start. */
export const FIRST_TRANSFER = 1001;

const UNNAMED_VARARGS: Local = {
  name: "(vararg table)",
  slot: -1,
  variable: undefined,
  previous: undefined,
};

function inList(name: string, list: Value[], index: number): Access | undefined {
  if (index < 0 || index >= list.length) return undefined;
  return { name, get: () => list[index], set: (value) => (list[index] = value) };
}

function vararg(frame: Frame, index: number): Access | undefined {
  const { varargSlot } = closureOf(frame).code;
  if (varargSlot < 0) return undefined;
  // The list may be shared, so it is copied before it can be changed.
  const varargs = varargsAt(frame, varargSlot).slice();
  store(frame, varargSlot, varargs);
  return inList("(vararg)", varargs, index);
}

function namedLocal(frame: Frame, site: Site, index: number): Access | undefined {
  const locals: Local[] = [];
  for (let local = site.scope; local; local = local.previous)
    if (!local.variable?.constant) locals.unshift(local);
  const { syntax, chunk } = closureOf(frame).prototype;
  const isUnnamed = syntax.kind === "Function" && syntax.isVararg && !syntax.varargTable;
  if (isUnnamed && chunk.machine.dialect.syntax.namedVarargs)
    locals.splice(syntax.parameters.length, 0, UNNAMED_VARARGS);
  if (index < 0 || index >= locals.length) return undefined;
  const { slot, variable } = locals[index];
  const name = chunk.isStripped ? "(temporary)" : locals[index].name;
  const content: unknown = slot < 0 ? undefined : frame[slot];
  if (content instanceof Cell)
    return { name, get: () => content.value, set: (value) => (content.value = value) };
  // The evaluator relies on a loop's hidden variables, so a write to one goes to a copy.
  return variable ? inList(name, frame, slot) : inList(name, [content as Value], 0);
}

export function localAt(call: NativeCall): Access | undefined {
  const [thread, position] = optionalThread(call);
  const [level] = levelsOf(call, thread, call.int32(position));
  const number = call.int32(position + 1);
  if (level === undefined) throw call.badArgument(position, "level out of range");
  const { activation, site } = level;
  const transfer = thread.hook?.transfer;
  if (transfer?.activation === activation && number >= FIRST_TRANSFER) {
    return inList("(temporary)", transfer.values.slice(), number - FIRST_TRANSFER);
  }
  if (!isFrame(activation)) return inList("(C temporary)", activation.args.slice(), number - 1);
  return number < 0 ? vararg(activation, -number - 1) : namedLocal(activation, site, number - 1);
}

interface Upvalue {
  name: string;
  cell: Cell;
  closure: Closure;
  index: number;
}

/** The upvalue named by two arguments: a function, and an index. */
function upvalueAt(call: NativeCall, position: number): Upvalue | undefined {
  const closure = call.function(position);
  const index = call.int32(position + 1) - 1;
  if (!(closure instanceof Closure) || index < 0 || index >= closure.upvalues.length)
    return undefined;
  const { chunk, upvalues } = closure.prototype;
  const name = chunk.isStripped ? "(no name)" : upvalues[index].name;
  return { name, cell: closure.upvalues[index], closure, index };
}

export class LightUserdata extends Userdata {}
const identities = new WeakMap<object, LightUserdata>();

/** The values that a native closure holds count as a single upvalue. */
export function holdsValues(callee: Value): boolean {
  return isNative(callee) && callee.held !== undefined;
}

const namesHeldValues = (call: NativeCall) => holdsValues(call.arg(1)) && call.arg(2) === 1;

/** Unwinds the JavaScript stack before `body`, so that the JIT writes its locals back to frames. */
export function withLocalsInFrames(body: NativeBody): NativeBody {
  return (call) => {
    const { machine } = call;
    return continueWith(call, machine.jit && suspend(machine, "unwind"), () => body(call));
  };
}

export const VARIABLES = members({
  getlocal: withLocalsInFrames((call) => {
    const [, position] = optionalThread(call);
    const subject = call.arg(position);
    if (subject instanceof FunctionValue) {
      const syntax = subject instanceof Closure ? subject.prototype.syntax : undefined;
      const index = call.int32(position + 1) - 1;
      return syntax?.kind === "Function" ? syntax.parameters[index]?.name : undefined;
    }
    const local = localAt(call);
    return local && [local.name, local.get()];
  }),
  setlocal: withLocalsInFrames((call) => {
    const local = localAt(call);
    const value = call.any(optionalThread(call)[1] + 2);
    local?.set(value);
    return local?.name;
  }),
  getupvalue(call) {
    const upvalue = upvalueAt(call, 1);
    if (upvalue) return [upvalue.name, upvalue.cell.value];
    return namesHeldValues(call) ? ["", undefined] : NO_VALUES;
  },
  setupvalue(call) {
    const value = call.any(3);
    const upvalue = upvalueAt(call, 1);
    if (upvalue) upvalue.cell.set(value);
    return upvalue?.name ?? NO_VALUES;
  },
  upvalueid(call) {
    const holder = upvalueAt(call, 1)?.cell ?? (namesHeldValues(call) && call.function(1));
    if (!holder) return undefined;
    if (!identities.has(holder)) identities.set(holder, new LightUserdata());
    return identities.get(holder);
  },
  upvaluejoin(call) {
    const [target, source] = [1, 3].map((position) => {
      const upvalue = upvalueAt(call, position);
      if (upvalue) return upvalue;
      throw call.badArgument(position + 1, "invalid upvalue index");
    });
    target.closure.replaceUpvalue(target.index, source.cell);
    return NO_VALUES;
  },
});
