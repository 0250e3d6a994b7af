/** Where Lua 5.1's `string` differs from Lua 5.4's. Its patterns are translated into those of 5.4. */
import { isTruthy, type Value } from "../../../runtime/values.js";
import { members } from "../../library.js";
import { NativeFunction, pay, Price, withQuickPath } from "../../native.js";
import type { NativeCall, Outcome } from "../../native.js";
import { formatting } from "../../string/format.js";
import {
  find,
  findQuickly,
  gmatch,
  gsub,
  isLiteral,
  match,
  matchQuickly,
} from "../../string/search.js";
import { rep } from "../../string/string.js";
import { lua51Format } from "./format.js";

/** `text.replace(escapes, map)`, paying for the work. */
function mapEscapes(
  call: NativeCall,
  text: string,
  escapes: RegExp,
  map: (escape: string) => string,
) {
  call.reserve(2 * text.length);
  const mapped = text.replace(escapes, (escape) => {
    pay(Price.key);
    return map(escape);
  });
  return call.keep(mapped);
}

/** In 5.1 a pattern ends at a zero byte, and `%g` is a literal `g`. */
function patternArgument(call: NativeCall): string {
  const source = call.name(2);
  if (!/%g/i.test(source)) return source;
  return mapEscapes(call, source, /%b..|%./gs, (escape) => escape.replace(/^%(g)/i, "$1"));
}

/** In a replacement, `%` before anything but a digit is that character. */
function replacementArgument(call: NativeCall): Value {
  const given = call.arg(3);
  if (typeof given !== "string" || !/%(?!\d)/.test(call.string(3))) return given;
  return mapEscapes(call, given, /%\D|%$/g, (escape) =>
    escape === "%%" ? escape : (escape.at(1) ?? "\0"),
  );
}

/** A search from past the end starts at the end. */
function startArgument(call: NativeCall, subject: string): number {
  return Math.min(call.integer(3, 1), subject.length + 1);
}

function findFrom(call: NativeCall): Outcome {
  const subject = call.unreadString(1);
  const isPlain = isTruthy(call.arg(4)) || isLiteral(call.name(2));
  const pattern = isPlain ? call.string(2) : patternArgument(call);
  return find(call.withArguments([subject, pattern, startArgument(call, subject), isPlain]));
}

export function lua51String() {
  const iterate = new NativeFunction((call) =>
    gmatch(call.withArguments([call.unreadString(1), patternArgument(call)]), true),
  );
  return members({
    // The quick paths use only cached patterns, and those have already been translated.
    find: withQuickPath(findQuickly, findFrom),
    format: formatting(lua51Format()),
    gfind: iterate,
    gmatch: iterate,
    gsub(call) {
      const args = [call.unreadString(1), patternArgument(call), replacementArgument(call)];
      return gsub(call.withArguments([...args, call.arg(4)]), true);
    },
    match: withQuickPath(matchQuickly, (call) => {
      const subject = call.unreadString(1);
      return match(
        call.withArguments([subject, patternArgument(call), startArgument(call, subject)]),
      );
    }),
    rep: (call) => rep(call.withArguments(call.args.slice(0, 2))),
    pack: undefined,
    packsize: undefined,
    unpack: undefined,
  });
}
