/** Node hears a signal only when its event loop polls. */
import type { NativeCall, Pausable } from "../../stdlib/native.js";

/** Settles once the signals that have come are heard. One immediate may run before the poll. */
export function signalsHeard(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

/**
 * Lets a Ctrl-C that has come stop the script here, if the host watches for it.
 *
 * @param abandon is called if it does
 */
export function* hearSignals(call: NativeCall, abandon?: () => void): Pausable<void> {
  const { host, run, nativeSite } = call.machine;
  if (!host.willStall) return;
  if (!run.parking.canWait) return run.parking.noteBusy();
  // Unlike `waitFor`, this costs no steps, whose count must not depend on how long a command takes.
  run.parking.park(call, nativeSite, signalsHeard(), "wait", abandon);
  yield;
}
