/** What the source of a compiled function and of a loop share: the body, and the one way out for all exits. */
import type { Jump, Suspend } from "../interpreter/control/suspension.js";
import type { Code } from "../interpreter/model/closure.js";
import { FIRST_SLOT, type Frame } from "../interpreter/model/frame.js";
import type { Site } from "../interpreter/model/site.js";
import type { CompiledLoop } from "../interpreter/nodes/loops.js";
import type { Effort } from "./effort.js";
import { EMITTERS } from "./emitters/emitters.js";
import { leave, type Exit, type Leavable } from "./exits.js";
import { Flow, returning } from "./flow.js";
import type { Join } from "./joins.js";
import { highOf } from "./terms.js";
import { Writer, type Doubts } from "./writer.js";

export interface Generated {
  /** The body of a function that returns the compiled code. */
  source: string;
  /** Its parameters, by name. V8 takes a parameter for a constant, and need not check that it is set. */
  constants: Record<string, unknown>;
  exits: Exit[];
}

/** What generated code calls on the unit that it belongs to. */
export interface Owner extends Leavable {
  readonly doubts: Doubts;
  readonly effort: Effort;
  noteFailure(): void;
  onTurn(frame: Frame, site: Site): Jump | Suspend;
  /** For a loop whose variables are not as they were when it was compiled. */
  refuse: CompiledLoop;
}

export const nameOf = (slot: number) => `v${slot}`;

export function slotsOf({ frameSize }: Code): number[] {
  return Array.from({ length: frameSize - FIRST_SLOT }, (_, index) => FIRST_SLOT + index);
}

/** The types at the heads of loops are found by trying again until they hold. */
export function attempt(owner: Owner, emit: (flow: Flow) => void): Writer {
  const heads = new Map<object, Join>();
  for (;;) {
    const writer = new Writer(owner.machine, owner.code, owner.doubts, owner.effort);
    const flow = new Flow(writer, EMITTERS, heads);
    emit(flow);
    if (!flow.isStale) return writer;
  }
}

/** Until V8 has optimised the code, a name is much cheaper than a global and its member. */
const BUILT_IN = {
  isInteger: Number.isInteger,
  isArray: Array.isArray,
  floor: Math.floor,
  imul: Math.imul,
};

/** V8 shares what it has learnt between functions of the same source, so each gets a number. */
let lastNumber = 0;

/** How a function or a loop differs on its ways in and out. */
interface Outline {
  parameters: string[];
  start: string[];
  /** An expression for the frame, which may make it. */
  frame: string;
  /** Whether a slot has no variable. */
  isInFrame?(slot: number): boolean;
}

export function assemble(writer: Writer, owner: Owner, outline: Outline): Generated {
  const { parameters, start, frame, isInFrame } = outline;
  const slots = slotsOf(owner.code).map((slot) =>
    isInFrame?.(slot) ? `f[${slot}]` : nameOf(slot),
  );
  const variables = [...slots, ...writer.kept];
  const body = writer.text(frame);
  const wide = [...writer.wideSlots];
  const highs = wide.map((slot) => highOf(nameOf(slot)));
  const own = [...variables, ...highs].filter(
    (name) => name[0] !== "f" && !parameters.includes(name),
  );
  const handed = [`[${variables.join(", ")}]`];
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
    `signal = ${writer.ref(leave)}(unit, at, signal, ${frame}, ${handed.join(", ")});`,
    returning("signal"),
    "});",
  ];
  const constants = {
    ...BUILT_IN,
    m: owner.machine,
    unit: owner,
    ...Object.fromEntries(writer.constants.map((value, index) => [`k${index}`, value])),
  };
  return { source: source.join("\n"), constants, exits: writer.exits };
}

/** About how much of the JavaScript stack it takes, in the frames that `Machine.room` counts. */
export function weightOf({ code, width, kept, walks }: Writer): number {
  const variables = 2 * code.frameSize + width + kept.length;
  return 3 + (variables >> 3) + (walks ? code.weight : 0);
}
