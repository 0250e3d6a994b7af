import { pay, Price } from "../../runtime/prices.js";
import { payForSwap } from "../control/realms.js";
import type { Outcome } from "../control/suspension.js";
import { continueWith } from "./callbacks.js";
import type { NativeCall } from "./native-call.js";

/**
 * Suspends the running task, or else the whole run, until `promise` settles. The script sees no
 * yield. Then calls `next`, which may throw a `Fault`.
 *
 * @param abandon is called if the wait is cut short. With it, the whole run waits.
 */
export function waitFor<Result>(
  call: NativeCall,
  promise: PromiseLike<Result>,
  next: (settled: PromiseSettledResult<Result>) => Outcome,
  abandon?: () => void,
): Outcome {
  const { run, nativeSite } = call.machine;
  let settled: PromiseSettledResult<Result>;
  const awaited = Promise.allSettled([promise]).then(([result]) => void (settled = result));
  if (!run.parking.canWait) throw run.parking.cannotWait("wait for a promise");
  // Until the promise settles, the host's calls are a part of this run, even if a limit ends it.
  const { budget } = run;
  budget.holds++;
  void awaited.then(() => budget.holds--);
  pay(Price.error);
  payForSwap(call.machine, run.realm);
  const reason = abandon || run.isFinalizing ? "wait" : "await";
  const suspension = run.parking.park(call, nativeSite, awaited, reason, abandon);
  return continueWith(call, suspension, () => next(settled));
}
