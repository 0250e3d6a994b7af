import { closureOf, isFrame, siteOf, type Activation } from "../model/frame.js";
import { nameOfCallee, qualifiedName } from "../model/names.js";
import { functionOf, type Level } from "../model/stack.js";

/** A longer traceback shows this many levels from its top and from its bottom. */
const FIRST_LEVELS = 10;
const LAST_LEVELS = 11;

/** Lua 5.4's `stack traceback:` and its lines. */
export function traceback(levels: Iterable<Level>): string {
  const all = [...levels];
  const skipped = all.length - FIRST_LEVELS - LAST_LEVELS;
  const lines =
    skipped <= 1
      ? all.map(describeLevel)
      : [
          ...all.slice(0, FIRST_LEVELS).map(describeLevel),
          `...\t(skipping ${skipped - 1} levels)`,
          ...all.slice(-LAST_LEVELS).map(describeLevel),
        ];
  return ["stack traceback:", ...lines].join("\n\t");
}

function describeLevel({ activation, site }: Level): string {
  const source = isFrame(activation) ? closureOf(activation).prototype.chunk.shortName : "[C]";
  const position = site.line > 0 ? `${source}:${site.line}` : source;
  const tail = siteOf(activation).isTail ? "\n\t(...tail calls...)" : "";
  return `${position}: in ${describeFunction(activation)}${tail}`;
}

function describeFunction(activation: Activation): string {
  const callSite = siteOf(activation);
  const { machine } = callSite;
  const naming = nameOfCallee(callSite);
  const isNamed = naming && machine.dialect.wording.prefersCallersName;
  const qualified = isNamed ? undefined : qualifiedName(machine, functionOf(activation));
  if (qualified !== undefined) return `function '${qualified}'`;
  if (naming) return `${naming.kind} '${naming.name}'`;
  if (!isFrame(activation)) return "?";
  const { chunk, syntax } = closureOf(activation).prototype;
  return syntax.kind === "Chunk"
    ? "main chunk"
    : `function <${chunk.shortName}:${syntax.span.line}>`;
}
