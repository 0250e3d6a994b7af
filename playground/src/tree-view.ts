import type { SourceSpan } from "moonwalk-lua";
import { branch, byId, element } from "./dom.js";
import type { TreeNode } from "./messages.js";

/** The nodes are listed level by level, and those before this one start open. */
const OPEN_NODES = 40;
const PAGE_ROWS = 200;

/** @param mark is given the source of the node that is pointed at or has the focus, and then nothing */
export function showTree(tree: TreeNode[], mark: (span?: SourceSpan) => void): void {
  function rowsOf(indexes: number[]): HTMLElement[] {
    const rows = indexes.slice(0, PAGE_ROWS).map(rowOf);
    const rest = indexes.slice(PAGE_ROWS);
    return rest.length > 0 ? [...rows, branch([`${rest.length} more`], () => rowsOf(rest))] : rows;
  }

  function rowOf(index: number): HTMLElement {
    const { role, kind, detail, span, children } = tree[index];
    const content = [
      element("span", "name", role && `${role}: `),
      `${kind} `,
      element("span", "detail", detail),
    ];
    const isLeaf = children.length === 0;
    const whole = isLeaf
      ? element("div", "row", ...content)
      : branch(content, () => rowsOf(children), index < OPEN_NODES);
    const row = whole.querySelector("summary") ?? whole;
    row.tabIndex = 0;
    row.onpointerenter = row.onfocus = () => mark(span);
    row.onmouseleave = row.onblur = () => mark();
    return whole;
  }
  byId("tree").replaceChildren(
    tree.length > 0 ? rowOf(0) : "There is no tree while the script has a syntax error.",
  );
}
