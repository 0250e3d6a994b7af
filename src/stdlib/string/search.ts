/** `find`, `match`, `gmatch` and `gsub`. */
import { callUnyielding, runResumable, type Steps } from "../../interpreter/calling/callbacks.js";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { SUSPEND, type Outcome } from "../../interpreter/control/suspension.js";
import { NativeFunction } from "../../interpreter/model/native-function.js";
import { Fault } from "../../runtime/fault.js";
import { Table } from "../../runtime/table.js";
import {
  first,
  isNumber,
  isTruthy,
  LuaFunction,
  NO_VALUES,
  typeName,
  type Value,
} from "../../runtime/values.js";
import { get } from "../metamethods.js";
import { TextBuilder } from "../text-builder.js";
import { MAX_CACHED_LENGTH } from "./cache.js";
import { Matcher } from "./matcher.js";
import { compilePattern, compileUnanchored } from "./pattern.js";
import { startOffset } from "./positions.js";

const SPECIAL = /[$%(*+\-.?[^]/;
/** About what a compiled pattern takes for each byte of its source. */
const PATTERN_BYTES = 128;

function matcherOf(call: NativeCall, compile = compilePattern, allowsEmpty = false): Matcher {
  const subject = call.partlyReadString(1);
  const source = call.string(2);
  if (source.length > MAX_CACHED_LENGTH) call.reserve(source.length * PATTERN_BYTES);
  return new Matcher(call.machine, subject, compile(source), allowsEmpty);
}

export function find(call: NativeCall): Outcome {
  const subject = call.partlyReadString(1);
  const source = call.string(2);
  const from = startOffset(call.integer(3, 1), subject.length);
  if (from > subject.length) return undefined;
  if (isTruthy(call.arg(4)) || !SPECIAL.test(source)) {
    const start = subject.indexOf(source, from);
    call.charge(((start < 0 ? subject.length : start) - from) / 64);
    return start < 0 ? undefined : [start + 1, start + source.length];
  }
  const matcher = matcherOf(call);
  const end = matcher.next(from);
  if (end < 0) return undefined;
  return matcher.pattern.captureCount === 0
    ? [matcher.start + 1, end]
    : [matcher.start + 1, end, ...matcher.captures(end)];
}

export function match(call: NativeCall): Outcome {
  const matcher = matcherOf(call);
  const end = matcher.next(startOffset(call.integer(3, 1), matcher.subject.length));
  return end < 0 ? undefined : matcher.results(end);
}

export function gmatch(call: NativeCall, allowsEmpty = false): Outcome {
  const matcher = matcherOf(call, compileUnanchored, allowsEmpty);
  matcher.from = startOffset(call.integer(3, 1), matcher.subject.length);
  const step = () => {
    const end = matcher.next();
    return end < 0 ? NO_VALUES : matcher.results(end);
  };
  return new NativeFunction(step, call.args);
}

/** @param allowsEmpty whether an empty match may follow right after another match, as in Lua 5.1 */
export function gsub(call: NativeCall, allowsEmpty = false): Outcome {
  const matcher = matcherOf(call, compilePattern, allowsEmpty);
  const given = call.arg(3);
  const limit = call.integer(4, matcher.subject.length + 1);
  const replacement = isNumber(given) ? call.string(3) : given;
  if (
    typeof replacement === "string" ||
    replacement instanceof Table ||
    replacement instanceof LuaFunction
  ) {
    return runResumable(call, substitute(call, matcher, replacement, limit));
  }
  throw call.badType(3, "string/function/table");
}

function* substitute(
  call: NativeCall,
  matcher: Matcher,
  replacement: string | Table | LuaFunction,
  limit: number,
): Steps {
  const { nativeSite } = call.machine;
  const { subject } = matcher;
  const output = new TextBuilder(call);
  let copied = 0;
  let count = 0;
  while (count < limit) {
    const end = matcher.next();
    if (end < 0) break;
    count++;
    output.add(subject.slice(copied, matcher.start));
    if (typeof replacement === "string") {
      expand(replacement, matcher, end, output);
    } else {
      let outcome =
        replacement instanceof Table
          ? get(call, replacement, matcher.capture(0, end))
          : callUnyielding(call, nativeSite, replacement, matcher.captures(end));
      if (outcome === SUSPEND) outcome = yield;
      output.add(textOf(call, first(outcome)) ?? subject.slice(matcher.start, end));
    }
    copied = end;
    if (matcher.pattern.isAnchored) break;
    call.charge(1);
  }
  output.add(subject.slice(copied));
  return [output.toString(), count];
}

function textOf(call: NativeCall, value: Value): string | undefined {
  if (typeof value === "string") return value;
  if (isNumber(value)) return call.dialect.formatNumber(value);
  if (isTruthy(value)) throw new Fault(`invalid replacement value (a ${typeName(value)})`);
  return undefined;
}

function expand(template: string, matcher: Matcher, end: number, output: TextBuilder): void {
  let from = 0;
  for (let percent = template.indexOf("%"); percent >= 0; percent = template.indexOf("%", from)) {
    output.add(template.slice(from, percent));
    const digit = template.charCodeAt(percent + 1) - 48;
    if (template[percent + 1] === "%") output.add("%");
    else if (!(digit >= 0 && digit <= 9))
      throw new Fault("invalid use of '%' in replacement string");
    else if (digit === 0) output.add(matcher.subject.slice(matcher.start, end));
    else if (digit <= Math.max(1, matcher.pattern.captureCount))
      output.add(`${matcher.capture(digit - 1, end)}`);
    else throw new Fault(`invalid capture index %${digit}`);
    from = percent + 2;
  }
  output.add(template.slice(from));
}
