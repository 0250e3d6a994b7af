/** Node handles a signal only when its event loop polls. */
import type { NativeCall, Pausable } from "../../stdlib/native.js";

/** Settles once pending signals are handled. It takes two immediates: one may run before the poll. */
export function signalsHeard(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

/**
 * Lets a pending Ctrl-C stop the script here, if the host watches for it.
 *
 * @param abandon is called if the script is stopped
 */
export function* hearSignals(call: NativeCall, abandon?: () => void): Pausable<void> {
  const { host, run, nativeSite } = call.machine;
  if (!host.willStall) return;
  if (!run.parking.canWait) return run.parking.noteBusy();
  // Unlike `waitFor`, this costs no steps, whose count must not depend on how long a command takes.
  run.parking.park(call, nativeSite, signalsHeard(), "wait", abandon);
  yield;
}
