/** Follows a call through its function's listing, to find where C Lua would report a line. */
import type { Prober, ProbeSource } from "../builder/probes.js";
import { SUSPEND, type Suspend } from "../control/suspension.js";
import type { Prototype } from "../model/closure.js";
import type { Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import type { Instruction } from "./bytecode/listing.js";
import { listingOf } from "./bytecode/statements.js";

/** The last instruction that a call has run. */
interface Position {
  site: Site;
  index: number;
  hasJumped: boolean;
}

const positions = new WeakMap<Frame, Position>();

export function lastSiteOf(frame: Frame): Site | undefined {
  return positions.get(frame)?.site;
}

/** For a call that was not watched until now. */
export function startFollowing(frame: Frame, site: Site): void {
  positions.set(frame, { site, index: -1, hasJumped: false });
}

function follow(frame: Frame, { kind, index }: Instruction, site: Site): Suspend | undefined {
  const { hook } = site.machine.thread;
  if (!hook?.isIdle) return undefined;
  const last = positions.get(frame);
  if (kind === "landing" || kind === "no landing") {
    if (last) last.hasJumped = kind === "landing";
    return undefined;
  }
  if (kind === "jump" && last?.hasJumped) return undefined;
  positions.set(frame, { site, index, hasJumped: kind === "jump" });
  const isNew = last === undefined || site.line !== last.site.line || index <= last.index;
  if (!isNew || kind === "silent" || !hook.mask.includes("l")) return undefined;
  return hook.report(frame, site, "line", site.line < 0 ? undefined : site.line);
}

function proberFor(prototype: Prototype): Prober {
  const listing = listingOf(prototype);
  return (moment, syntax, siteAt) => {
    const instructions = listing.at(moment, syntax);
    if (instructions.length === 0) return undefined;
    const sites = instructions.map(({ offset }) => siteAt(offset));
    return (frame) =>
      instructions.some((each, index) => follow(frame, each, sites[index]) === SUSPEND)
        ? SUSPEND
        : undefined;
  };
}

export const LINE_PROBES: ProbeSource = { proberFor };
