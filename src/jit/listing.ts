/** Generated code as `--print-jit` shows it. */
import { positionOf } from "../interpreter/model/failure.js";
import { toText } from "../runtime/strings.js";
import { LoopUnit, type Unit } from "./units.js";

export function titleOf(unit: Unit): string {
  const what = unit instanceof LoopUnit ? "loop" : "function";
  return `the ${what} at ${toText(positionOf(unit.site)).slice(0, -2)}`;
}

export function listingOf(source: string, unit: Unit): string {
  return `// ${titleOf(unit).replace("the", "The")}\n${indented(source)}\n`;
}

function indented(source: string): string {
  let depth = 0;
  const lines = source.split("\n").filter((line) => line !== "");
  const indent = (line: string) => {
    const before = depth - (/^}+/.exec(line)?.[0].length ?? 0);
    depth += line.split("{").length - line.split("}").length;
    return "  ".repeat(before) + line;
  };
  return lines.map(indent).join("\n");
}
