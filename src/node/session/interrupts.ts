import { flushAll } from "../io/stream.js";

/**
 * Calls back at the first `SIGINT`, and lets a second one end the process. Node handles a signal only when
 * its event loop turns.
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

  /** Before blocking: restores the default `SIGINT` until the event loop turns, as no handler could run. */
  standAside(): void {
    flushAll();
    if (!this.isListening) return;
    this.isListening = false;
    process.off("SIGINT", this.hear);
    setImmediate(() => this.listen());
  }

  /** Drops a signal that has arrived but has not been handled. */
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
