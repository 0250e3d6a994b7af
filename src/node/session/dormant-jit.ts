/** Stands in for the JIT, which takes time to load, until a script has run for long enough to need it. */
import type { Machine } from "../../interpreter/machine.js";
import type { HotCodeCompiler } from "../../interpreter/model/hot-code.js";
import { fromText } from "../../runtime/strings.js";

/** A sample is taken once per `SLICE`, so this is about a hundred thousand steps. */
const SAMPLES_BEFORE_LOADING = 100;

export class DormantJit implements HotCodeCompiler {
  readonly wantsCloseSamples = false;
  private samples = 0;

  constructor(
    private readonly machine: Machine,
    private readonly prints = false,
  ) {}

  onBuild(): void {}

  sample(): boolean {
    if (++this.samples !== SAMPLES_BEFORE_LOADING) return false;
    void this.wake();
    // Let the event loop turn at the next safepoint, so that the import can finish.
    this.machine.nextTurn = 0;
    return false;
  }

  async wake(eager = false): Promise<void> {
    const { machine } = this;
    // eslint-disable-next-line no-restricted-syntax -- most scripts end before they need it
    const { jit } = await import("../../jit/index.js");
    const print = (source: string) => machine.host.writeError(fromText(source));
    jit.with({ eager, print: this.prints ? print : undefined }).attach(machine);
  }
}
