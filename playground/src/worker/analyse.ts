import { LuaError, parse, type SourceSpan } from "moonwalk-lua";
import { check } from "moonwalk-lua/tools";
import type { Analysis, TreeNode } from "../messages.js";
import type { Script } from "../script.js";
import { openSandbox } from "./sandbox.js";

const LIST_LIBRARY = `
  local names = {}
  for name, value in pairs(_G) do
    names[#names + 1] = { name, type(value) }
    for key, member in pairs(type(value) == "table" and value ~= _G and value or {}) do
      names[#names + 1] = { name .. "." .. key, type(member) }
    end
  end
  return names`;

const MAX_PROBLEMS = 100;
const MAX_DETAIL_CHARACTERS = 60;

export function analyse(script: Script): Analysis {
  const lua = openSandbox(script.dialect);
  return {
    problems: check(script.source, { lua }).slice(0, MAX_PROBLEMS),
    tree: treeOf(script),
    library: lua.eval(LIST_LIBRARY),
  };
}

interface Syntax {
  kind: string;
  span: SourceSpan;
  operator?: string;
  module?: string;
  name?: unknown;
}

/** `parse` counts bytes of UTF-8, and the editor counts as JavaScript does. */
function indexesByOffset(source: string): number[] {
  const indexes: number[] = [];
  let index = 0;
  for (const byte of new TextEncoder().encode(source)) {
    indexes.push(index);
    const continuesCharacter = byte >> 6 === 0b10;
    if (!continuesCharacter) index += byte >= 0xf0 ? 2 : 1;
  }
  indexes.push(index);
  return indexes;
}

/** The nodes directly inside a part of the tree, each with the name of the field that holds it. */
function* childrenOf(part: object, role?: string): Generator<[string, Syntax]> {
  for (const [field, value] of Object.entries(part)) {
    if (Object(value) !== value) continue;
    const name = Array.isArray(part) ? role! : field;
    if ("kind" in value && "span" in value) yield [name, value];
    else yield* childrenOf(value, name);
  }
}

function labelOf({ operator, module, name }: Syntax): string | undefined {
  if (typeof name !== "string") return operator;
  return module ? `${module}.${name}` : name;
}

function treeOf({ source, dialect }: Script): TreeNode[] {
  let root: Syntax;
  try {
    root = parse(source, { dialect });
  } catch (error) {
    if (error instanceof LuaError) return [];
    throw error;
  }
  const indexes = indexesByOffset(source);
  const pending: [string, Syntax][] = [["", root]];
  const tree: TreeNode[] = [];
  for (const [role, node] of pending) {
    const span = { start: indexes[node.span.start], end: indexes[node.span.end] };
    const inside = [...childrenOf(node)].sort(([, a], [, b]) => a.span.start - b.span.start);

    const text = source.slice(span.start, Math.min(span.end, span.start + MAX_DETAIL_CHARACTERS));
    const detail = labelOf(node) ?? (inside.length === 0 ? text.split("\n")[0] : "");
    tree.push({
      role,
      kind: node.kind,
      detail,
      span,
      children: inside.map((child) => pending.push(child) - 1),
    });
  }
  return tree;
}
