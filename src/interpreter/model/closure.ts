/** Lua functions: the chunk they came from, the code they share, and the closures themselves. */
import type { Lines } from "../../lexer/lines.js";
import type * as ast from "../../parser/ast.js";
import type { FunctionSyntax, Resolution, Variable } from "../../parser/resolver.js";
import { allocation, CELL_BYTES, CLOSURE_BYTES } from "../../runtime/allocation.js";
import { FieldName } from "../../runtime/field-name.js";
import { intern } from "../../runtime/strings.js";
import { FunctionValue, Traceable, type Tracer, type Value } from "../../runtime/values.js";
import type { Action } from "../control/actions.js";
import type { Outcome } from "../control/suspension.js";
import type { Machine } from "../machine.js";
import type { Loop } from "../nodes/loops.js";
import type { Operand } from "../nodes/node.js";
import { DIRECT_ARGUMENTS, type Activation, type Cell } from "./frame.js";
import type { Site } from "./site.js";

/** About what the syntax tree and the nodes take for each byte of ordinary source. */
export const BYTES_PER_SOURCE_BYTE = 24;
/** The same per token, which is the better estimate for dense source. */
const BYTES_PER_TOKEN = 128;
const CHUNK_BYTES = 1024;

export function sizeOfChunk(sourceLength: number, tokens: number): number {
  return CHUNK_BYTES + Math.max(sourceLength * BYTES_PER_SOURCE_BYTE, tokens * BYTES_PER_TOKEN);
}

export class Chunk extends Traceable {
  /** Set for a chunk dumped without debug information: it has no lines and no variable names. */
  isStripped = false;
  /** Where the top-level locals are published, for the REPL. */
  sharedLocals: Map<string, Cell> | undefined;
  private literals: Map<ast.StringLiteral, string> | undefined;
  private readonly names = new Map<string, FieldName>();
  private readonly prototypes = new Map<FunctionSyntax, Prototype>();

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
    readonly bytes: number,
    readonly buildCode: (prototype: Prototype, cells: readonly Cell[] | undefined) => Code,
  ) {
    super();
  }

  /** The resolver has met it first. */
  get syntax(): FunctionSyntax {
    return this.resolution.upvalues.keys().next().value!;
  }

  prototypeOf(syntax: FunctionSyntax): Prototype {
    if (!this.prototypes.has(syntax)) this.prototypes.set(syntax, new Prototype(this, syntax));
    return this.prototypes.get(syntax)!;
  }

  /** The functions of a chunk mostly meet the same shapes, so they share each name's inline cache. */
  fieldName(name: string): FieldName {
    let field = this.names.get(name);
    if (field === undefined) this.names.set((field = new FieldName(name)).name, field);
    return field;
  }

  /** One copy of a literal for all its uses, which does not keep the source alive. */
  longLiteral(node: ast.StringLiteral): string {
    this.literals ??= new Map();
    if (!this.literals.has(node)) {
      this.literals.set(node, intern(node.value));
      this.machine.memory.noteString(node.value.length);
    }
    return this.literals.get(node)!;
  }

  lineAt(offset: number): number {
    return this.isStripped ? -1 : this.lines.lineAt(offset);
  }

  trace(tracer: Tracer): void {
    tracer.count(this.bytes);
    tracer.visit(this.name);
  }
}

// prettier-ignore
export type DirectCall = (
  callee: Closure, caller: Activation | undefined, site: Site, depth: number, a: Value, b: Value, c: Value, d: Value,
) => Outcome;

// prettier-ignore
export type ListCall = (
  callee: Closure, caller: Activation | undefined, site: Site, depth: number, args: Value[],
) => Outcome;

/** The evaluator nodes of one function. */
export interface Code {
  /** The JIT replaces this with its own action. */
  body: Action;
  /** The entry points: `call` if `isDirect`, else `callWithList`. The JIT replaces these too. */
  call: DirectCall;
  callWithList: ListCall;
  loops: Loop<unknown>[];
  frameSize: number;
  /** About how many JavaScript frames a call can need. */
  weight: number;
  parameterCount: number;
  /** The slot of `...`, or -1. */
  varargSlot: number;
  /** The place before the first statement. */
  entry: Site;
  /** In the order that they were built. */
  actions: Action[];
  upvalues: Operand[];
}

/** Whether a call can pass the arguments without a list. */
export function isDirect(code: Code): boolean {
  return code.varargSlot < 0 && code.parameterCount <= DIRECT_ARGUMENTS;
}

const ifDirect = (code: Code) => (isDirect(code) ? code : undefined);

/** What the closures of one function expression share. */
export class Prototype {
  /** The initial `directCode` of new closures. */
  directCode: Code | undefined = undefined;
  /** How many closures it has had, up to 2. */
  closures = 0;
  private sharedCode: Code | undefined = undefined;

  constructor(
    readonly chunk: Chunk,
    readonly syntax: FunctionSyntax,
  ) {}

  get upvalues(): Variable[] {
    return this.chunk.resolution.upvalues.get(this.syntax)!;
  }

  /**
   * Most functions have only one closure, which gets code of its own, bound to its cells. Once there
   * are more, they share code that finds the cells through the frame.
   */
  codeFor(closure: Closure): Code {
    if (this.closures === 1) return this.chunk.buildCode(this, closure.upvalues);
    this.sharedCode ??= this.chunk.buildCode(this, undefined);
    this.directCode = ifDirect(this.sharedCode);
    return this.sharedCode;
  }
}

export class Closure extends FunctionValue {
  /** The code, if it is built and has neither `...` nor many parameters. */
  directCode: Code | undefined;
  private builtCode: Code | undefined;

  constructor(
    readonly prototype: Prototype,
    readonly upvalues: readonly Cell[],
  ) {
    super();
    this.builtCode = this.directCode = prototype.directCode;
    if (prototype.closures < 2) prototype.closures++;
    allocation.bytes += CLOSURE_BYTES + CELL_BYTES * upvalues.length;
  }

  /** Built at the first call, since many functions are never called. */
  get code(): Code {
    if (this.builtCode === undefined) {
      this.builtCode = this.prototype.codeFor(this);
      this.directCode = ifDirect(this.builtCode);
    }
    return this.builtCode;
  }

  replaceUpvalue(index: number, cell: Cell): void {
    const reader = this.builtCode?.upvalues[index];
    if (reader?.cell === this.upvalues[index]) reader.cell = cell;
    (this.upvalues as Cell[])[index] = cell;
  }

  trace(tracer: Tracer): void {
    tracer.count(CLOSURE_BYTES + CELL_BYTES * this.upvalues.length);
    tracer.visit(this.prototype.chunk);
    for (const cell of this.upvalues) tracer.visit(cell.value);
  }
}

/** Only closures have `directCode`. Reading it is much faster than a failing `instanceof`. */
export function directCodeOf(value: Value): Code | undefined {
  return typeof value === "object" ? (value as Closure).directCode : undefined;
}
