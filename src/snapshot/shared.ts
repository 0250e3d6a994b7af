/** The objects that a scope shares with its instance. They are stored as paths. The scope must not be swapped in. */
import type { PrivateRealm } from "../embed/private-realm.js";
import type { Realm } from "../interpreter/model/realm.js";
import { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { createFiles } from "../stdlib/io/files.js";
import type { Decoder } from "./decoder.js";
import type { Encoder } from "./encoder.js";
import { describeRoute, edgesOf, routesFrom, Step, visitStored } from "./graph.js";
import type { ObjectRoute } from "./graph.js";
import { cannotRestore } from "./problems.js";

/** The tables that the libraries know by identity, by their names in the format. */
export function ownTablesOf(realm: Realm): Record<string, Table | undefined> {
  const { globals, loaded } = realm;
  return { globals, loaded, "file metatable": realm.state(createFiles).metatable };
}

const rootsOf = (realm: Realm) =>
  new Map(Object.entries({ ...ownTablesOf(realm), ...realm.metatables }));

/** A global that the host has hidden from the scope leads nowhere. */
function visitVisible(scope: PrivateRealm): typeof visitStored {
  return (object, visit) =>
    visitStored(object, (step, label, target) => {
      if (object !== scope.parent.globals || !scope.hidden?.has(label)) visit(step, label, target);
    });
}

export function sharedRoutes(scope: PrivateRealm): Map<object, ObjectRoute> {
  return routesFrom([...rootsOf(scope.parent)], visitVisible(scope));
}

export function writePath(out: Encoder, route: ObjectRoute): void {
  const [[, root], ...edges] = edgesOf(route);
  out.value(root);
  out.list(edges, ([step, label]) => {
    out.byte(step);
    out.value(label);
  });
}

export class PathReader {
  /** The edges of each object that a path has gone through, other than to a field. */
  private readonly edges = new Map<object, Map<string, unknown>>();

  constructor(private readonly scope: PrivateRealm) {}

  private follow(object: object, step: number, label: Value): unknown {
    const { scope, edges } = this;
    if (step === Step.field) {
      const isHidden = object === scope.parent.globals && scope.hidden?.has(label);
      return object instanceof Table && !isHidden ? object.get(label) : undefined;
    }
    if (!edges.has(object)) {
      const targets = new Map<string, unknown>();
      visitStored(
        object,
        (kind, name, target) =>
          kind !== Step.field && targets.set(`${kind} ${name as string}`, target),
      );
      edges.set(object, targets);
    }
    return typeof label === "object" ? undefined : edges.get(object)!.get(`${step} ${label}`);
  }

  read(input: Decoder): object {
    const name = input.string();
    let object: unknown = rootsOf(this.scope.parent).get(name);
    let route: ObjectRoute = {
      from: undefined,
      edge: [Step.held, name === "globals" ? "_G" : name],
    };
    for (let left = input.length(); left > 0 && typeof object === "object"; left--) {
      route = { from: route, edge: [input.byte(), input.value()] };
      object = this.follow(object!, ...route.edge);
    }
    if (typeof object === "object") return object!;
    throw cannotRestore(`the instance has no shared '${describeRoute(route)}'`);
  }
}
