import type * as ast from "../parser/ast.js";
import type { ParsedChunk } from "../parser/parse.js";
import type { Resolution } from "../parser/resolver.js";
import { walk } from "./walk.js";

/** Reports each label that no jump names. `break ::outer::` is a plain `break` and then such a label. */
export function checkLabels(
  { syntax, lines, features }: ParsedChunk,
  resolution: Resolution,
  report: (offset: number, message: string) => void,
): void {
  let jump: ast.LoopJump | undefined;
  walk(syntax, (node) => {
    if (node.kind === "Label" && !resolution.jumps.usedLabels.has(node)) {
      const isMeantAsName =
        features.loopNames &&
        jump !== undefined &&
        /^[ \t]*$/.test(lines.text.slice(jump.span.end, node.span.start));
      const advice = isMeantAsName
        ? `; did you mean '${jump!.kind.toLowerCase()} ${node.name}'?`
        : "";
      report(node.span.start, `unused label '${node.name}'${advice}`);
    }
    jump = node.kind === "Break" || node.kind === "Continue" ? node : undefined;
  });
}
