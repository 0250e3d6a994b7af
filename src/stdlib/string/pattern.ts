/**
 * Compiles a Lua pattern into a chain of items. A syntax error becomes an item too, since Lua reports it
 * only if a match gets that far.
 */
import { countAllocation } from "../../runtime/allocation.js";
import { Traceable, type Tracer } from "../../runtime/values.js";
import { pay, Price } from "../native.js";
import { cached } from "./cache.js";

export const SINGLE = 0;
export const OPTIONAL = 1;
export const LONGEST = 2;
export const SHORTEST = 3;
export const OPEN = 4;
export const POSITION = 5;
export const CLOSE = 6;
export const AT_END = 7;
export const BALANCED = 8;
export const FRONTIER = 9;
export const BACK_REFERENCE = 10;
const MISTAKE = 11;

const MAX_CAPTURES = 32;
/** How many backtracking points a match may nest. The same as C Lua's `MAXCCALLS`. */
export const MAX_PATTERN_DEPTH = 200;
/** A rough upper bound on a compiled pattern's memory, per byte of source. */
export const PATTERN_BYTES = 128;
const NO_BYTES = new Uint8Array(256);

export class Item {
  next: Item | undefined = undefined;

  /**
   * @param bytes 1 for each byte that it accepts
   * @param index of a capture
   * @param text the two delimiters of `%b`, or what the mistake is
   */
  constructor(
    readonly kind: number,
    readonly bytes: Uint8Array = NO_BYTES,
    readonly index = 0,
    readonly text = "",
  ) {}
}

export class Pattern extends Traceable {
  /**
   * @param starts the bytes that a match can start with, if that is known
   * @param mayFail whether matching it can be an error
   */
  constructor(
    readonly first: Item | undefined,
    readonly isAnchored: boolean,
    readonly captureCount: number,
    readonly starts: Uint8Array | undefined,
    readonly mayFail: boolean,
    readonly source: string,
  ) {
    super();
    countAllocation(source.length * PATTERN_BYTES);
  }

  trace(tracer: Tracer): void {
    tracer.count(this.source.length * PATTERN_BYTES);
  }
}

