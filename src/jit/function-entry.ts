/** The prologue of a compiled function: its fuel, its arguments and its frame. */
import { enterSlowly, frameWith } from "../interpreter/calling/calls.js";
import type { Action } from "../interpreter/control/actions.js";
import { INLINE } from "../interpreter/control/meter.js";
import { isDirect, type Closure } from "../interpreter/model/closure.js";
import { DIRECT_ARGUMENTS, FIRST_SLOT, newFrame } from "../interpreter/model/frame.js";
import type { Activation } from "../interpreter/model/frame.js";
import type { Site } from "../interpreter/model/site.js";
import { without } from "../runtime/values.js";
import { assemble, attempt, slotsOf, weightOf } from "./generate.js";
import type { Compilation, Generated } from "./generate.js";
import type { CodeWriter } from "./writer.js";

/** The largest literal in `newFrame`. A larger frame is paid for, so every call makes it in full. */
const MAX_FREE_FRAME = 28;
/** With more calls the frame is made at entry, or V8 would inline its creation at each call. */
const MAX_LAZY_CALLS = 2;

/** A frame with no slots. A side exit adds them. */
// prettier-ignore
const headerOf = (callee: Closure, caller: Activation | undefined, site: Site, depth: number) =>
  [callee, caller, site, depth];

const HEADER = "callee, caller, site, depth";

/** A `DirectCall` or a `ListCall`. If passed a frame, it skips the prologue and runs in that frame. */
export function generateFunction(compilation: Compilation, entry: Action): Generated {
  const { code } = compilation;
  const writer = attempt(compilation, (flow) => flow.sequence(entry, undefined));
  const direct = Array.from({ length: DIRECT_ARGUMENTS }, (_, at) =>
    writer.variable(FIRST_SLOT + at),
  );
  const framing = (args: string) =>
    `${writer.ref(newFrame)}(${code.frameSize}, ${HEADER}, ${args})`;
  const needsSlots = writer.walks || code.frameSize > MAX_FREE_FRAME;
  const making = needsSlots
    ? `(f ??= ${framing(direct.map(() => "undefined").join(", "))})`
    : `(f ??= ${writer.ref(headerOf)}(${HEADER}))`;
  const isLazy = !needsSlots && writer.calls <= MAX_LAZY_CALLS;
  const isSlow = `!(${INLINE.takeStep}) || room < ${weightOf(writer)} || depth > m.quickDepth`;
  const slowly = (frame: string) =>
    `return ${writer.ref(enterSlowly)}(m, ${writer.ref(code)}, ${frame});`;
  const start = isDirect(code)
    ? [`if (f === undefined && (${isSlow}))`, `  ${slowly(framing(direct.join(", ")))}`]
    : [
        `if (f === undefined) {`,
        `if (${isSlow}) ${slowly(`${writer.ref(frameWith)}(${HEADER}, ${direct[0]})`)}`,
        ...takingList(writer),
      ];
  if (!isLazy) start.push(`${making};`);
  const parameters = [HEADER, ...direct, "f"];
  return assemble(writer, compilation, { parameters, start, frame: isLazy ? making : "f" });
}

/** Unpacks the list of arguments, which arrives as the first parameter. */
function takingList(writer: CodeWriter): string[] {
  const { parameterCount, varargSlot } = writer.code;
  const parameters = slotsOf(writer.code).slice(0, parameterCount);
  const all = varargSlot < 0 ? parameters : [...parameters, varargSlot];
  return [
    `const args = ${writer.variable(FIRST_SLOT)}, count = args.length;`,
    ...parameters.map(
      (slot, index) => `${writer.variable(slot)} = count > ${index} ? args[${index}] : undefined;`,
    ),
    varargSlot < 0
      ? ""
      : `${writer.variable(varargSlot)} = ${writer.ref(without)}(${parameterCount}, args);`,
    `} else { ${all.map((slot) => `${writer.variable(slot)} = f[${slot}];`).join(" ")} }`,
  ];
}
