/** The source of a compiled function or loop: its way in, its body, and the one way out that all exits share. */
import { enterSlowly } from "../interpreter/calling/calls.js";
import type { Step } from "../interpreter/control/steps.js";
import type { Jump, Suspend } from "../interpreter/control/suspension.js";
import type { Code } from "../interpreter/model/closure.js";
import { DIRECT_ARGUMENTS, FIRST_SLOT, newFrame, type Frame } from "../interpreter/model/frame.js";
import type { Site } from "../interpreter/model/site.js";
import type { CompiledLoop, Loop } from "../interpreter/nodes/loops.js";
import { doubleOf } from "../runtime/numbers.js";
import { Float } from "../runtime/values.js";
import { EMITTERS } from "./emitters/emitters.js";
import { loopInProgress } from "./emitters/loops.js";
import { leave, type Exit, type Leavable } from "./exits.js";
import { Flow, returning } from "./flow.js";
import type { Join } from "./joins.js";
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
  onTurn(frame: Frame, site: Site): Jump | Suspend;
  /** For a loop whose variables are not as they were when it was compiled. */
  refuse: CompiledLoop;
}

/** A larger frame costs work to make, so it is made at every call, as the tree-walker does. */
const MAX_LAZY_FRAME = 28;
/** V8 would compile the making of the frame into each call. */
const MAX_LAZY_CALLS = 2;
const LAZY_FRAME = "(f ??= frameOf(callee, caller, site, depth))";

function slotsOf({ frameSize }: Code): number[] {
  return Array.from({ length: frameSize - FIRST_SLOT }, (_, index) => FIRST_SLOT + index);
}

/** The types at the heads of loops are found by trying again until they hold. */
function attempt(owner: Owner, frame: string, emit: (flow: Flow) => void): Writer {
  const heads = new Map<object, Join>();
  for (;;) {
    const writer = new Writer(owner.machine, owner.code, owner.doubts, frame);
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

function assemble(
  writer: Writer,
  owner: Owner,
  helpers: string[],
  parameters: string,
  start: string[],
): Generated {
  const variables = [...slotsOf(owner.code).map((slot) => `v${slot}`), ...writer.kept];
  const leaving = `${writer.ref(leave)}(unit, at, signal, ${writer.frame}, [${variables.join(", ")}])`;
  const body = writer.text();
  const source = [
    `"use strict";`,
    ...helpers,
    `return (function compiled${++lastNumber}(${parameters}) {`,
    `let ${["at", "signal", ...variables].join(", ")};`,
    "const room = m.room;",
    ...start,
    `m.room = room - ${weightOf(writer)};`,
    `exit: {\n${body}\n}`,
    `signal = ${leaving};`,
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

/** A `DirectCall`. Given a frame as well, it is the body of a call that has been entered already. */
export function generateFunction(owner: Owner, entry: Step): Generated {
  const { code } = owner;
  const { frameSize, parameterCount, varargSlot } = code;
  const write = (frame: string) => attempt(owner, frame, (flow) => flow.sequence(entry, undefined));
  const lazily = write(LAZY_FRAME);
  const isLazy = frameSize <= MAX_LAZY_FRAME && lazily.calls <= MAX_LAZY_CALLS;
  const writer = isLazy ? lazily : write("f");
  const weight = weightOf(writer);
  const framing = (args: string) =>
    `${writer.ref(newFrame)}(${frameSize}, callee, caller, site, depth, ${args})`;
  const parameters = slotsOf(code).slice(0, parameterCount);
  const passed = varargSlot < 0 ? parameters : [...parameters, varargSlot];
  const start = [
    "if (f === undefined) {",
    `if (--m.fuel < 0 || room < ${weight} || depth > m.depthLimit)`,
    `  return ${writer.ref(enterSlowly)}(m, ${writer.ref(code)}, ${framing("a, b, c, d")});`,
    ...parameters.slice(0, DIRECT_ARGUMENTS).map((slot, index) => `v${slot} = ${"abcd"[index]};`),
    isLazy ? "" : `${LAZY_FRAME};`,
    `} else { ${passed.map((slot) => `v${slot} = f[${slot}];`).join(" ")} }`,
  ];
  const frameOf = `const frameOf = (callee, caller, site, depth) => ${framing("undefined, undefined, undefined, undefined")};`;
  return assemble(writer, owner, [frameOf], "callee, caller, site, depth, a, b, c, d, f", start);
}

/**
 * A `CompiledLoop`. The variables that hold floats in `frame` are taken always to do so when the loop is
 * entered, so that they need no boxes inside it.
 */
export function generateLoop(owner: Owner, loop: Loop<unknown>, frame: Frame): Generated {
  const live = slotsOf(owner.code).filter((slot) => slot < loop.site.liveSlots);
  const isFloat = (value: unknown) =>
    value instanceof Float || (typeof value === "number" && !Number.isInteger(value));
  const mayAssume = owner.machine.dialect.hasIntegers && !owner.doubts.has(loop.site);
  const floats = mayAssume
    ? live.filter((slot) => isFloat(frame[slot]) && isVariable(loop.site, slot))
    : [];
  const writer = attempt(owner, "f", (flow) => {
    const { writer } = flow;
    if (floats.length > 0) {
      const test = floats.map((slot) => `${writer.ref(isFloat)}(v${slot})`).join(" && ");
      writer.line(`if (!(${test})) { m.room = room; return unit.refuse(f, a, b, c); }`);
    }
    for (const slot of floats)
      writer.store(slot, { name: `${writer.ref(doubleOf)}(v${slot})`, type: "float" });
    loopInProgress(flow, loop);
    if (writer.types === undefined) return;
    writer.line(
      `${live.map((slot) => `f[${slot}] = ${writer.value(writer.local(slot))}; `).join("")}${returning("undefined")}`,
    );
  });
  const start = [
    "const callee = f[0], caller = f[1], site = f[2], depth = f[3];",
    live.map((slot) => `v${slot} = f[${slot}];`).join(" "),
  ];
  return assemble(writer, owner, [], "f, a, b, c", start);
}

/** As opposed to the state of a loop. */
function isVariable({ scope }: Site, slot: number): boolean {
  for (let local = scope; local; local = local.previous)
    if (local.slot === slot && local.variable) return true;
  return false;
}
