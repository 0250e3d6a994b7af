import type { Table } from "../../runtime/table.js";
import type { Userdata } from "../../runtime/values.js";

/** The objects of one realm that have a `__gc`. */
export class Finalizable {
  /** In the order that they were registered. */
  readonly pending = new Set<Table | Userdata>();
  /** The unreachable objects. The last is finalized first. */
  readonly doomed: (Table | Userdata)[] = [];
  private pendingAtStart = 0;

  /** Moves the dead objects to `doomed`, and returns them. */
  doom(isDead: (object: Table | Userdata) => boolean): (Table | Userdata)[] {
    const dead = [...this.pending].filter(isDead);
    for (const object of dead) {
      this.pending.delete(object);
      this.doomed.push(object);
    }
    return dead;
  }

  /** To be called before the doomed are finalized. */
  begin(): void {
    this.pendingAtStart = this.pending.size;
  }

  /** After finalizers exceed a limit: drops the rest, which would make the next call exceed it too. */
  abandon(): void {
    this.doomed.length = 0;
    for (const object of [...this.pending].slice(this.pendingAtStart)) this.pending.delete(object);
  }
}
