/** The ways from one object to another: for the paths of shared objects, and for saying where something is. */
import { Guard } from "../interpreter/calling/protection.js";
import { Thread } from "../interpreter/control/thread.js";
import { Closure } from "../interpreter/model/closure.js";
import { Cell, FIRST_SLOT, isFrame } from "../interpreter/model/frame.js";
import { isNative } from "../interpreter/model/native-function.js";
import { levelsFrom } from "../interpreter/model/stack.js";
import { toText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import { END, keyAt, seek, valueAt } from "../runtime/traversal.js";
import { HeapObject, Userdata, type Value } from "../runtime/values.js";

/** The numbers are a part of the stored format. The last two are never stored. */
export const Step = {
  field: 0,
  key: 1,
  value: 2,
  metatable: 3,
  upvalue: 4,
  content: 5,
  local: 6,
  held: 7,
} as const;

export type Edge = [step: number, label: Value];

/** How an object was first reached. A root has a name, and no edge. */
export interface ObjectRoute {
  from: ObjectRoute | undefined;
  edge: Edge;
}

type Visit = (step: number, label: Value, target: unknown) => void;

/** Those that a path can store. */
export function visitStored(object: object, visit: Visit): void {
  if (object instanceof Table) {
    for (
      let cursor = seek(object, 0), count = 0;
      cursor !== END;
      cursor = seek(object, cursor + 1), count++
    ) {
      const key = keyAt(object, cursor);
      if (typeof key !== "object") visit(Step.field, key, valueAt(object, cursor));
      else
        [key, valueAt(object, cursor)].forEach((part, index) =>
          visit(Step.key + index, count, part),
        );
    }
  }
  if (object instanceof Table || object instanceof Userdata)
    visit(Step.metatable, undefined, object.metatable);
  if (object instanceof Cell) visit(Step.content, undefined, object.value);
  if (object instanceof Closure)
    object.prototype.upvalues.forEach(({ name }, index) =>
      visit(Step.upvalue, name, object.upvalues[index]),
    );
}

export function visitAll(object: object, visit: Visit): void {
  const visitHeld = (held: unknown): void =>
    Array.isArray(held) ? held.forEach(visitHeld) : visit(Step.held, undefined, held);
  visitStored(object, visit);
  if (isNative(object as Value)) visitHeld((object as { held: unknown }).held);
  if (!(object instanceof Thread)) return;
  for (const { activation, site } of levelsFrom(object.top, object.topSite)) {
    if (!isFrame(activation)) continue;
    for (let local = site.scope; local; local = local.previous)
      visit(Step.local, local.name, activation[local.slot]);
    visitHeld([activation[0], activation.slice(FIRST_SLOT, site.liveSlots)]);
  }
  for (let next = object.continuation; next; next = next.next)
    visitHeld(
      next.held instanceof Guard ? [next.held.handler, next.held.failure?.value] : next.held,
    );
  visitHeld([object.toClose, object.failure?.value, object.globals]);
}

/** The shortest route to each object that the roots lead to. */
export function routesFrom(
  roots: [name: string, object: unknown][],
  visitEdges: typeof visitAll,
): Map<object, ObjectRoute> {
  const routes = new Map<object, ObjectRoute>();
  const adding =
    (from: ObjectRoute | undefined): Visit =>
    (step, label, target) => {
      const isObject =
        target instanceof Table || target instanceof HeapObject || target instanceof Cell;
      if (isObject && !routes.has(target)) routes.set(target, { from, edge: [step, label] });
    };
  for (const [name, root] of roots) adding(undefined)(Step.held, name, root);
  for (const [object, route] of routes) visitEdges(object, adding(route));
  return routes;
}

/** The root's first. */
export function edgesOf(route: ObjectRoute): Edge[] {
  const edges: Edge[] = [];
  for (let each: ObjectRoute | undefined = route; each; each = each.from) edges.push(each.edge);
  return edges.reverse();
}

const MAX_SHOWN_EDGES = 20;

function describeEdge([step, label]: Edge): string {
  const name = typeof label === "string" ? toText(label.slice(0, 60)) : `${label as number}`;
  if (step === Step.field)
    return typeof label !== "string"
      ? `[${name}]`
      : /^[A-Za-z_]\w*$/.test(name)
        ? `.${name}`
        : `[${JSON.stringify(name)}]`;
  const words: Record<number, string> = {
    [Step.key]: "a key",
    [Step.value]: "the value at an object",
    [Step.metatable]: "metatable",
    [Step.upvalue]: `upvalue ${name}`,
    [Step.local]: `local ${name}`,
  };
  return words[step] ? `.(${words[step]})` : "";
}

/** As in `player.onHit.(upvalue log)`. */
export function describeRoute(route: ObjectRoute): string {
  const [[, root], ...edges] = edgesOf(route);
  const parts =
    edges.length > MAX_SHOWN_EDGES
      ? edges.slice(-MAX_SHOWN_EDGES).map(describeEdge)
      : edges.map(describeEdge);
  if (edges.length > MAX_SHOWN_EDGES) parts.unshift(describeEdge(edges[0]), "…");
  return `${root as string}${parts.join("")}`.replace(/^_G\.(?=\w)/, "");
}

/** Whether a script has made it, and not the host or the system. */
export const isScripts = (object: Table | Userdata) =>
  object instanceof Table || object.constructor === Userdata;
