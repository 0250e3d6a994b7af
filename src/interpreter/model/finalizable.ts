import type { Table } from "../../runtime/table.js";
import type { Userdata } from "../../runtime/values.js";

/** The objects of one realm that have a `__gc`. */
export class Finalizable {
  /** In the order that they got it. */
  readonly pending = new Set<Table | Userdata>();
  /** Those that have become unreachable. The last is to be finalized first. */
  readonly doomed: (Table | Userdata)[] = [];
  private pendingAtStart = 0;

  /** Gives those that it has doomed. */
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

  /** For when finalizers have passed a limit. What they left would do the same to the next call. */
  abandon(): void {
    this.doomed.length = 0;
    for (const object of [...this.pending].slice(this.pendingAtStart)) this.pending.delete(object);
  }
}
