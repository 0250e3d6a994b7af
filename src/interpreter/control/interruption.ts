import type { Machine } from "../machine.js";
import type { Run } from "../run.js";
import { drive, SUSPEND, type Outcome } from "./suspension.js";

/**
 * Ctrl-C, as the `lua` command has it: the error `interrupted!`, which closes variables and which
 * `pcall` can catch. It is raised when the run next waits, or gives the event loop a turn.
 */
export class Interruption {
  private isPending = false;
  private wake: (() => void) | undefined = undefined;

  request(): void {
    this.isPending = true;
    this.wake?.();
  }

  /** Settles with `awaited`, or sooner if there is a request. */
  cutShort(awaited: Promise<void>): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      if (this.isPending) resolve();
      else void awaited.then(resolve);
    });
  }

  /** Consumes the pending request, if there is one. */
  take(): boolean {
    const { isPending } = this;
    this.isPending = false;
    return isPending;
  }
}

/** Raises an interruption of the tasks in the suspended main thread. */
export function interruptMain(machine: Machine, run: Run): Outcome {
  const { main } = run;
  run.tasks?.forget(main);
  main.status = "running";
  machine.switchTo((run.root = main));
  return drive(machine, main, SUSPEND);
}
