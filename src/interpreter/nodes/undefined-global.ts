import type { Value } from "../../runtime/values.js";
import type { Signal } from "../control/suspension.js";
import { raise } from "../model/failure.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import { Unary, type Operand, type Statement } from "./node.js";

/** Checks that a global is still nil before a `global` declaration initialises it. */
export class RequireUndefined extends Unary<Signal> implements Statement {
  constructor(
    global: Operand,
    private readonly name: string,
    private readonly site: Site,
  ) {
    super(global);
  }

  execute(frame: Frame): Signal {
    return this.gather(frame);
  }

  apply(frame: Frame, [value]: Value[]): Signal {
    if (value === undefined) return undefined;
    return raise(frame, this.site, `global '${this.name}' already defined`);
  }
}
