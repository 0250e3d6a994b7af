/** The fast paths are for unsigned 32-bit values, which is what most bit twiddling keeps to. */
import * as int64 from "../../runtime/long.js";
import { isInteger } from "../../runtime/numbers.js";
import type { Value } from "../../runtime/values.js";
import { SUSPEND, type Single } from "../control/suspension.js";
import type { BitwiseEvent } from "../model/events.js";
import type { Frame } from "../model/frame.js";
import { bitwise } from "../operations/operations.js";
import { Binary, OTHERS } from "./node.js";

/** The site's purpose says which operator it is. */
export abstract class Bitwise extends Binary {
  slowPath(frame: Frame, a: Value, b: Value): Single {
    if (!isInteger(a) || !isInteger(b)) this.seen |= OTHERS;
    return bitwise(frame, this.site, this.site.purpose as BitwiseEvent, a, b);
  }
}

export class BitwiseAnd extends Bitwise {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") {
      const x = +a;
      const y = +b;
      if (y >>> 0 === y && Number.isInteger(x)) return (x & y) >>> 0;
    }
    return isInteger(a) && isInteger(b) ? int64.and(a, b) : this.slowPath(frame, a, b);
  }
}

export class BitwiseOr extends Bitwise {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") {
      const x = +a;
      const y = +b;
      if (x >>> 0 === x && y >>> 0 === y) return (x | y) >>> 0;
    }
    return isInteger(a) && isInteger(b) ? int64.or(a, b) : this.slowPath(frame, a, b);
  }
}

export class BitwiseXor extends Bitwise {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") {
      const x = +a;
      const y = +b;
      if (x >>> 0 === x && y >>> 0 === y) return (x ^ y) >>> 0;
    }
    return isInteger(a) && isInteger(b) ? int64.xor(a, b) : this.slowPath(frame, a, b);
  }
}

export class ShiftLeft extends Bitwise {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") {
      const x = +a;
      const y = +b;
      // 32 + 21 bits are still exact in a double.
      if (x >>> 0 === x && (y & 31) === y && y <= 21) return x * (1 << y);
    }
    return isInteger(a) && isInteger(b) ? int64.shiftLeft(a, b) : this.slowPath(frame, a, b);
  }
}

export class ShiftRight extends Bitwise {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    if (typeof a === "number" && typeof b === "number") {
      const x = +a;
      const y = +b;
      if (x >>> 0 === x && (y & 31) === y) return x >>> y;
    }
    return isInteger(a) && isInteger(b) ? int64.shiftRight(a, b) : this.slowPath(frame, a, b);
  }
}

/** The right operand is a dummy: `__bnot` gets the left one twice. */
export class BitwiseNot extends Bitwise {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    return typeof a === "number" && (a | 0) === a ? ~a : this.slowPath(frame, a);
  }

  override slowPath(frame: Frame, a: Value): Single {
    return super.slowPath(frame, a, a);
  }
}
