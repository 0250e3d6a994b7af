import { isNumber, typeName, type Value } from "../../runtime/values.js";
import { numberFrom } from "../model/dialect.js";
import { closureOf, isFrame, siteOf } from "../model/frame.js";
import { nameOfCallee, nameOfOperand, type Naming } from "../model/names.js";
import type { Site } from "../model/site.js";
import type { Level } from "../model/stack.js";
import type { Wording } from "../model/wording.js";
import { rephraseRuntimeError } from "./lua51-phrases.js";
import { LUA_WORDING } from "./lua54-wording.js";

/** Lua 5.1 names only variables, and fields whose key is a string. */
function known(naming: Naming | undefined): Naming | undefined {
  if (naming === undefined || ["constant", "metamethod", "hook"].includes(naming.kind))
    return undefined;
  return naming.name === "integer index" ? { ...naming, name: "?" } : naming;
}

/** The name that Lua 5.1 has for the function that `site` calls. */
export function calleeIn51(site: Site): Naming | undefined {
  const naming = known(nameOfCallee(site));
  return naming?.kind === "for iterator" ? { kind: "local", name: "(for generator)" } : naming;
}

function attempt(action: string, value: Value, found?: Naming): string {
  const naming = known(found);
  const what = `a ${typeName(value)} value`;
  return `attempt to ${action} ${naming ? `${naming.kind} '${naming.name}' (${what})` : what}`;
}

/** Blames the first operand, unless that one is fine. */
function attemptOnOperands(action: string, site: Site, a: Value, b: Value, isFine: boolean) {
  return attempt(action, isFine ? b : a, nameOfOperand(site, isFine ? 1 : 0));
}

function describeLevel({ activation, site, isReplaced }: Level): string {
  if (isReplaced) return "(tail call): ?";
  const prototype = isFrame(activation) ? closureOf(activation).prototype : undefined;
  const source = prototype?.chunk.shortName ?? "[C]";
  const position = site.line > 0 ? `${source}:${site.line}:` : `${source}:`;
  const naming = calleeIn51(siteOf(activation));
  if (naming) return `${position} in function '${naming.name}'`;
  if (prototype === undefined) return `${position} ?`;
  const { kind, span } = prototype.syntax;
  return `${position} in ${kind === "Chunk" ? "main chunk" : `function <${source}:${span.line}>`}`;
}

/** A long traceback is cut at this level, and goes on with this many from the bottom. */
const FIRST_CUT_LEVEL = 12;
const LAST_LEVELS = 10;

/** @param start the level number of `levels[0]` */
export function tracebackIn51(levels: Level[], start = 2): string {
  const shown = Math.max(0, FIRST_CUT_LEVEL - start);
  const lines =
    levels.length <= shown + LAST_LEVELS + 1
      ? levels.map(describeLevel)
      : [
          ...levels.slice(0, shown).map(describeLevel),
          "...",
          ...levels.slice(-LAST_LEVELS).map(describeLevel),
        ];
  return ["stack traceback:", ...lines].join("\n\t");
}

/** The numbers are Lua 5.1's buffer sizes, and what its `luaO_chunkid` reserves for punctuation. */
function shortName(name: string, isForSyntaxError: boolean): string {
  const room = isForSyntaxError ? 80 : 60;
  if (name[0] === "=") return name.slice(1, room);
  if (name[0] === "@")
    return name.length <= room - 7 ? name.slice(1) : `...${name.slice(8 - room)}`;
  const [start] = name.slice(0, room - 17).split(/[\r\n]/);
  return `[string "${start}${start === name ? "" : "..."}"]`;
}

export const LUA51_WORDING: Wording = {
  ...LUA_WORDING,
  badIndex: (site, object, _key, isOperand) =>
    attempt("index", object, isOperand ? nameOfOperand(site, 0) : undefined),
  badCall: (site, callee) =>
    attempt("call", callee, site.purpose === "call" ? nameOfCallee(site) : undefined),
  badIteration: (_site, value) => attempt("call", value),
  badArithmetic(site, _event, a, b) {
    const isFine = numberFrom(site.machine.dialect, a) !== undefined;
    return attemptOnOperands("perform arithmetic on", site, a, b, isFine);
  },
  badConcatenation: (site, a, b) =>
    attemptOnOperands("concatenate", site, a, b, typeof a === "string" || isNumber(a)),
  badComparison(_operator, a, b) {
    const [left, right] = [typeName(a), typeName(b)];
    return `attempt to compare ${left === right ? `two ${left} values` : `${left} with ${right}`}`;
  },
  badLength: (site, value) => attempt("get length of", value, nameOfOperand(site, 0)),
  badLoopBound: (role) => `'for' ${role} must be a number`,
  badArgument(call, position, reason) {
    const { kind, name = "?" } = calleeIn51(call.site) ?? {};
    if (kind === "method" && --position === 0) return `calling '${name}' on bad self (${reason})`;
    return `bad argument #${position} to '${name}' (${reason})`;
  },
  badArgumentType(call, position, expected) {
    const actual = position > call.args.length ? "no value" : typeName(call.arg(position));
    const isVague = ["nil or table", "string/function/table", "thread"].includes(expected);
    const wanted = `${expected === "thread" ? "coroutine" : expected} expected`;
    return this.badArgument(call, position, isVague ? wanted : `${wanted}, got ${actual}`);
  },
  badByte: "invalid value",
  cannotResume: (status) => `cannot resume ${status} coroutine`,
  yieldAcrossBoundary: "attempt to yield across metamethod/C-call boundary",
  rephrase: rephraseRuntimeError,
  shortName,
  traceback: tracebackIn51,
  hidesNilError: true,
  blamesLastOperand: true,
};
