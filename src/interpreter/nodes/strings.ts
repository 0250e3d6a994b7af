import { allocation, LONG_STRING, STRING_BYTES } from "../../runtime/allocation.js";
import { isSmallInteger } from "../../runtime/numbers.js";
import type { Value } from "../../runtime/values.js";
import { SUSPEND, type Single } from "../control/suspension.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import { concatenate, stringify } from "../operations/operations.js";
import { Binary, ListOperation, Unary, type Expression, type Operand } from "./node.js";

/** `a .. b`, if those are strings or small integers and the result is short. */
export function joinShort(a: Value, b: Value): string | undefined {
  // These print alike in every dialect, except Luau's -0.
  const left = isSmallInteger(a) && a !== 0 ? `${a | 0}` : a;
  const right = isSmallInteger(b) && b !== 0 ? `${b | 0}` : b;
  if (
    typeof left === "string" &&
    typeof right === "string" &&
    left.length + right.length < LONG_STRING
  ) {
    allocation.bytes += STRING_BYTES + left.length + right.length;
    return left + right;
  }
  return undefined;
}

export class Concatenate extends Binary {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    return joinShort(a, b) ?? this.slowPath(frame, a, b);
  }

  slowPath(frame: Frame, a: Value, b: Value): Single {
    return concatenate(frame, this.site, a, b);
  }
}

/** A `{…}` in an interpolated string. */
export class Stringify extends Unary implements Expression {
  constructor(
    operand: Operand,
    readonly site: Site,
  ) {
    super(operand);
  }

  evaluate(frame: Frame): Single {
    return this.gather(frame);
  }

  apply(frame: Frame, [value]: Value[]): Single {
    return stringify(frame, this.site, value);
  }
}

/** An interpolated string, all of whose operands give strings. */
export class JoinStrings extends ListOperation<Single> implements Expression {
  constructor(
    operands: Operand[],
    readonly site: Site,
  ) {
    super({ operands, rest: undefined });
  }

  evaluate(frame: Frame): Single {
    return this.gather(frame);
  }

  apply(frame: Frame, pieces: Value[]): Single {
    let text: Single = "";
    for (const piece of pieces)
      if (text !== SUSPEND) text = concatenate(frame, this.site, text, piece);
    return text;
  }
}
