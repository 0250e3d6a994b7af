/** A script's stack as tools show it. Nothing here costs steps. */
import type { Thread } from "../interpreter/control/thread.js";
import { callerOf, isFrame, siteOf, type Activation } from "../interpreter/model/frame.js";
import type { Site } from "../interpreter/model/site.js";
import type { Level } from "../interpreter/model/stack.js";

/** From a place in `thread` outwards, and by default on through the threads that have resumed it. */
export function* stackFrom(
  thread: Thread,
  top: Activation | undefined = thread.top,
  topSite: Site | undefined = thread.topSite,
  hasResumers = true,
): Generator<Level> {
  for (let each: Thread | undefined = thread; each; each = hasResumers ? each.resumer : undefined) {
    let [activation, site] = each === thread ? [top, topSite] : [each.top, each.topSite];
    for (; activation && site; [activation, site] = [callerOf(activation), siteOf(activation)]) {
      const standsForHost = each.isMain && !isFrame(activation) && activation.caller === undefined;
      if (!standsForHost) yield { activation, site };
    }
  }
}

/** At most `count` items, after skipping `start`. */
export function pageOf<Item>(items: Iterable<Item>, start: number, count: number): Item[] {
  const page: Item[] = [];
  for (const item of items) {
    if (page.length >= count) break;
    if (start-- <= 0) page.push(item);
  }
  return page;
}
