/**
 * Lua 5.4's arithmetic. There is one class per operator because V8 keeps type feedback per method.
 * Integers and floats each get an operator of their own for the same reason.
 */
import * as int64 from "../../runtime/long.js";
import * as numbers from "../../runtime/numbers.js";
import { doubleOf, float, isInteger, isPlainInteger } from "../../runtime/numbers.js";
import { Float, isNumber, type Value } from "../../runtime/values.js";
import { SUSPEND, type Single } from "../control/suspension.js";
import type { ArithmeticEvent } from "../model/events.js";
import type { Frame } from "../model/frame.js";
import { arithmetic } from "../operations/operations.js";
import { Binary, FLOATS, INTEGERS, OTHERS } from "./node.js";

/** The site's purpose says which operator it is. */
export abstract class Arithmetic extends Binary {
  slowPath(frame: Frame, a: Value, b: Value): Single {
    this.note(a, b);
    return arithmetic(frame, this.site, this.site.purpose as ArithmeticEvent, a, b);
  }

  note(a: Value, b: Value): void {
    const isPlain = (value: Value) => typeof value === "number" || value instanceof Float;
    if (!isPlain(a) || !isPlain(b)) this.seen |= OTHERS;
    else this.seen |= isPlainInteger(a) && isPlainInteger(b) ? INTEGERS : FLOATS;
  }
}

function isSafe(integer: number): boolean {
  return integer <= 2 ** 53 - 1 && integer >= 1 - 2 ** 53;
}

export class Add extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (isPlainInteger(a) && isPlainInteger(b)) {
      const sum = a + b;
      this.seen |= INTEGERS;
      if (isSafe(sum)) return sum;
    } else {
      const sum = doubleOf(a) + doubleOf(b);
      this.seen |= FLOATS;
      if (Math.floor(sum) < sum) return sum;
      if (Number.isFinite(sum)) return new Float(sum);
    }
    if (!isInteger(a) || !isInteger(b)) return this.slowPath(frame, a, b);
    this.seen |= OTHERS;
    return int64.add(a, b);
  }
}

export class Subtract extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (isPlainInteger(a) && isPlainInteger(b)) {
      const difference = a - b;
      this.seen |= INTEGERS;
      if (isSafe(difference)) return difference;
    } else {
      const difference = doubleOf(a) - doubleOf(b);
      this.seen |= FLOATS;
      if (Math.floor(difference) < difference) return difference;
      if (Number.isFinite(difference)) return new Float(difference);
    }
    if (!isInteger(a) || !isInteger(b)) return this.slowPath(frame, a, b);
    this.seen |= OTHERS;
    return int64.subtract(a, b);
  }
}

export class Multiply extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (isPlainInteger(a) && isPlainInteger(b)) {
      const product = a * b;
      this.seen |= INTEGERS;
      if (isSafe(product)) return product + 0; // an integer is never -0
    } else {
      const product = doubleOf(a) * doubleOf(b);
      this.seen |= FLOATS;
      if (Math.floor(product) < product) return product;
      if (Number.isFinite(product)) return new Float(product);
    }
    if (!isInteger(a) || !isInteger(b)) return this.slowPath(frame, a, b);
    this.seen |= OTHERS;
    return int64.multiply(a, b);
  }
}

export class Divide extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    const quotient = doubleOf(a) / doubleOf(b);
    if (Math.floor(quotient) < quotient) return quotient;
    return Number.isFinite(quotient) ? new Float(quotient) : this.slowPath(frame, a, b);
  }
}

export class FloorDivide extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (isPlainInteger(a) && isPlainInteger(b) && b > 0) {
      this.seen |= INTEGERS;
      return Math.floor(a / b);
    }
    const isFloat = !isInteger(a) || !isInteger(b);
    const quotient = isFloat ? Math.floor(doubleOf(a) / doubleOf(b)) : NaN;
    this.note(a, b);
    return Number.isFinite(quotient) ? float(quotient) : this.slowPath(frame, a, b);
  }
}

export class Modulo extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (isPlainInteger(a) && isPlainInteger(b) && a >= 0 && b > 0) {
      this.seen |= INTEGERS;
      return a < 2 ** 31 && b < 2 ** 31 ? ((a | 0) % (b | 0)) | 0 : a - Math.floor(a / b) * b;
    }
    this.note(a, b);
    return (
      (isNumber(a) && isNumber(b) ? numbers.modulo(a, b) : undefined) ?? this.slowPath(frame, a, b)
    );
  }
}

export class Power extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    return isNumber(a) && isNumber(b) ? numbers.power(a, b) : this.slowPath(frame, a, b);
  }
}

/** The right operand is a dummy: `__unm` gets the left one twice. */
export class Negate extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    this.note(a, a);
    if (isPlainInteger(a)) return 0 - a;
    return isNumber(a) ? numbers.negate(a) : this.slowPath(frame, a);
  }

  override slowPath(frame: Frame, a: Value): Single {
    return super.slowPath(frame, a, a);
  }
}
