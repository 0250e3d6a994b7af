import type { DialectName } from "../lexer/dialect-name.js";
import type * as ast from "../parser/ast.js";
import { CompileError } from "../parser/compile-error.js";
import { parse } from "../parser/parse.js";
import { resolve } from "../parser/resolver.js";
import { nearestName } from "../parser/spelling.js";
import { checkTypedTables } from "./typed-tables.js";
import { walk } from "./walk.js";

export interface Finding {
  severity: "error" | "warning";
  offset: number;
  message: string;
}

/** @param globals the names that are defined; undefined to report only what would not compile */
export function checkSource(
  source: string,
  dialect: DialectName,
  globals: ReadonlySet<string> | undefined,
): Finding[] {
  const asFinding = ({ offset, message, hint }: CompileError): Finding => ({
    severity: "error",
    offset,
    message: hint ? `${message} (${hint})` : message,
  });
  let chunk;
  try {
    chunk = parse(source, dialect);
  } catch (thrown) {
    if (thrown instanceof CompileError) return [asFinding(thrown)];
    throw thrown;
  }
  const resolution = resolve(chunk);
  const findings = resolution.errors.map(asFinding);
  if (globals) {
    const warn = ({ start }: ast.Span, message: string) =>
      findings.push({ severity: "warning", offset: start, message });
    const known = new Set(globals);
    const locals = new Set<string>();
    const reads: ast.Name[] = [];
    walk(chunk.syntax, (node, parent) => {
      if (node.kind === "Label" && !resolution.jumps.usedLabels.has(node))
        warn(node.span, `unused label '${node.name}'`);
      if (node.kind === "Assignment") {
        for (const target of node.targets)
          if (
            target.kind === "Field" &&
            target.object.kind === "Name" &&
            target.object.name === "_G"
          )
            known.add(target.field.name);
      }
      if (
        node.kind !== "Name" ||
        node.name === "_ENV" ||
        resolution.variableOf(node) !== resolution.environment
      )
        return;
      const isWrite =
        parent?.kind === "Assignment"
          ? parent.targets.includes(node)
          : parent?.kind === "FunctionDeclaration";
      if (isWrite) known.add(node.name);
      else reads.push(node);
    });
    for (const { name } of resolution.variables.values()) locals.add(name);
    for (const { name, span } of reads.filter((read) => !known.has(read.name))) {
      const nearest = nearestName(name, [...known, ...locals]);
      warn(span, `unknown global '${name}'${nearest ? `; did you mean '${nearest}'?` : ""}`);
    }
    checkTypedTables(chunk.syntax, resolution, (offset, message) =>
      findings.push({ severity: "error", offset, message }),
    );
  }
  return findings.sort((a, b) => a.offset - b.offset);
}
