/** Hearing Ctrl-C. */
import { flushAll } from "../io/stream.js";

/**
 * Calls back at the first `SIGINT`, and leaves a second to end the process. Node hears a signal only
 * when its event loop turns.
 */
export class InterruptWatch {
  private isWanted = true;
  private isListening = false;

  constructor(private readonly onInterrupt: () => void) {
    this.listen();
  }

  stop(): void {
    this.isWanted = this.isListening = false;
    process.off("SIGINT", this.hear);
  }

  /** Lets a signal end the process until the event loop next turns, since nothing else could. */
  standAside(): void {
    flushAll();
    if (!this.isListening) return;
    this.isListening = false;
    process.off("SIGINT", this.hear);
    setImmediate(() => this.listen());
  }

  /** Drops a signal that has come but has not been heard yet. */
  forget(): void {
    if (this.isListening) process.off("SIGINT", this.hear).on("SIGINT", this.hear);
  }

  private listen(): void {
    if (!this.isWanted) return;
    this.isListening = true;
    process.on("SIGINT", this.hear);
  }

  private readonly hear = () => {
    this.stop();
    this.onInterrupt();
  };
}
