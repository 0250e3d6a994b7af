/** Advice for common mistakes. */
import type { Failure } from "../interpreter/failure.js";
import { Cell, closureOf, isFrame, type Frame } from "../interpreter/frame.js";
import { metatableOf } from "../interpreter/metatables.js";
import type { Site } from "../interpreter/site.js";
import { levelsFrom } from "../interpreter/stack.js";
import type { Lines } from "../lexer/lines.js";
import type * as ast from "../parser/ast.js";
import type { CompileError } from "../parser/compile-error.js";
import { nearestName } from "../parser/spelling.js";
import { toText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";

const PASTED: Record<string, string | undefined> = {
  "\u201c": 'a left curly double quote (U+201C); write "',
  "\u201d": 'a right curly double quote (U+201D); write "',
  "\u2018": "a left curly single quote (U+2018); write '",
  "\u2019": "a right curly single quote (U+2019); write '",
  "\u00a0": "a no-break space (U+00A0); write an ordinary space",
  "\u200b": "a zero-width space (U+200B); delete it",
  "\u2013": "an en dash (U+2013); write -",
};

/** The first block that is followed, at its own indentation or less, by something other than its end. */
function likelyOpener(lines: Lines): number | undefined {
  const open: { line: number; indent: number }[] = [];
  for (let line = 1; line <= lines.lineAt(lines.text.length); line++) {
    const code = lines.textOf(line).replace(/"(\\.|[^"])*"|'(\\.|[^'])*'|--.*/g, "");
    const indent = code.search(/\S/);
    const innermost = open.at(-1);
    if (indent < 0) continue;
    if (
      innermost &&
      (indent < innermost.indent ||
        (indent === innermost.indent && !/^\s*(end|else|elseif|then|do|\))/.test(code)))
    )
      return innermost.line;
    for (const [word] of code.matchAll(/\b(function|if|do|end)\b/g)) {
      if (word === "end") open.pop();
      else open.push({ line, indent });
    }
  }
  return open.at(-1)?.line;
}

export function syntaxHint({ message, lines, offset, hint }: CompileError): string | undefined {
  const here = toText(lines.text.slice(offset, offset + 8));
  const around = lines.text.slice(Math.max(0, offset - 1), offset + 2);
  const lineSoFar = lines.text.slice(offset - lines.columnAt(offset) + 1, offset);
  if (PASTED[here[0]]) return `this is ${PASTED[here[0]]}`;
  if (message.startsWith("malformed number") && message.includes(".."))
    return "a space is needed after the number, before '..'";
  if (here.startsWith("!=")) return "Lua writes 'not equal' as '~='";
  if (here.startsWith("!")) return "Lua writes '!' as 'not'";
  if (around.includes("&&")) return "Lua writes '&&' as 'and'";
  if (around.includes("||")) return "Lua writes '||' as 'or'";
  if (around.includes("++")) return "Lua has no '++'; write 'x = x + 1' or 'x += 1'";
  if (message.endsWith("near '='") && /\b(if|elseif|while|until)\b/.test(lineSoFar))
    return "'=' assigns; to compare, write '=='";
  if (hint) return hint;
  const opener = message.startsWith("'end' expected") && likelyOpener(lines);
  if (opener)
    return `by the indentation, the block at line ${opener} lacks its 'end': ${toText(lines.textOf(opener)).trim().slice(0, 80)}`;
  const label = /^no (?:visible label|enclosing loop named) '(\w+)'/.exec(message)?.[1];
  const labels = [
    ...lines.text.matchAll(/::\s*(\w+)\s*::|local\s+(\w+)\s*=\s*(?:for|while|repeat)\b/g),
  ].map((match) => match[1] ?? match[2]);
  return label ? didYouMean(label, labels) : undefined;
}

function didYouMean(name: string, candidates: string[]): string | undefined {
  const nearest = nearestName(name, candidates);
  return nearest && `did you mean '${nearest}'?`;
}

/** The value of a variable or a chain of fields, found without running anything. */
function peek(node: ast.Expression, frame: Frame, site: Site, depth = 0): Value {
  if (node.kind === "Field")
    return depth < 16
      ? membersOf(peek(node.object, frame, site, depth + 1), site).get(node.field.name)
      : undefined;
  if (node.kind !== "Name") return undefined;
  const closure = closureOf(frame);
  const { resolution } = closure.prototype.chunk;
  const variable = resolution.variableOf(node);
  let content: unknown = closure.upvalues[closure.prototype.upvalues.indexOf(variable)];
  for (let local = site.scope; local; local = local.previous)
    if (local.variable === variable) content = frame[local.slot];
  const value = (content instanceof Cell ? content.value : content) as Value;
  return resolution.isGlobal(node) ? membersOf(value, site).get(node.name) : value;
}

/** The fields of a value, with those that it inherits. */
export function membersOf(value: Value, { machine }: Site): Map<string, Value> {
  const members = new Map<string, Value>();
  for (let hops = 0; value !== undefined && hops < 16; hops++) {
    if (value instanceof Table)
      value.forEach(
        (key, member) => typeof key === "string" && !members.has(key) && members.set(key, member),
      );
    value = metatableOf(machine, value)?.get("__index");
  }
  return members;
}

export function runtimeHint(failure: Failure): string | undefined {
  if (typeof failure.value !== "string") return undefined;
  const levels = [...levelsFrom(failure.activation, failure.site)].slice(0, 2);
  const [, kind, name] = /a nil value \((global|field|method) '(\w+)'\)/.exec(failure.value) ?? [];
  const { activation: frame, site } = levels[0] ?? {};
  const operands = site?.syntax
    ? Object.values(site.syntax).filter(
        (part): part is ast.Expression => typeof part?.kind === "string",
      )
    : [];
  const isRoblox = (word: string) => ["game", "workspace", "script"].includes(word);
  const roblox =
    kind === "global" && isRoblox(name)
      ? name
      : operands.flatMap((node) =>
          node.kind === "Name" && isRoblox(node.name) ? [node.name] : [],
        )[0];
  if (roblox && /\bnil\b/.test(failure.value))
    return `'${roblox}' belongs to Roblox, and is not available here`;
  if (kind && frame && site && isFrame(frame)) {
    const names = [...membersOf(site.machine.realm.globals, site).keys()];
    for (let local = site.scope; local; local = local.previous) names.push(local.name);
    const owner =
      site.syntax?.kind === "MethodCall" && kind === "method"
        ? site.syntax
        : operands.find((node) => node.kind === "Field" && node.field.name === name);
    const hint = didYouMean(
      name,
      owner && "object" in owner
        ? [...membersOf(peek(owner.object, frame, site), site).keys()]
        : kind === "global"
          ? names
          : [],
    );
    if (hint) return hint;
  }
  const call = levels[1]?.site.syntax;
  if (call?.kind !== "Call" || call.callee.kind !== "Field" || !isFrame(levels[1].activation))
    return undefined;
  const callee = site?.prototype?.syntax;
  const wantsSelf = callee
    ? callee.kind === "Function" && callee.parameters[0]?.name === "self"
    : /argument #1/.test(failure.value);
  const receiver = peek(call.callee.object, levels[1].activation, levels[1].site);
  const gotSelf = frame && isFrame(frame) ? frame[4] instanceof Table : receiver instanceof Table;
  return wantsSelf && !gotSelf
    ? `'${call.callee.field.name}' is a method: call it with ':' instead of '.'`
    : undefined;
}
