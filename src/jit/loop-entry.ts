/** The entry of a compiled loop, which takes its variables from the frame and puts them back at its end. */
import type { Frame } from "../interpreter/model/frame.js";
import type { Local, Site } from "../interpreter/model/site.js";
import type { CompiledLoop, Loop } from "../interpreter/nodes/loops.js";
import { isInteger, isPlainInteger } from "../runtime/numbers.js";
import { Float, type Value } from "../runtime/values.js";
import { EMITTERS } from "./emitters/emitters.js";
import { loopInProgress } from "./emitters/loops.js";
import { Flow, returning } from "./flow.js";
import { assemble, attempt, slotsOf, type Compilation, type Generated } from "./generate.js";
import type { Type } from "./terms.js";
import { CodeWriter } from "./writer.js";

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

/** Speculates that each variable will always enter with the kind of number that it has in `frame`. */
function assumptionsFor(
  compilation: Compilation,
  { scope }: Site,
  slots: number[],
  frame: Frame,
): Assumption[] {
  const assumptions: Assumption[] = [];
  for (
    let local = scope;
    local && compilation.machine.dialect.hasIntegers;
    local = local.previous
  ) {
    const { slot, variable } = local;
    if (!variable || !slots.includes(slot) || compilation.misses.has(local)) continue;
    const found = ENTRY_TYPES.find(([, holds]) => holds(frame[slot]));
    if (found) assumptions.push({ local, type: found[0], holds: found[1] });
  }
  return assumptions;
}

function assume(writer: CodeWriter, compilation: Compilation, assumptions: Assumption[]): void {
  if (assumptions.length === 0) return;
  const refuse: CompiledLoop = (frame, a, b, c) => {
    for (const { local, holds } of assumptions)
      if (!holds(frame[local.slot])) compilation.misses.add(local);
    return compilation.refuse(frame, a, b, c);
  };
  const tests = assumptions.map(
    ({ local, holds }) => `${writer.ref(holds)}(${writer.variable(local.slot)})`,
  );
  writer.line(
    `if (!(${tests.join(" && ")})) { m.room = room; return ${writer.ref(refuse)}(f, a, b, c); }`,
  );
  for (const { local, type } of assumptions) {
    writer.line(writer.unboxing(local.slot, type));
    writer.types![local.slot] = type;
  }
}

/** The slots from outside the loop that its code names. */
function slotsUsedBy(
  loop: Loop<unknown>,
  { machine, code, misses, effort }: Compilation,
): number[] {
  const trial = new CodeWriter(machine, code, misses, effort);
  loopInProgress(new Flow(trial, EMITTERS, new Map()), loop);
  return slotsOf(code).filter((slot) => slot < loop.site.liveSlots && trial.usedSlots.has(slot));
}

export function generateLoop(
  compilation: Compilation,
  loop: Loop<unknown>,
  frame: Frame,
): Generated {
  const used = slotsUsedBy(loop, compilation);
  const assumptions = assumptionsFor(compilation, loop.site, used, frame);
  const writer = attempt(compilation, (flow) => {
    const { writer } = flow;
    // Written back after a `return` too, since a `__close` can still inspect them.
    flow.epilogue = () =>
      used.map((slot) => `f[${slot}] = ${writer.value(writer.local(slot))};`).join(" ");
    assume(writer, compilation, assumptions);
    loopInProgress(flow, loop);
    if (writer.types !== undefined) writer.line(flow.epilogue() + returning("undefined"));
  });
  const start = [
    "const callee = f[0], caller = f[1], site = f[2], depth = f[3];",
    used.map((slot) => `${writer.variable(slot)} = f[${slot}];`).join(" "),
  ];
  const isInFrame = (slot: number) => slot < loop.site.liveSlots && !used.includes(slot);
  return assemble(writer, compilation, {
    parameters: ["f", "a", "b", "c"],
    start,
    frame: "f",
    isInFrame,
  });
}
