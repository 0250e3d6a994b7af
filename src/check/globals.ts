import type * as ast from "../parser/ast.js";
import type { Resolution } from "../parser/resolver.js";
import { didYouMean } from "../parser/spelling.js";
import { targetsOf, walk } from "./walk.js";

/** Reports each read of a global that is neither among `defined` nor assigned or declared anywhere in the chunk. */
export function checkGlobals(
  chunk: ast.Chunk,
  resolution: Resolution,
  defined: ReadonlySet<string>,
  report: (offset: number, message: string) => void,
): void {
  const isGlobal = (node: ast.Expression): node is ast.Name =>
    node.kind === "Name" &&
    node.name !== "_ENV" &&
    resolution.variableOf(node) === resolution.environment;
  const known = new Set(defined);
  const uses: ast.Name[] = [];
  walk(chunk, (node) => {
    if (node.kind === "Name" && isGlobal(node)) uses.push(node);
    for (const target of targetsOf(node)) {
      if (target.kind === "Field" && isGlobal(target.object) && target.object.name === "_G")
        known.add(target.field.name);
      if (isGlobal(target)) known.add(target.name);
    }
  });
  const locals = [...resolution.variables.values()].map(({ name }) => name);
  const candidates = new Set([...known, ...locals]);
  const refused = new Set(resolution.errors.map(({ offset }) => offset));
  for (const { name, span } of uses) {
    if (known.has(name) || refused.has(span.start)) continue;
    const suggestion = didYouMean(name, candidates);
    report(span.start, `unknown global '${name}'${suggestion ? `; ${suggestion}` : ""}`);
  }
}
