import type { Machine } from "../interpreter/machine.js";
import { fromText } from "../runtime/strings.js";
import type { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { HostValue } from "./keeping.js";

/** The Lua value of an object whose members `expose` has listed. */
export class View extends HostValue {
  /** Gives the function for a member that is a method. */
  methodNamed!: (name: string) => Value;

  constructor(
    object: object,
    readonly members: readonly string[],
  ) {
    super(object);
  }

  override get memberNames(): string[] {
    return this.members.map(fromText);
  }
}

/** An exposed object, and the view through which a script is using it. */
interface Receiver {
  object: object;
  value: Value;
}

/** What has crossed the boundary without being copied, so that it is the same when it crosses again. */
export class Identities {
  /** The Lua value for each host function, host object and handle. */
  readonly inLua = new WeakMap<object, Value>();
  /** The host's own function or object for each Lua value that stands for one. */
  readonly inHost = new WeakMap<object, object>();
  /** For hints: the tables that came from an object such as `Math`, whose members cannot be listed. */
  readonly emptied = new WeakMap<Table, string>();
  /** How many functions and objects have crossed to Lua as themselves. */
  crossings = 0;
  /** Set while a member of an exposed object runs, and while its result or error is converted. */
  receiver: Receiver | undefined = undefined;
  /** The view of each exposed object that a script has passed to the host, which gets the object itself. */
  private views: WeakMap<object, View> | undefined = undefined;

  receiving<Result>(receiver: Receiver | undefined, action: () => Result): Result {
    const outer = this.receiver;
    this.receiver = receiver;
    try {
      return action();
    } finally {
      this.receiver = outer;
    }
  }

  notePassed(object: object, view: View): void {
    (this.views ??= new WeakMap()).set(object, view);
  }

  /** Restores the view, or a host function that returns its argument would leak the unlisted members. */
  viewOf(object: object, machine: Machine): View | undefined {
    return machine.run === undefined ? undefined : this.views?.get(object);
  }
}
