/** The source of a compiled function or loop: its way in, its body, and the one way out that all exits share. */
import { enterSlowly, frameWith } from "../interpreter/calling/calls.js";
import type { Step } from "../interpreter/control/steps.js";
import type { Jump, Suspend } from "../interpreter/control/suspension.js";
import { isDirect, type Closure, type Code } from "../interpreter/model/closure.js";
import {
  DIRECT_ARGUMENTS,
  FIRST_SLOT,
  newFrame,
  type Activation,
  type Frame,
} from "../interpreter/model/frame.js";
import type { Local, Site } from "../interpreter/model/site.js";
import type { CompiledLoop, Loop } from "../interpreter/nodes/loops.js";
import { isInteger, isPlainInteger } from "../runtime/numbers.js";
import { Float, without, type Value } from "../runtime/values.js";
import { EMITTERS } from "./emitters/emitters.js";
import { loopInProgress } from "./emitters/loops.js";
import { leave, type Exit, type Leavable } from "./exits.js";
import { Flow, returning } from "./flow.js";
import type { Join } from "./joins.js";
import { highOf, type Type } from "./terms.js";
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
  noteFailure(): void;
  onTurn(frame: Frame, site: Site): Jump | Suspend;
  /** For a loop whose variables are not as they were when it was compiled. */
  refuse: CompiledLoop;
}

/** A larger frame costs work to make, so it is made in full at every call, as the tree-walker does. */
const MAX_FREE_FRAME = 28;
/** V8 would compile the making of the frame into each call. */
const MAX_LAZY_CALLS = 2;

/** A frame with no slots. It gets them when compiled code is left. */
// prettier-ignore
const headerOf = (callee: Closure, caller: Activation | undefined, site: Site, depth: number) =>
  [callee, caller, site, depth];

const nameOf = (slot: number) => `v${slot}`;

function slotsOf({ frameSize }: Code): number[] {
  return Array.from({ length: frameSize - FIRST_SLOT }, (_, index) => FIRST_SLOT + index);
}

