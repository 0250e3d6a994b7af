import { NativeFunction } from "../interpreter/model/native-function.js";
import { Realm } from "../interpreter/model/realm.js";
import { DeepCopier } from "../runtime/deep-copy.js";
import { Table } from "../runtime/table.js";
import type { Tracer, Value } from "../runtime/values.js";

const INDEX = ["__index"];

/**
 * The realm of a call with `env`. A shared table is copied, deeply, when the call first reaches it,
 * so the call can change what it likes and a call that touches little costs little.
 */
export class PrivateRealm extends Realm {
  private copier: DeepCopier | undefined;
  private hasLoaded = false;
  private hasMetatables = false;

  constructor(
    private readonly shared: Realm,
    globals: Table,
  ) {
    super(globals);
    this.warningsOn = shared.warningsOn;
    this.isCollecting = shared.isCollecting;
    this.collectorPause = shared.collectorPause;
    const inherit = new NativeFunction(({ args: [, key] }) => {
      const value = this.copyOf(shared.globals.get(key));
      if (value instanceof Table && !globals.frozen) globals.set(key, value);
      return value;
    }, this);
    globals.metatable = Table.record(INDEX, [inherit]);
  }

  override get loaded(): Table {
    const own = super.loaded;
    if (!this.hasLoaded) {
      this.hasLoaded = true;
      this.shared.loaded.forEach((name, module) => own.set(name, this.copyOf(module)));
    }
    return own;
  }

  override get metatables(): Record<string, Table | undefined> {
    const own = super.metatables;
    if (!this.hasMetatables) {
      this.hasMetatables = true;
      for (const [type, metatable] of Object.entries(this.shared.metatables))
        own[type] = this.copyOf(metatable) as Table;
    }
    return own;
  }

  private copyOf(root: Value): Value {
    if (!(root instanceof Table)) return root;
    if (this.copier === undefined) {
      this.copier = new DeepCopier((table) => table.copy(), finishCopy);
      this.copier.copies
        .set(this.shared.globals, this.globals)
        .set(this.shared.loaded, super.loaded);
    }
    const copy = this.copier.of(root);
    // `package` holds `loaded`, which is filled when first asked for.
    if (root === this.shared.loaded.get("package") || root === this.shared.loaded) void this.loaded;
    return copy;
  }

  override trace(tracer: Tracer): void {
    super.trace(tracer);
    this.copier?.copies.forEach((copy) => tracer.visit(copy));
  }
}

function finishCopy(copy: Table, original: Table, visit: (value: Value) => Value): void {
  for (const key of original.shape.isShared ? [] : original.shape.keys) {
    if (!(key instanceof Table)) continue;
    copy.set(visit(key), copy.get(key));
    copy.set(key, undefined);
  }
  copy.metatable = visit(original.metatable) as Table | undefined;
  copy.frozen = original.frozen;
}
