/** Lua functions: the chunk they came from, the code they share, and the closures themselves. */
import type { Lines } from "../lexer/lines.js";
import type { FunctionSyntax, Resolution, Variable } from "../parser/resolver.js";
import { allocation, CELL_BYTES, CLOSURE_BYTES } from "../runtime/allocation.js";
import { LuaFunction, Traceable, type Tracer } from "../runtime/values.js";
import type { Cell } from "./frame.js";
import type { Machine } from "./machine.js";
import type { Step } from "./nodes/steps.js";
import type { Site } from "./site.js";

/** About what the syntax tree and the nodes take for each byte of source. */
export const BYTES_PER_SOURCE_BYTE = 24;

export class Chunk extends Traceable {
  /** Set for a chunk dumped without debug information: it has no lines and no variable names. */
  isStripped = false;
  /** Where the top-level locals are published, for the REPL. */
  sharedLocals: Map<string, Cell> | undefined;

  /**
   * @param name as given to `load`: `@file`, `=text`, or source
   * @param shortName as shown in messages
   */
  constructor(
    readonly machine: Machine,
    readonly name: string,
    readonly shortName: string,
    readonly lines: Lines,
    readonly resolution: Resolution,
    readonly buildCode: (prototype: Prototype) => Code,
  ) {
    super();
  }

  lineAt(offset: number): number {
    return this.isStripped ? -1 : this.lines.lineAt(offset);
  }

  trace(tracer: Tracer): void {
    tracer.count(this.lines.text.length * BYTES_PER_SOURCE_BYTE);
  }
}

/** The evaluator nodes of one function. */
export interface Code {
  body: Step;
  frameSize: number;
  /** About how many JavaScript frames a call can need. */
  weight: number;
  parameterCount: number;
  /** The slot of `...`, or -1. */
  varargSlot: number;
  /** The place before the first statement. */
  entry: Site;
  /** The steps that start a statement of the source, and so have a site. */
  steps: Step[];
}

/** What the closures of one function expression share. */
export class Prototype {
  /** The code, if it is built and takes no `...`: the case that a call node handles itself. */
  plainCode: Code | undefined = undefined;
  private builtCode: Code | undefined = undefined;

  constructor(
    readonly chunk: Chunk,
    readonly syntax: FunctionSyntax,
  ) {}

  get upvalues(): Variable[] {
    return this.chunk.resolution.upvalues.get(this.syntax)!;
  }

  /** Built at the first call, since many functions never get one. */
  get code(): Code {
    if (this.builtCode) return this.builtCode;
    const code = this.chunk.buildCode(this);
    if (code.varargSlot < 0) this.plainCode = code;
    return (this.builtCode = code);
  }
}

export class Closure extends LuaFunction {
  constructor(
    readonly prototype: Prototype,
    readonly upvalues: Cell[],
  ) {
    super();
    allocation.bytes += CLOSURE_BYTES + CELL_BYTES * upvalues.length;
  }

  trace(tracer: Tracer): void {
    tracer.count(CLOSURE_BYTES + CELL_BYTES * this.upvalues.length);
    tracer.visit(this.prototype.chunk);
    for (const cell of this.upvalues) tracer.visit(cell.value);
  }
}