/** The types at the heads of loops are found by trying again until they hold. */
function attempt(owner: Owner, emit: (flow: Flow) => void): Writer {
  const heads = new Map<object, Join>();
  for (;;) {
    const writer = new Writer(owner.machine, owner.code, owner.doubts);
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

function assemble(writer: Writer, owner: Owner, outline: Outline): Generated {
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
function weightOf({ code, width, kept, walks }: Writer): number {
  const variables = 2 * code.frameSize + width + kept.length;
  return 3 + (variables >> 3) + (walks ? code.weight : 0);
}

const HEADER = "callee, caller, site, depth";
const DIRECT = Array.from({ length: DIRECT_ARGUMENTS }, (_, index) => nameOf(FIRST_SLOT + index));

/** A `DirectCall` or a `ListCall`. Given a frame as well, it is the body of a call that has been entered. */
export function generateFunction(owner: Owner, entry: Step): Generated {
  const { code } = owner;
  const writer = attempt(owner, (flow) => flow.sequence(entry, undefined));
  const framing = (args: string) =>
    `${writer.ref(newFrame)}(${code.frameSize}, ${HEADER}, ${args})`;
  const needsSlots = writer.walks || code.frameSize > MAX_FREE_FRAME;
  const making = needsSlots
    ? `(f ??= ${framing(DIRECT.map(() => "undefined").join(", "))})`
    : `(f ??= ${writer.ref(headerOf)}(${HEADER}))`;
  const isLazy = !needsSlots && writer.calls <= MAX_LAZY_CALLS;
  const isSlow = `--m.fuel < 0 || room < ${weightOf(writer)} || depth > m.depthLimit`;
  const slowly = (frame: string) =>
    `return ${writer.ref(enterSlowly)}(m, ${writer.ref(code)}, ${frame});`;
  const start = isDirect(code)
    ? [`if (f === undefined && (${isSlow}))`, `  ${slowly(framing(DIRECT.join(", ")))}`]
    : [
        `if (f === undefined) {`,
        `if (${isSlow}) ${slowly(`${writer.ref(frameWith)}(${HEADER}, v${FIRST_SLOT})`)}`,
        ...takingList(writer),
      ];
  if (!isLazy) start.push(`${making};`);
  const parameters = [HEADER, ...DIRECT, "f"];
  return assemble(writer, owner, { parameters, start, frame: isLazy ? making : "f" });
}

/** The list of arguments comes in the place of the first. */
function takingList(writer: Writer): string[] {
  const { parameterCount, varargSlot } = writer.code;
  const parameters = slotsOf(writer.code).slice(0, parameterCount);
  const all = varargSlot < 0 ? parameters : [...parameters, varargSlot];
  return [
    `const args = v${FIRST_SLOT}, count = args.length;`,
    ...parameters.map((slot, index) => `v${slot} = count > ${index} ? args[${index}] : undefined;`),
    varargSlot < 0 ? "" : `v${varargSlot} = ${writer.ref(without)}(${parameterCount}, args);`,
    `} else { ${all.map((slot) => `v${slot} = f[${slot}];`).join(" ")} }`,
  ];
}

/** The types that a loop's variables can be assumed to have when it is entered, and their tests. */
const ENTRY_TYPES: [Type, (value: Value) => boolean][] = [
  [
    "float",
    (value) => value instanceof Float || (typeof value === "number" && !isPlainInteger(value)),
  ],
  ["integer", isPlainInteger],
  ["wide", isInteger],
];

interface Assumption {
  local: Local;
  type: Type;
  holds(value: Value): boolean;
}

/** That each of these variables will always come with the kind of number that it has in `frame`. */
function assumptionsFor(
  owner: Owner,
  { scope }: Site,
  slots: number[],
  frame: Frame,
): Assumption[] {
  const assumptions: Assumption[] = [];
  for (let local = scope; local && owner.machine.dialect.hasIntegers; local = local.previous) {
    const { slot, variable } = local;
    if (!variable || !slots.includes(slot) || owner.doubts.has(local)) continue;
    const found = ENTRY_TYPES.find(([, holds]) => holds(frame[slot]));
    if (found) assumptions.push({ local, type: found[0], holds: found[1] });
  }
  return assumptions;
}

function assume(writer: Writer, owner: Owner, assumptions: Assumption[]): void {
  if (assumptions.length === 0) return;
  const refuse: CompiledLoop = (frame, a, b, c) => {
    for (const { local, holds } of assumptions)
      if (!holds(frame[local.slot])) owner.doubts.add(local);
    return owner.refuse(frame, a, b, c);
  };
  const tests = assumptions.map(({ local, holds }) => `${writer.ref(holds)}(v${local.slot})`);
  writer.line(
    `if (!(${tests.join(" && ")})) { m.room = room; return ${writer.ref(refuse)}(f, a, b, c); }`,
  );
  for (const { local, type } of assumptions) {
    writer.line(writer.unboxing(local.slot, type));
    writer.types![local.slot] = type;
  }
}

/** A `CompiledLoop`. It leaves in the frame the variables that it makes no use of. */
export function generateLoop(owner: Owner, loop: Loop<unknown>, frame: Frame): Generated {
  const { liveSlots } = loop.site;
  const trial = new Writer(owner.machine, owner.code, owner.doubts);
  loopInProgress(new Flow(trial, EMITTERS, new Map()), loop);
  const names = new Set(trial.text("f").match(/\bv\d+/g));
  const used = slotsOf(owner.code).filter((slot) => slot < liveSlots && names.has(nameOf(slot)));
  const assumptions = assumptionsFor(owner, loop.site, used, frame);
  const writer = attempt(owner, (flow) => {
    const { writer } = flow;
    assume(writer, owner, assumptions);
    loopInProgress(flow, loop);
    if (writer.types === undefined) return;
    writer.line(used.map((slot) => `f[${slot}] = ${writer.value(writer.local(slot))};`).join(" "));
    writer.line(returning("undefined"));
  });
  const start = [
    "const callee = f[0], caller = f[1], site = f[2], depth = f[3];",
    used.map((slot) => `v${slot} = f[${slot}];`).join(" "),
  ];
  const isInFrame = (slot: number) => slot < liveSlots && !used.includes(slot);
  return assemble(writer, owner, {
    parameters: ["f", "a", "b", "c"],
    start,
    frame: "f",
    isInFrame,
  });
}
