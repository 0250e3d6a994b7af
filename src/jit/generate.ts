/** The source that compiled functions and loops share: the body, and the common tail of all exits. */
import type { Jump, Suspend } from "../interpreter/control/suspension.js";
import type { Code } from "../interpreter/model/closure.js";
import { FIRST_SLOT, type Frame } from "../interpreter/model/frame.js";
import type { Site } from "../interpreter/model/site.js";
import type { CompiledLoop } from "../interpreter/nodes/loops.js";
import type { Effort } from "./effort.js";
import { EMITTERS } from "./emitters/emitters.js";
import { takeExit, type Exit, type ExitTable } from "./exits.js";
import { Flow, returning } from "./flow.js";
import type { Join } from "./joins.js";
import { highOf } from "./terms.js";
import { CodeWriter, type Misses } from "./writer.js";

export interface Generated {
  /** The body of a function that returns the compiled code. */
  source: string;
  /** Its parameters, by name. V8 treats a parameter as a constant, and need not check that it is set. */
  constants: Record<string, unknown>;
  exits: Exit[];
}

/** What generated code calls on the region that it belongs to. */
export interface Compilation extends ExitTable {
  readonly misses: Misses;
  readonly effort: Effort;
  noteFailure(): void;
  onTurn(frame: Frame, site: Site): Jump | Suspend;
  /** Deoptimises a loop whose variables have unexpected types on entry. */
  refuse: CompiledLoop;
}

export function slotsOf({ frameSize }: Code): number[] {
  return Array.from({ length: frameSize - FIRST_SLOT }, (_, index) => FIRST_SLOT + index);
}

/** Recompiles until the types at the loop heads reach a fixed point. */
export function attempt(compilation: Compilation, emit: (flow: Flow) => void): CodeWriter {
  const heads = new Map<object, Join>();
  for (;;) {
    const writer = new CodeWriter(
      compilation.machine,
      compilation.code,
      compilation.misses,
      compilation.effort,
    );
    const flow = new Flow(writer, EMITTERS, heads);
    emit(flow);
    if (!flow.isStale) return writer;
  }
}

/** Until V8 has optimised the code, a local name is much cheaper than `Math.floor`. */
const BUILT_IN = {
  isInteger: Number.isInteger,
  isArray: Array.isArray,
  floor: Math.floor,
  imul: Math.imul,
};

/** V8 shares type feedback between functions of the same source, so each gets a unique number. */
let lastNumber = 0;

/** The parts that differ between a compiled function and a compiled loop. */
interface Outline {
  parameters: string[];
  start: string[];
  /** An expression for the frame, which may make it. */
  frame: string;
  /** Whether a slot stays in the frame, with no JavaScript variable. */
  isInFrame?(slot: number): boolean;
}

export function assemble(
  writer: CodeWriter,
  compilation: Compilation,
  outline: Outline,
): Generated {
  const { parameters, start, frame, isInFrame } = outline;
  const slots = slotsOf(compilation.code);
  const places = slots.map((slot) => (isInFrame?.(slot) ? `f[${slot}]` : writer.variable(slot)));
  const variables = places.filter((_, index) => !isInFrame?.(slots[index]));
  const body = writer.text(frame);
  const wide = [...writer.wideSlots];
  const highs = wide.map((slot) => highOf(writer.variable(slot)));
  const own = [...variables, ...writer.kept, ...highs].filter((name) => !parameters.includes(name));
  const handed = [`[${[...places, ...writer.kept].join(", ")}]`];
  if (wide.length > 0)
    handed.push(`{ ${wide.map((slot, at) => `${slot}: ${highs[at]}`).join(", ")} }`);
  const source = [
    `"use strict";`,
    `return (function compiled${++lastNumber}(${parameters.join(", ")}) {`,
    `let ${["at", "signal", ...own].join(", ")};`,
    "const room = m.room;",
    ...start,
    `m.room = room - ${weightOf(writer)};`,
    `exit: {\n${body}\n}`,
    `signal = ${writer.ref(takeExit)}(compilation, at, signal, ${frame}, ${handed.join(", ")});`,
    returning("signal"),
    "});",
  ];
  const constants = {
    ...BUILT_IN,
    m: compilation.machine,
    meter: compilation.machine.meter,
    compilation,
    ...Object.fromEntries(writer.constants.map((value, index) => [`k${index}`, value])),
  };
  return { source: source.join("\n"), constants, exits: writer.exits };
}

/** About how much of the JavaScript stack the code takes, in the frames that `Machine.room` counts. */
export function weightOf({ code, width, kept, walks }: CodeWriter): number {
  const variables = 2 * code.frameSize + width + kept.length;
  // A frame of the tree-walker has room for about eight variables. The 3 is the fixed part.
  return 3 + (variables >> 3) + (walks ? code.weight : 0);
}
