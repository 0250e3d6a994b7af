import { doubleOf } from "../../runtime/numbers.js";
import { stringsEqual } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { SUSPEND, type Single } from "../control/suspension.js";
import { EVENTS } from "../model/events.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import { equals, lessOrEqual, lessThan } from "../operations/operations.js";
import { Binary, Unary, type Expression, type Operand } from "./node.js";

export class Less extends Binary {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") return a < b;
    const x = doubleOf(a);
    const y = doubleOf(b);
    return x === x && y === y ? x < y : this.slowPath(frame, a, b);
  }

  slowPath(frame: Frame, a: Value, b: Value): Single {
    return lessThan(frame, this.site, a, b);
  }
}

export class LessOrEqual extends Binary {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") return a <= b;
    const x = doubleOf(a);
    const y = doubleOf(b);
    return x === x && y === y ? x <= y : this.slowPath(frame, a, b);
  }

  slowPath(frame: Frame, a: Value, b: Value): Single {
    return lessOrEqual(frame, this.site, a, b);
  }
}

export class Greater extends Binary {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") return a > b;
    const x = doubleOf(a);
    const y = doubleOf(b);
    return x === x && y === y ? x > y : this.slowPath(frame, a, b);
  }

  slowPath(frame: Frame, a: Value, b: Value): Single {
    return lessThan(frame, this.site, b, a);
  }
}

export class GreaterOrEqual extends Binary {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") return a >= b;
    const x = doubleOf(a);
    const y = doubleOf(b);
    return x === x && y === y ? x >= y : this.slowPath(frame, a, b);
  }

  slowPath(frame: Frame, a: Value, b: Value): Single {
    return lessOrEqual(frame, this.site, b, a);
  }
}

function lacksEq(value: Value): boolean {
  if (!(value instanceof Table)) return false;
  return value.metatable === undefined || value.metatable.getField(EVENTS.eq) === undefined;
}

/** Undefined if the slow path is needed. Once the types are known, V8 compares in line. */
export function plainlyEqual(a: Value, b: Value): boolean | undefined {
  if (typeof a === "number" && typeof b === "number") return a === b;
  if (typeof a === "string") return typeof b === "string" && stringsEqual(a, b);
  if (typeof a !== "object")
    return typeof b !== "object" ? a === b : typeof a === "number" ? undefined : false;
  return lacksEq(a) && (typeof b !== "object" || lacksEq(b)) ? a === b : undefined;
}

/** `==` if `expected` is true, and `~=` if it is false. */
export class Equal extends Binary {
  constructor(
    left: Operand,
    right: Operand,
    site: Site,
    readonly expected: boolean,
  ) {
    super(left, right, site);
  }

  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    const isEqual = plainlyEqual(a, b);
    return isEqual === undefined ? this.slowPath(frame, a, b) : isEqual === this.expected;
  }

  slowPath(frame: Frame, a: Value, b: Value): Single {
    return equals(frame, this.site, a, b, this.expected);
  }
}

/** `== nil` if `expected` is true, and `~= nil` if it is false. */
export class EqualToNil extends Unary implements Expression {
  constructor(
    operand: Operand,
    readonly expected: boolean,
  ) {
    super(operand);
  }

  evaluate(frame: Frame): Single {
    const value = this.operand.read(frame);
    return value === SUSPEND ? this.pauseWith(frame, []) : (value === undefined) === this.expected;
  }

  apply(_frame: Frame, [value]: Value[]): Single {
    return (value === undefined) === this.expected;
  }
}
