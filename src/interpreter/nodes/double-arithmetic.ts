/** Luau's arithmetic, where every number is a plain double. */
import { pow } from "../../runtime/numbers.js";
import { SUSPEND, type Single } from "../control/suspension.js";
import type { Frame } from "../model/frame.js";
import { Arithmetic, Negate } from "./arithmetic.js";
import { Bitwise } from "./bitwise.js";

export class AddDoubles extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    return typeof a === "number" && typeof b === "number" ? a + b : this.slowPath(frame, a, b);
  }
}

export class SubtractDoubles extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    return typeof a === "number" && typeof b === "number" ? a - b : this.slowPath(frame, a, b);
  }
}

export class MultiplyDoubles extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    return typeof a === "number" && typeof b === "number" ? a * b : this.slowPath(frame, a, b);
  }
}

export class DivideDoubles extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    return typeof a === "number" && typeof b === "number" ? a / b : this.slowPath(frame, a, b);
  }
}

export class FloorDivideDoubles extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    return typeof a === "number" && typeof b === "number"
      ? Math.floor(a / b)
      : this.slowPath(frame, a, b);
  }
}

export class ModuloDoubles extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    return typeof a === "number" && typeof b === "number"
      ? a - Math.floor(a / b) * b
      : this.slowPath(frame, a, b);
  }
}

export class PowerDoubles extends Arithmetic {
  evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    const b = this.right.read(frame);
    if (b === SUSPEND) return this.pauseWith(frame, [a]);
    return typeof a === "number" && typeof b === "number" ? pow(a, b) : this.slowPath(frame, a, b);
  }
}

export class NegateDouble extends Negate {
  override evaluate(frame: Frame): Single {
    const a = this.left.read(frame);
    if (a === SUSPEND) return this.pauseWith(frame, []);
    return typeof a === "number" ? -a : this.slowPath(frame, a);
  }
}

/** All binary bitwise operators. Luau code uses `bit32`, so they need no fast path. */
export class BitwiseDoubles extends Bitwise {
  evaluate(frame: Frame): Single {
    return this.gather(frame);
  }
}
