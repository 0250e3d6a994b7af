import { NO_VALUES } from "../../runtime/values.js";
import { pauseThen, SUSPEND, suspend, type Outcome, type Suspend } from "../control/suspension.js";
import { EVENTS } from "../model/events.js";
import type { Activation } from "../model/frame.js";
import { metamethod } from "../model/metatables.js";
import type { Site } from "../model/site.js";
import { callUnyielding } from "./callbacks.js";
import { Guard } from "./protection.js";

/**
 * Calls `__gc` for each doomed object.
 *
 * @param raises whether an error in `__gc` propagates, which postpones the other finalizers.
 * Otherwise it is only a warning.
 */
export function runFinalizers(activation: Activation, site: Site, raises = false): Outcome {
  const { machine } = site;
  const { run } = machine;
  const { doomed } = machine.realm.finalizers;
  const gcSite = site.withPurpose("gc");
  if (!run.isFinalizing) machine.realm.finalizers.begin();
  run.isFinalizing = true;
  for (let object = doomed.pop(); object; object = doomed.pop()) {
    const finalizer = metamethod(machine, object, EVENTS.gc);
    if (finalizer === undefined) continue;
    const guard = new Guard(activation, gcSite, {
      returned: () => undefined,
      failed(failure) {
        if (raises) {
          run.isFinalizing = false;
          return machine.unwinding.fail(failure);
        }
        const { value } = failure;
        machine.warn(
          `error in __gc (${typeof value === "string" ? value : "error object is not a string"})`,
        );
        return undefined;
      },
    });
    if (guard.watch(callUnyielding(activation, gcSite, finalizer, [object])) === SUSPEND) {
      return pauseThen(machine, () => runFinalizers(activation, site, raises));
    }
  }
  run.isFinalizing = false;
  return NO_VALUES;
}

/** Unwinds the JavaScript stack, collects, and runs the finalizers that are due. */
export function collectAndFinalize(activation: Activation, site: Site): Suspend {
  const { machine } = site;
  suspend(machine, "unwind");
  return pauseThen(machine, () => {
    machine.collector.collect(activation, site);
    return machine.run.isFinalizing || !machine.realm.hasFinalizers
      ? NO_VALUES
      : runFinalizers(activation, site, machine.dialect.raisesFinalizerErrors);
  });
}
