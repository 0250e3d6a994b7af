/**
 * Lua 5.4's arithmetic. There is one class per operator because V8 keeps type feedback per method.
 * Each is a fast path for plain numbers, a second for boxed ones, and then the shared slow path.
 */
import * as numbers from "../../runtime/numbers.js";
import { float } from "../../runtime/numbers.js";
import { Float, isNumber, type Value } from "../../runtime/values.js";
import type { ArithmeticEvent } from "../events.js";
import type { Frame } from "../frame.js";
import { arithmetic } from "../operations.js";
import { SUSPEND, type Single } from "../suspension.js";
import { Binary } from "./node.js";

/** The site's purpose says which operator it is. */
export abstract class Arithmetic extends Binary {
  protected slowPath(frame: Frame, a: Value, b: Value): Single {
    return arithmetic(frame, this.site, this.site.purpose as ArithmeticEvent, a, b);
  }
}

/** Whether a result needs no box: it has a fraction, or it is a safe integer made from integers. */
function isPlain(result: number, a: number, b: number): boolean {
  if ((result | 0) === result && (a | 0) === a && (b | 0) === b) return true;
  if (Math.floor(result) !== result) return true;
  return Math.floor(a) === a && Math.floor(b) === b && Math.abs(result) <= Number.MAX_SAFE_INTEGER;
}

export class Add extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") {
      const sum = a + b;
      if (isPlain(sum, a, b)) return sum;
    }
    if (typeof a === "number" && b instanceof Float) return float(a + b.value);
    if (typeof b === "number" && a instanceof Float) return float(a.value + b);
    return isNumber(a) && isNumber(b) ? numbers.add(a, b) : this.slowPath(frame, a, b);
  }
}

export class Subtract extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") {
      const difference = a - b;
      if (isPlain(difference, a, b)) return difference;
    }
    if (typeof a === "number" && b instanceof Float) return float(a - b.value);
    if (typeof b === "number" && a instanceof Float) return float(a.value - b);
    return isNumber(a) && isNumber(b) ? numbers.subtract(a, b) : this.slowPath(frame, a, b);
  }
}

export class Multiply extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") {
      const product = a * b;
      if (isPlain(product, a, b)) return product + 0; // an integer is never -0
    }
    if (typeof a === "number" && b instanceof Float) return float(a * b.value);
    if (typeof b === "number" && a instanceof Float) return float(a.value * b);
    return isNumber(a) && isNumber(b) ? numbers.multiply(a, b) : this.slowPath(frame, a, b);
  }
}

export class Divide extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") return float(a / b);
    if (typeof a === "number" && b instanceof Float) return float(a / b.value);
    if (typeof b === "number" && a instanceof Float) return float(a.value / b);
    return isNumber(a) && isNumber(b) ? numbers.divide(a, b) : this.slowPath(frame, a, b);
  }
}

export class FloorDivide extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    return (
      (isNumber(a) && isNumber(b) ? numbers.floorDivide(a, b) : undefined) ??
      this.slowPath(frame, a, b)
    );
  }
}

export class Modulo extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (
      typeof a === "number" &&
      typeof b === "number" &&
      (a | 0) === a &&
      (b | 0) === b &&
      a >= 0 &&
      b > 0
    ) {
      return ((a | 0) % (b | 0)) | 0;
    }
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

/** Has a constant for its right operand, since `__unm` gets the left one twice. */
export class Negate extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    if (typeof a === "number") return 0 - a;
    return isNumber(a) ? numbers.negate(a) : this.slowPath(frame, a);
  }

  protected override slowPath(frame: Frame, a: Value): Single {
    return super.slowPath(frame, a, a);
  }
}
