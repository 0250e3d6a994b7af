import type { Bridge } from "../embed/bridge.js";
import { LuaError } from "../embed/errors.js";
import { PrivateRealm } from "../embed/private-realm.js";
import type { LuaScope } from "../embed/scope.js";
import { Cell } from "../interpreter/model/frame.js";
import type { Realm } from "../interpreter/model/realm.js";
import { SHARED } from "../runtime/running.js";
import type { Table } from "../runtime/table.js";
import type { Userdata, Value } from "../runtime/values.js";
import { betweenCalls } from "./between-calls.js";
import { Encoder } from "./encoder.js";
import { describeRoute, isScripts, routesFrom, visitAll, type ObjectRoute } from "./graph.js";
import { Names } from "./names.js";
import { Unsaveable } from "./problems.js";
import { settingsOf } from "./settings.js";
import { sharedRoutes } from "./shared.js";
import { ObjectWriter } from "./write-objects.js";

/** For a scope that is swapped in: the objects of its instance, and those of them that it has changed. */
function sharedWith(scope: PrivateRealm): {
  routes: Map<object, ObjectRoute>;
  changed: Set<object>;
} {
  scope.leave();
  const routes = sharedRoutes(scope);
  scope.enter();
  return {
    routes,
    changed: new Set(scope.forks?.map(([target]) => target).filter((target) => routes.has(target))),
  };
}

class Saving {
  private readonly out: Encoder;
  private readonly names: Names;
  private readonly shared: ReturnType<typeof sharedWith> | undefined;
  private readonly settings: [string, Value[]][];
  private knownRoutes: Map<object, ObjectRoute> | undefined = undefined;

  constructor(
    private readonly bridge: Bridge,
    private readonly realm: Realm,
  ) {
    this.names = new Names(bridge, realm);
    this.shared = realm instanceof PrivateRealm ? sharedWith(realm) : undefined;
    this.settings = settingsOf(realm);
    const objects = new ObjectWriter(bridge, this.names, this.shared);
    this.out = new Encoder(
      (out, object) => objects.write(out, object),
      (object) => this.routes.has(object),
    );
  }

  /** To all that a script can reach. It takes a pass over the heap, so it is made only for the rare cases. */
  private get routes(): Map<object, ObjectRoute> {
    const { realm, settings, shared } = this;
    const each = (name: string, objects: Iterable<unknown>) =>
      Array.from(objects, (object): [string, unknown] => [name, object]);
    return (this.knownRoutes ??= routesFrom(
      [
        ["_G", realm.globals],
        ["package.loaded", realm.loaded],
        ...Object.entries(realm.metatables).map(([type, table]): [string, unknown] => [
          `(the metatable of each ${type})`,
          table,
        ]),
        ...settings.flatMap(([name, values]) => each(`(the library's ${name})`, values)),
        ...each("(a shared object)", shared?.changed ?? []),
        ...each("(an object that awaits its __gc)", this.finalizable.filter(isScripts)),
      ],
      visitAll,
    ));
  }

  private get finalizable(): (Table | Userdata)[] {
    const { doomed, pending } = this.realm.finalizers;
    return [...pending, ...doomed];
  }

  private writeRoots(): void {
    const { out, realm, names } = this;
    out.string(this.bridge.machine.dialect.name);
    out.flag(realm instanceof PrivateRealm);
    out.value(realm.globals);
    out.value(realm.loaded);
    out.values(names.globalNames);
    out.list(
      Object.entries(realm.metatables).filter(([, table]) => table),
      ([type, table]) => {
        out.string(type);
        out.value(table);
      },
    );
    // A file or a host object that is garbage is for this process to finalize.
    out.values(this.finalizable.filter((object) => isScripts(object) || this.routes.has(object)));
    out.list(this.settings, ([name, values]) => {
      out.string(name);
      out.values(values);
    });
    if (!(realm instanceof PrivateRealm)) return;
    out.values([...(realm.hidden ?? [])]);
    out.value(realm.inherited);
    out.list([...this.shared!.changed], (object) => out.object(object));
  }

  /** A change to a shared object that has no path would be lost. */
  private refuseLostChanges(): void {
    const forks = this.realm instanceof PrivateRealm ? this.realm.forks : undefined;
    for (const [target, original] of forks ?? []) {
      const isLibraryState =
        target instanceof Cell &&
        Object(target.value) === target.value &&
        !("typeName" in (target.value as object));
      if (isLibraryState && original.owner === SHARED)
        throw new Unsaveable(
          target,
          "a scope that has advanced a shared gmatch, or changed the settings of a shared cjson",
        );
    }
  }

  finish(): Uint8Array {
    try {
      if (this.bridge.machine.mainHook)
        throw new Unsaveable(this, "an instance that has a debug hook");
      this.refuseLostChanges();
      this.writeRoots();
      this.out.drain();
      this.out.count(0);
      return this.out.finish();
    } catch (thrown) {
      if (!(thrown instanceof Unsaveable)) throw thrown;
      const { object, description, cause } = thrown;
      const route = this.routes.get(object);
      throw new LuaError(
        `cannot save ${description}${route ? `, at ${describeRoute(route)}` : ""}`,
        cause === undefined ? undefined : { cause },
      );
    }
  }
}

/** The state of an instance, or what is a scope's own, as bytes for `restore`. To be called between calls. */
export function save(lua: LuaScope): Uint8Array {
  const [bridge, realm] = betweenCalls(lua, "save");
  return bridge.inRealm(realm, () => new Saving(bridge, realm).finish());
}