const CLASSES: Record<string, RegExp | undefined> = {
  a: /[A-Za-z]/, c: /[\0-\x1f\x7f]/, d: /\d/, g: /[!-~]/, l: /[a-z]/, p: /[!-/:-@[-`{-~]/,
  s: /[ \t-\r]/, u: /[A-Z]/, w: /[A-Za-z\d]/, x: /[A-Fa-f\d]/, z: /\0/,
}; // prettier-ignore

const REPETITIONS: Record<string, number | undefined> = {
  "?": OPTIONAL,
  "-": SHORTEST,
  "+": LONGEST,
  "*": LONGEST,
};

const knownSets = new Map<string, Uint8Array>();

/** The set for `.`, one character, or `%` and one character. */
function simpleSet(text: string): Uint8Array {
  let bytes = knownSets.get(text);
  if (bytes) return bytes;
  const last = text[text.length - 1];
  const members = text.length === 2 ? CLASSES[last.toLowerCase()] : undefined;
  const accepts = (character: string) =>
    members ? members.test(character) === last >= "a" : text === "." || character === last;
  bytes = NO_BYTES.map((_, code) => Number(accepts(String.fromCharCode(code))));
  knownSets.set(text, bytes);
  return bytes;
}

/** The end of the character class at `start`, or an error message. */
function classEnd(source: string, start: number): number | string {
  if (source[start] === "%")
    return start + 1 < source.length ? start + 2 : "malformed pattern (ends with '%')";
  if (source[start] !== "[") return start + 1;
  let position = source[start + 1] === "^" ? start + 2 : start + 1;
  do {
    if (position >= source.length) return "malformed pattern (missing ']')";
    position += source[position] === "%" ? 2 : 1;
  } while (source[position] !== "]");
  return position + 1;
}

function setOf(text: string): Uint8Array {
  if (text[0] !== "[") return simpleSet(text);
  pay(Price.step + Price.element * text.length);
  const isComplement = text[1] === "^";
  const mark = isComplement ? 0 : 1;
  const bytes = new Uint8Array(256).fill(1 - mark);
  for (let position = isComplement ? 2 : 1; position < text.length - 1; position++) {
    if (text[position] === "%") {
      pay(Price.step);
      const members = simpleSet(`%${text[++position]}`);
      for (let code = 0; code < 256; code++) if (members[code] === 1) bytes[code] = mark;
    } else if (text[position + 1] === "-" && position + 2 < text.length - 1) {
      bytes.fill(mark, text.charCodeAt(position), text.charCodeAt((position += 2)) + 1);
    } else {
      bytes[text.charCodeAt(position)] = mark;
    }
  }
  return bytes;
}

function compile(source: string, mayAnchor: boolean): Pattern {
  const isAnchored = mayAnchor && source[0] === "^";
  const items: Item[] = [];
  const open: number[] = [];
  let captureCount = 0;
  let position = Number(isAnchored);
  const add = (length: number, item: Item) => {
    pay(Price.key);
    items.push(item);
    position += length;
  };
  const refuse = (message: string) => add(Infinity, new Item(MISTAKE, NO_BYTES, 0, message));
  while (position < source.length) {
    const character = source[position];
    const following = source.charAt(position + 1);
    const escaped = character === "%" ? following : "";
    if (character === "(") {
      if (captureCount === MAX_CAPTURES) refuse("too many captures");
      else if (following === ")") add(2, new Item(POSITION, NO_BYTES, captureCount++));
      else add(1, new Item(OPEN, NO_BYTES, (open[open.length] = captureCount++)));
    } else if (character === ")") {
      if (open.length === 0) refuse("invalid pattern capture");
      else add(1, new Item(CLOSE, NO_BYTES, open.pop()));
    } else if (character === "$" && following === "") {
      add(1, new Item(AT_END));
    } else if (escaped === "b") {
      if (position + 4 > source.length) refuse("malformed pattern (missing arguments to '%b')");
      else add(4, new Item(BALANCED, NO_BYTES, 0, source.slice(position + 2, position + 4)));
    } else if (escaped === "f") {
      const end =
        source[position + 2] === "["
          ? classEnd(source, position + 2)
          : "missing '[' after '%f' in pattern";
      if (typeof end === "string") refuse(end);
      else add(end - position, new Item(FRONTIER, setOf(source.slice(position + 2, end))));
    } else if (escaped >= "0" && escaped <= "9") {
      const index = Number(escaped) - 1;
      if (index < 0 || index >= captureCount || open.includes(index))
        refuse(`invalid capture index %${escaped}`);
      else add(2, new Item(BACK_REFERENCE, NO_BYTES, index));
    } else {
      const end = classEnd(source, position);
      if (typeof end === "string") {
        refuse(end);
        break;
      }
      const bytes = setOf(source.slice(position, end));
      const suffix = source[end];
      if (suffix === "+") add(0, new Item(SINGLE, bytes));
      const kind = REPETITIONS[suffix] ?? SINGLE;
      add(end - position + Number(kind !== SINGLE), new Item(kind, bytes));
    }
  }
  if (open.length > 0 && position !== Infinity) refuse("unfinished capture");
  items.forEach((item, index) => (item.next = items.at(index + 1)));
  const leading = items.find(({ kind }) => kind !== OPEN && kind !== POSITION);
  const starts = leading?.kind === SINGLE ? leading.bytes : undefined;
  const mayFail = items.length > MAX_PATTERN_DEPTH || items.at(-1)?.kind === MISTAKE;

  return new Pattern(items.at(0), isAnchored, captureCount, starts, mayFail, source);
}

export const compilePattern = cached((source) => compile(source, true));
/** For `gmatch`, where `^` is an ordinary character. */
export const compileUnanchored = cached((source) => compile(source, false));
