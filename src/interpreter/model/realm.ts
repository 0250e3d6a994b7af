/** The state that lasts from one call to the next. */
import { Table } from "../../runtime/table.js";
import { Traceable, type Tracer } from "../../runtime/values.js";

/**
 * All that a script can change and a later script can see. A machine has one realm of its own, and a
 * run may bring another, so that nothing it does outlasts it.
 */
export class Realm extends Traceable {
  warningsOn = false;
  /** False after `collectgarbage("stop")`. The memory limit holds even then. */
  isCollecting = true;
  /** How large the heap grows before the next collection, in percent of what survived the last. */
  collectorPause = 200;
  private states: Map<unknown, unknown> | undefined = undefined;

  private readonly modules = new Table();
  private readonly typeMetatables: Record<string, Table | undefined> = { string: undefined };

  constructor(readonly globals = new Table()) {
    super();
  }

  /** `package.loaded` */
  get loaded(): Table {
    return this.modules;
  }

  /** For the types whose values share one, by type name. */
  get metatables(): Record<string, Table | undefined> {
    return this.typeMetatables;
  }

  /**
   * A library's own state, made on first use. The collector looks into a value, list or
   * `Traceable`.
   */
  state<State>(create: (realm: Realm) => State): State {
    this.states ??= new Map();
    let state = this.states.get(create) as State | undefined;
    if (state === undefined) this.states.set(create, (state = create(this)));
    return state;
  }

  trace(tracer: Tracer): void {
    tracer.visit([this.globals, this.modules, Object.values(this.typeMetatables)]);
    this.states?.forEach((state) => tracer.visit(state));
  }
}
