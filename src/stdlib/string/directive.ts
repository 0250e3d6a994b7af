import { substring } from "../../runtime/strings.js";
import { pay, Price } from "../native.js";

export interface Directive {
  flags: string;
  width: number;
  precision: number | undefined;
  conversion: string;
  /** The error message, if the directive is invalid. */
  mistake: string | undefined;
}

export const FLOAT_FLAGS = "-+ #0";
// prettier-ignore
const ALLOWED_FLAGS: Record<string, string | undefined> = {
  c: "-", p: "-", s: "-", q: "", d: "-+ 0", i: "-+ 0", u: "-0", o: "-#0", x: "-#0", X: "-#0",
  a: FLOAT_FLAGS, A: FLOAT_FLAGS, e: FLOAT_FLAGS, E: FLOAT_FLAGS, f: FLOAT_FLAGS,
  g: FLOAT_FLAGS, G: FLOAT_FLAGS,
};
export const WELL_FORMED = /^%([-+ #0]*)([1-9]\d?)?(?:\.(\d{0,2}))?.$/s;
/** A longer directive is the error `TOO_LONG`. */
export const MAX_DIRECTIVE_LENGTH = 22;
export const TOO_LONG = "invalid format string to 'format' (too long)";

export type Check = (text: string, directive: Directive) => string | undefined;

export const mistakeInLua: Check = (text, { flags, precision, conversion }) => {
  const allowed = ALLOWED_FLAGS[conversion];
  if (text.length > MAX_DIRECTIVE_LENGTH) return TOO_LONG;
  if (allowed === undefined) return `invalid conversion '${text}' to 'format'`;
  if (conversion === "q" && text !== "%q") return "specifier '%q' cannot have modifiers";
  const isValid =
    WELL_FORMED.test(text) &&
    [...flags].every((flag) => allowed.includes(flag)) &&
    (precision === undefined || !"cp".includes(conversion));
  return isValid ? undefined : `invalid conversion specification: '${text}'`;
};

function parseDirective(text: string, check: Check): Directive {
  const [, flags = "", width = "0", precision] = WELL_FORMED.exec(text) ?? [];
  const directive: Directive = {
    flags,
    width: Number(width),
    precision: precision === undefined ? undefined : Number(precision),
    conversion: text.slice(-1),
    mistake: undefined,
  };
  directive.mistake = check(text, directive);
  return directive;
}

export type Part = string | Directive;

const DIRECTIVE = /%[-+ #\d.]*.?/sy;

/** Lazy, since a long template's parts take far more memory than its text. */
export function* partsOf(template: string, check: Check): Generator<Part> {
  for (let start = 0, end; start < template.length; start = end) {
    pay(Price.key);
    if (template[start] !== "%") {
      end = template.indexOf("%", start);
      if (end < 0) end = template.length;
      yield substring(template, start, end);
    } else if (template[start + 1] === "%") {
      end = start + 2;
      yield "%";
    } else {
      pay(Price.step);
      DIRECTIVE.lastIndex = start;
      DIRECTIVE.test(template);
      end = DIRECTIVE.lastIndex;
      yield parseDirective(template.slice(start, end), check);
    }
  }
}
