/** Where Luau's base, `coroutine` and `debug` libraries differ from Lua 5.4's. */
import { resumable } from "../../interpreter/callbacks.js";
import { Closure } from "../../interpreter/closure.js";
import { Cell } from "../../interpreter/frame.js";
import { IPAIRS_STEP, NEXT } from "../../interpreter/intrinsics.js";
import { qualifiedName } from "../../interpreter/names.js";
import type { NativeCall } from "../../interpreter/native-call.js";
import { withQuickPath } from "../../interpreter/native-function.js";
import type { Realm } from "../../interpreter/realm.js";
import { functionOf } from "../../interpreter/stack.js";
import { Fault } from "../../runtime/fault.js";
import { Table } from "../../runtime/table.js";
import { isTruthy, LuaFunction, NO_VALUES, Userdata, type Value } from "../../runtime/values.js";
import { raiseAtLevel } from "../base.js";
import { levelsOf, optionalThread } from "../debug/levels.js";
import { addMembers, defineModule, members, type Library } from "../library.js";
import { loadChunk } from "../load.js";

const createEnvironment = (realm: Realm) => [realm.globals];

/** What level 0 stands for: the globals of chunks loaded from now on. */
function threadEnvironment(call: NativeCall): Table[] {
  return call.machine.realm.state(createEnvironment);
}

/** A function, or the one running at a level. Level 0 gives none. */
function functionArgument(call: NativeCall, fallback?: number): LuaFunction | undefined {
  const value = call.arg(1);
  if (value instanceof LuaFunction) return value;
  const depth = call.integer(1, fallback);
  if (depth < 0) throw call.badArgument(1, "level must be non-negative");
  const [level] = levelsOf(call, call.machine.thread, depth);
  if (level === undefined) throw call.badArgument(1, "invalid level");
  return depth === 0 ? undefined : functionOf(level.activation);
}

/** Whether a call with `env` is reaching for a function that it shares with other calls. */
function isShared({ machine }: NativeCall, closure: Closure): boolean {
  return (
    machine.realm !== machine.ownRealm && closure.upvalues[0].value === machine.ownRealm.globals
  );
}

/** The name that a function was declared with. */
function nameOf(call: NativeCall, callee: LuaFunction): string {
  if (!(callee instanceof Closure))
    return qualifiedName(call.machine, callee)?.split(".").at(-1) ?? "";
  const { chunk, syntax } = callee.prototype;
  if (syntax.kind === "Chunk") return "";
  return (
    /^function\s+(?:\w+\s*[.:]\s*)*(\w+)/.exec(
      chunk.lines.text.slice(syntax.span.start, syntax.span.start + 256),
    )?.[1] ?? ""
  );
}

const BASE = members({
  assert: withQuickPath(
    (value, _b, _c, count) => (count === 1 && isTruthy(value) ? value : undefined),
    (call) =>
      isTruthy(call.any(1))
        ? call.args
        : raiseAtLevel(call, call.string(2, "assertion failed!"), 1),
  ),
  error(call) {
    const level = call.integer(2, 1);
    return raiseAtLevel(
      call,
      typeof call.arg(1) === "number" && level > 0 ? call.string(1) : call.arg(1),
      level,
    );
  },
  gcinfo: (call) =>
    Math.floor(call.machine.collector.watchedEstimate(call, call.machine.nativeSite) / 1024),
  getfenv(call) {
    const callee = functionArgument(call, 1);
    return callee instanceof Closure && !isShared(call, callee)
      ? callee.upvalues[0].value
      : threadEnvironment(call)[0];
  },
  setfenv(call) {
    const environment = call.table(2);
    const callee = functionArgument(call);
    if (callee === undefined) {
      threadEnvironment(call)[0] = environment;
      return NO_VALUES;
    }
    if (!(callee instanceof Closure) || isShared(call, callee))
      throw new Fault("'setfenv' cannot change environment of given object");
    callee.replaceUpvalue(0, new Cell(environment));
    return callee;
  },
  ipairs: (call) => [IPAIRS_STEP, call.table(1), 0],
  pairs: (call) => [NEXT, call.table(1), undefined],
  load: undefined,
  loadstring: resumable(function* (call) {
    const source = call.string(1);
    const loaded = yield* loadChunk(
      call,
      source,
      call.string(2, source),
      "t",
      threadEnvironment(call)[0],
    );
    return typeof loaded === "string" ? [undefined, loaded] : loaded;
  }),
  newproxy(call) {
    if (call.arg(1) !== undefined && typeof call.arg(1) !== "boolean")
      throw call.badType(1, "nil or boolean");
    return new Userdata(call.arg(1) ? new Table() : undefined);
  },
  _VERSION: "Luau",
});

const COROUTINE = members({ running: ({ machine }) => machine.thread });

/** Neither function reaches a value that the script could not, so both are in the sandbox. */
const DEBUG = members({
  info(call) {
    const [thread, position] = optionalThread(call);
    const subject = call.arg(position);
    if (typeof subject === "number" && subject < 0)
      throw call.badArgument(position, "level can't be negative");
    if (typeof subject !== "number" && !(subject instanceof LuaFunction))
      throw call.badArgument(position, "function or level expected");
    const options = call.string(position + 1);
    const [level] =
      subject instanceof LuaFunction ? [] : levelsOf(call, thread, Math.trunc(subject));
    const callee = subject instanceof LuaFunction ? subject : level && functionOf(level.activation);
    if (!callee) return NO_VALUES;
    const prototype = callee instanceof Closure ? callee.prototype : undefined;
    const syntax = prototype?.syntax.kind === "Function" ? prototype.syntax : undefined;
    return [...options].flatMap((option, index): Value[] => {
      if (options.indexOf(option) < index) throw call.badArgument(position + 1, "duplicate option");
      if (option === "s") return [prototype?.chunk.shortName ?? "[C]"];
      if (option === "l") return [level?.site.line ?? prototype?.syntax.span.line ?? -1];
      if (option === "n") return [nameOf(call, callee)];
      if (option === "a") return [syntax?.parameters.length ?? 0, syntax?.isVararg ?? true];
      if (option === "f") return [callee];
      throw call.badArgument(position + 1, "invalid option");
    });
  },
  traceback(call) {
    const [thread, position] = optionalThread(call);
    const lines = call.arg(position) === undefined ? [] : [call.string(position)];
    for (const { activation, site } of levelsOf(
      call,
      thread,
      call.integer(position + 1, Number(thread === call.machine.thread)),
    )) {
      const name = site.prototype && nameOf(call, functionOf(activation));
      if (site.prototype)
        lines.push(`${site.prototype.chunk.shortName}:${site.line}${name && ` function ${name}`}`);
      if (lines.length === 1000) break;
    }
    return lines.map((line) => `${line}\n`).join("");
  },
});

/** To be opened after the others, whose members it overrides. */
export const openLuauBase: Library = (machine) => {
  if (machine.dialect.name !== "luau") return;
  addMembers(machine.ownRealm.globals, BASE);
  if (machine.ownRealm.loaded.get("coroutine")) defineModule(machine, "coroutine", COROUTINE);
  defineModule(machine, "debug", DEBUG);
};
