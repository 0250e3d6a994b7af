/** Generated code as `--print-jit` shows it. */
import { positionOf } from "../interpreter/model/failure.js";
import { toText } from "../runtime/strings.js";
import { LoopRegion, type Region } from "./regions.js";

export function titleOf(region: Region): string {
  const what = region instanceof LoopRegion ? "loop" : "function";
  return `the ${what} at ${toText(positionOf(region.site)).slice(0, -2)}`;
}

export function listingOf(source: string, region: Region): string {
  return `// ${titleOf(region).replace("the", "The")}\n${indented(source)}\n`;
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
