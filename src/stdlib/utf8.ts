import { utf8Sequence } from "../lexer/literals.js";
import { isTruthy, NO_VALUES, type Value } from "../runtime/values.js";
import { MAX_RESULTS, members } from "./library.js";
import { Fault, NativeFunction, pay, Price, type NativeCall, type Outcome } from "./native.js";
import { inPortions } from "./portions.js";
import { TextBuilder } from "./text-builder.js";

const INVALID = "invalid UTF-8 code";
/** The least code point that needs each number of bytes. */
const SMALLEST = [0, 0, 0x80, 0x800, 0x10000, 0x200000, 0x4000000];

export function isContinuation(text: string, offset: number): boolean {
  return (text.charCodeAt(offset) & 0xc0) === 0x80;
}

function sequenceLength(text: string, offset: number): number {
  return Math.clz32(~text.charCodeAt(offset) << 24) || 1;
}

/** The code point at `offset`, or -1. */
function decode(text: string, offset: number, isLax: boolean): number {
  const lead = text.charCodeAt(offset);
  if (lead < 0x80) return lead;
  const length = sequenceLength(text, offset);
  if (length < 2 || length > 6) return -1;
  let code = lead & (0x7f >> length);
  for (let index = 1; index < length; index++) {
    if (!isContinuation(text, offset + index)) return -1;
    code = (code << 6) | (text.charCodeAt(offset + index) & 0x3f);
  }
  const isUnicode = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return code >= SMALLEST[length] && (isLax || isUnicode) ? code : -1;
}

function positionArgument(call: NativeCall, position: number, fallback: number): number {
  const given = call.integer(position, fallback);
  return given >= 0 ? given : Math.max(0, call.unreadString(1).length + given + 1);
}

function outside(call: NativeCall, position: number, what: string): Fault {
  return call.badArgument(position, call.dialect.wording.outOfBounds(what));
}

export function encode(call: NativeCall, limit = 0x7fffffff): string {
  const output = new TextBuilder(call);
  call.args.forEach((_, index) => {
    const code = call.integer(index + 1);
    if (code < 0 || code > limit) throw call.badArgument(index + 1, "value out of range");
    output.add(utf8Sequence(code));
  });
  return output.toString();
}

function codepoint(call: NativeCall): Value[] {
  const text = call.partlyReadString(1);
  const from = positionArgument(call, 2, 1);
  const to = positionArgument(call, 3, from);
  if (from < 1) throw outside(call, 2, "");
  if (to > text.length) throw outside(call, 3, "");
  if (to - from > MAX_RESULTS) throw new Fault("string slice too long");
  const codes: number[] = [];
  for (let offset = from - 1; offset < to; offset += sequenceLength(text, offset)) {
    const code = decode(text, offset, isTruthy(call.arg(4)));
    pay(Price.element);
    if (code < 0) throw new Fault(INVALID);
    codes.push(code);
  }
  return codes;
}

function len(call: NativeCall): Outcome {
  const text = call.partlyReadString(1);
  const from = positionArgument(call, 2, 1);
  const to = positionArgument(call, 3, -1);
  if (from < 1 || from > text.length + 1) throw outside(call, 2, "initial position ");
  if (to > text.length) throw outside(call, 3, "final position ");
  const isLax = isTruthy(call.arg(4));
  let count = 0;
  let offset = from - 1;
  const countUpTo = (_: number, end: number) => {
    for (; offset < from - 1 + end; offset += sequenceLength(text, offset), count++)
      if (decode(text, offset, isLax) < 0) return false;
    return true;
  };
  return inPortions(call, to - offset, Price.byte, countUpTo, () =>
    offset < to ? [undefined, offset + 1] : count,
  );
}

export function offset(call: NativeCall): Outcome {
  const text = call.partlyReadString(1);
  const count = call.integer(2);
  let at = positionArgument(call, 3, count >= 0 ? 1 : text.length + 1) - 1;
  if (at < 0 || at > text.length) throw outside(call, 3, "position ");
  if (count !== 0 && isContinuation(text, at))
    throw new Fault("initial position is a continuation byte");
  const direction = count > 0 ? 1 : -1;
  // How many character starts remain to be reached. A count of 0 seeks the current character's start.
  let wanted =
    count > 0 ? count - 1 : count < 0 ? -count : Number(at > 0 && isContinuation(text, at));
  const walk = (start: number, end: number) => {
    let walked = start;
    for (; walked < end && wanted > 0; walked++) {
      at += direction;
      if (at === 0 || !isContinuation(text, at)) wanted--;
    }
    pay(Price.byte * (walked - start));
    return wanted > 0;
  };
  return inPortions(call, direction > 0 ? text.length - at : at, 0, walk, () =>
    wanted === 0 ? at + 1 : undefined,
  );
}

function codeIterator(isLax: boolean): NativeFunction {
  return new NativeFunction((call) => {
    const text = call.partlyReadString(1);
    let at = call.integer(2, 0);
    for (; at > 0 && isContinuation(text, at); at++) pay(Price.glance);
    if (at < 0 || at >= text.length) return NO_VALUES;
    const code = decode(text, at, isLax);
    if (code < 0 || isContinuation(text, at + sequenceLength(text, at))) throw new Fault(INVALID);
    return [at + 1, code];
  });
}

export const STRICT_CODES = codeIterator(false);
export const LAX_CODES = codeIterator(true);

export const UTF8 = members({
  char: encode,
  charpattern: "[\0-\x7F\xC2-\xFD][\x80-\xBF]*",
  codepoint,
  codes(call) {
    const text = call.partlyReadString(1);
    if (isContinuation(text, 0)) throw call.badArgument(1, INVALID);
    return [isTruthy(call.arg(2)) ? LAX_CODES : STRICT_CODES, text, 0];
  },
  len,
  offset,
});
