import { NO_VALUES } from "../runtime/values.js";
import { callUnyielding } from "./callbacks.js";
import { EVENTS } from "./events.js";
import type { Activation } from "./frame.js";
import { metamethod } from "./metatables.js";
import { Guard } from "./protection.js";
import type { Site } from "./site.js";
import { pauseThen, SUSPEND, type Outcome } from "./suspension.js";

/** Calls `__gc` for each doomed object. An error in one is only a warning. */
export function runFinalizers(activation: Activation, site: Site): Outcome {
  const { machine } = site;
  const { run, collector } = machine;
  const gcSite = site.withPurpose("gc");
  run.isFinalizing = true;
  for (let object = collector.doomed.pop(); object; object = collector.doomed.pop()) {
    const finalizer = metamethod(machine, object, EVENTS.gc);
    if (finalizer === undefined) continue;
    const guard = new Guard(activation, gcSite, {
      returned: () => undefined,
      failed({ value }) {
        machine.warn(
          `error in __gc (${typeof value === "string" ? value : "error object is not a string"})`,
        );
        return undefined;
      },
    });
    if (guard.watch(callUnyielding(activation, gcSite, finalizer, [object])) === SUSPEND) {
      return pauseThen(machine, () => runFinalizers(activation, site));
    }
  }
  run.isFinalizing = false;
  return NO_VALUES;
}
