/** The state that lasts from one call to the next. */
import { SHARED, type Versioned } from "../../runtime/running.js";
import { Table } from "../../runtime/table.js";
import { Traceable, type Tracer, type Value } from "../../runtime/values.js";
import type { Limits } from "../control/budget.js";
import { Finalizable } from "./finalizable.js";
import type { Surroundings } from "./streams.js";

/** A script's `collectgarbage` settings, and the collector features that it uses. */
class CollectorSettings {
  /** False after `collectgarbage("stop")`. The memory limit holds even then. */
  isRunning = true;
  /** How large the heap grows before the next collection, in percent of what survived the last. */
  pause = 200;
  hasWeakTables = false;
  /** Whether a script has asked for the size of the heap, which only collections keep accurate. */
  isCounted = false;
}

/** A realm's part of the memory estimate. */
class Account {
  /** What survived the last mark. */
  liveBytes = 0;
  /** The part of `liveBytes` that is reachable without any active run. */
  lastingBytes = 0;
  allocatedBytes = 0;
  /** The active runs in a private realm. */
  runCount = 0;
}

class Calls {
  /** False if the realm is for one call only. */
  areMany = true;
  /** Undefined if the instance's limits apply. */
  limits: Limits | undefined = undefined;
  /** The streams that its calls have in place of the instance's. */
  streams: Surroundings | undefined = undefined;
  /** Whether the host has new handles, which must be made weak when the call ends. */
  haveFreshHandles = false;
  /** The steps of the last call in this realm or a descendant. */
  lastSteps = 0;
}

/**
 * All that a script can change and a later script can see. A machine has one realm of its own, and a
 * run may bring a `PrivateRealm`.
 */
export class Realm extends Traceable {
  readonly gc = new CollectorSettings();
  readonly account = new Account();
  readonly calls = new Calls();
  warningsOn = false;
  /** The per-type metatables, by type name. Replaced, never mutated. */
  metatables: Readonly<Record<string, Table | undefined>> = {};
  /** The globals and modules that the host has given, with the host's value if more than data crossed with it. */
  given: Map<string, unknown> | undefined = undefined;
  /** Grows whenever its globals may have changed. */
  version = 0;
  private finalizable: Finalizable | undefined = undefined;
  states: Map<unknown, unknown> | undefined = undefined;

  /**
   * @param id the `owner` of the objects made in it
   * @param loaded `package.loaded`
   * @param parent the realm that it is a private view of
   */
  constructor(
    readonly id = SHARED,
    readonly globals = new Table(),
    readonly loaded = new Table(),
    readonly parent?: Realm,
  ) {
    super();
  }

  get finalizers(): Finalizable {
    return (this.finalizable ??= new Finalizable());
  }

  dropFinalizers(): void {
    this.finalizable = undefined;
  }

  get hasFinalizers(): boolean {
    const { finalizable } = this;
    return finalizable !== undefined && finalizable.pending.size + finalizable.doomed.length > 0;
  }

  /** A library's own state, made on first use. Traced if it is a value, list or `Traceable`. */
  state<State>(create: (realm: Realm) => State): State {
    this.states ??= new Map();
    let state = this.states.get(create) as State | undefined;
    if (state === undefined) this.states.set(create, (state = create(this)));
    return state;
  }

  /** Lets this realm change `target`. */
  claim(target: Versioned): void {
    target.owner = this.id;
  }

  /** How many objects `enter` and `leave` must swap. */
  get forkCount(): number {
    return 0;
  }

  /** Called when it becomes the running realm, and when it stops running. */
  enter(): void {}
  leave(): void {}

  /** Without metamethods. */
  global(name: Value): Value {
    return this.globals.get(name);
  }

  setGlobal(name: string, value: Value): void {
    this.globals.set(name, value);
    this.version++;
  }

  /** Called at the start of each of its runs. */
  prepare(): void {
    this.version++;
  }

  /** To be called before a script gets hold of the table of globals itself. */
  revealGlobals(): void {}

  trace(tracer: Tracer): void {
    tracer.visit([
      this.globals,
      this.loaded,
      Object.values(this.metatables),
      this.finalizable?.doomed,
    ]);
    this.states?.forEach((state) => tracer.visit(state));
  }
}
