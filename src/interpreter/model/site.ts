/** Places in a function, from which errors get their lines and names. */
import type * as ast from "../../parser/ast.js";
import type { Variable } from "../../parser/resolver.js";
import type { Machine } from "../machine.js";
import type { Prototype } from "./closure.js";
import type { Event } from "./events.js";

/** A variable in scope, linked to the one declared before it. */
export interface Local {
  name: string;
  /** Negative if it has no storage. */
  slot: number;
  /** Undefined for the hidden state of a loop. */
  variable: Variable | undefined;
  previous: Local | undefined;
}

/** What a site does, which decides how messages name its callee. */
export type Purpose = Event | "for iterator" | "hook" | "position";

/**
 * A place in a function that can call or fail. Errors, tracebacks, the debug library and the
 * collector all ask the site, so the running code keeps no line numbers. Library functions share one
 * site per machine, which has no prototype.
 */
export class Site {
  /** Whether the function called from here has since been replaced by a tail call. */
  isTail = false;
  /** How many such tail calls, counted up to about `shownTailCalls`. */
  tailCalls = 0;
  /** How many arguments a chain of `__call` has put before those of the call. */
  extraArguments = 0;
  private tailTwin: Site | undefined = undefined;
  private chainTwin: Site | undefined = undefined;

  /** @param liveSlots the slots from here on hold nothing that the function will read */
  constructor(
    readonly machine: Machine,
    readonly purpose: Purpose,
    readonly prototype?: Prototype,
    readonly syntax?: ast.Expression | ast.Statement,
    readonly offset = 0,
    readonly scope?: Local,
    readonly liveSlots = 0,
  ) {}

  /** -1 if there is none. */
  get line(): number {
    return this.prototype?.chunk.lineAt(this.offset) ?? -1;
  }

  /** A copy with another purpose. */
  withPurpose(purpose: Purpose): Site {
    const { machine, prototype, syntax, offset, scope, liveSlots } = this;
    return new Site(machine, purpose, prototype, syntax, offset, scope, liveSlots);
  }

  /** The same call, made through a chain of so many `__call`s. */
  through(links: number): Site {
    return links === 0 ? this : this.chainTwinFor(links);
  }

  private chainTwinFor(links: number): Site {
    if (this.chainTwin?.extraArguments !== links) {
      this.chainTwin = this.withPurpose(this.purpose);
      this.chainTwin.extraArguments = links;
    }
    return this.chainTwin;
  }

  asTail(): Site {
    return this.tailTwin ?? this.createTailTwin();
  }

  private createTailTwin(): Site {
    const twin = this.withPurpose(this.purpose);
    twin.isTail = true;
    twin.tailCalls = this.tailCalls + 1;
    if (twin.tailCalls >= this.machine.dialect.shownTailCalls) twin.tailTwin = twin;
    return (this.tailTwin = twin);
  }
}
