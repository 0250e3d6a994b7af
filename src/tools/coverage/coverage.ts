import type { LuaScope } from "../../embed/scope.js";
import type { Prober } from "../../interpreter/builder/probes.js";
import { addWatcher, type Watcher } from "../../interpreter/debugging/watchers.js";
import type { Machine } from "../../interpreter/machine.js";
import type { Chunk, Prototype } from "../../interpreter/model/closure.js";
import type { Tracer } from "../../runtime/values.js";
import { fileOf, givenName, instanceOf } from "../instance.js";
import { planCounters, reportOf, type CounterPlaces, type CounterPlan } from "./counters.js";
import { Report } from "./report.js";

/** What `coverage` gives. */
export interface Coverage {
  /** The counts so far, in LCOV. */
  lcov(): string;
  /** Stops counting. The counts are kept. */
  stop(): void;
}

/** About what is kept for each source, and for each counter of it. */
const SOURCE_BYTES = 1024;
const COUNTER_BYTES = 128;

/** The counts of one text under one name, however often it is loaded. */
interface Source {
  plan: CounterPlan;
  counts: Float64Array;
}

class Counting implements Watcher {
  isOn = true;
  private readonly sourcesByName = new Map<string, Map<string, Source>>();
  private readonly probers = new WeakMap<Chunk, Prober>();
  private bytes = 0;

  /** @param nameOf gives undefined for a chunk that is not to be counted */
  constructor(private readonly nameOf: (chunk: Chunk) => string | undefined) {}

  /** So that a chunk is listed even if it never runs. */
  onChunk(chunk: Chunk): void {
    this.proberFor({ chunk });
  }

  proberFor({ chunk }: Pick<Prototype, "chunk">): Prober {
    if (!this.probers.has(chunk)) {
      const name = this.nameOf(chunk);
      this.probers.set(chunk, name === undefined ? () => undefined : this.add(name, chunk));
    }
    return this.probers.get(chunk)!;
  }

  private add(name: string, chunk: Chunk): Prober {
    const { plan, places } = planCounters(chunk);
    const { text } = chunk.lines;
    const sources = this.sourcesByName.get(name) ?? new Map<string, Source>();
    this.sourcesByName.set(name, sources);
    if (!sources.has(text)) {
      sources.set(text, { plan, counts: new Float64Array(plan.counterCount) });
      this.bytes +=
        SOURCE_BYTES +
        name.length +
        text.length +
        COUNTER_BYTES * (plan.counterCount + plan.lines.length);
    }
    return this.counting(places, sources.get(text)!.counts);
  }

  private counting(places: CounterPlaces, counts: Float64Array): Prober {
    return (moment, syntax) => {
      const counter = places[moment].get(syntax);
      return counter === undefined ? undefined : () => void (this.isOn && counts[counter]++);
    };
  }

  /** A script decides how many chunks there are, so their counts are under its memory limit. */
  trace(tracer: Tracer): void {
    tracer.count(this.bytes);
  }

  report(): Report {
    const report = new Report();
    for (const [name, sources] of this.sourcesByName)
      for (const { plan, counts } of sources.values()) report.add(name, reportOf(plan, counts));
    return report;
  }
}

function startCounting(machine: Machine, nameOf: (chunk: Chunk) => string | undefined): Coverage {
  const counting = new Counting(nameOf);
  const removeWatcher = addWatcher(machine, counting);
  machine.collector.roots.add(counting);
  return {
    lcov: () => counting.report().lcov(),
    stop() {
      counting.isOn = false;
      machine.collector.roots.delete(counting);
      removeWatcher();
    },
  };
}

/** Starts counting the lines, functions and branches that run in an instance, in each chunk that has a name. */
export function coverage(lua: LuaScope): Coverage {
  const [{ machine }] = instanceOf(lua, "coverage");
  return startCounting(machine, (chunk) => fileOf(chunk) ?? givenName(chunk));
}

/** For the command, which lists only what `genhtml` can open. */
export function coverageOfFiles(lua: LuaScope): Coverage {
  return startCounting(instanceOf(lua, "coverage")[0].machine, fileOf);
}
