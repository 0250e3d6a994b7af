/**
 * Adding a tool to a machine. If it has probes, every call takes the slow path, which runs a watched copy of
 * the function in the tree-walker. A thread that is suspended moves to the copies when it is next resumed.
 */
import type { ProbeSource } from "../builder/probes.js";
import type { NativeCall } from "../calling/native-call.js";
import { runActions } from "../control/actions.js";
import { SUSPEND, type Outcome, type Suspend } from "../control/suspension.js";
import type { Thread } from "../control/thread.js";
import type { Machine } from "../machine.js";
import type { Chunk, Code } from "../model/closure.js";
import type { Failure } from "../model/failure.js";
import { closureOf, type Activation, type Frame } from "../model/frame.js";
import type { Site } from "../model/site.js";
import type { Watch, WatchEvents } from "../model/watch.js";
import { Copies, moveCalls } from "./watched-code.js";

/** The JavaScript frames that the slow path of a call takes. */
const SLOW_PATH_WEIGHT = 8;

export type Watcher = Partial<WatchEvents & ProbeSource>;

class Watchers implements Watch {
  readonly copies: Copies | undefined;

  constructor(
    private readonly machine: Machine,
    readonly all: Watcher[],
  ) {
    const sources = all.filter((watcher): watcher is ProbeSource => "proberFor" in watcher);
    this.copies = sources.length > 0 ? new Copies(sources) : undefined;
  }

  run(code: Code, frame: Frame): Outcome {
    const { machine, copies } = this;
    machine.room -= SLOW_PATH_WEIGHT;
    const results = runActions((copies?.of(closureOf(frame)) ?? code).body, frame);
    machine.room += SLOW_PATH_WEIGHT;
    // A body ends in a `return`, and catches its own jumps.
    return results as Outcome;
  }

  update(thread: Thread): void {
    const { machine } = this;
    thread.watch = machine.watch;
    moveCalls(thread, thread.hook?.copiesIn(machine) ?? machine.watch?.copies);
  }

  onChunk(chunk: Chunk): void {
    for (const watcher of this.all) watcher.onChunk?.(chunk);
  }

  onSelect(): void {
    for (const watcher of this.all) watcher.onSelect?.();
  }

  onSample(activation: Activation, site: Site): void {
    for (const watcher of this.all) watcher.onSample?.(activation, site);
  }

  onNativeStart(call: NativeCall): void {
    for (const watcher of this.all) watcher.onNativeStart?.(call);
  }

  onNativeEnd(call: NativeCall): void {
    for (const watcher of this.all) watcher.onNativeEnd?.(call);
  }

  onError(failure: Failure): Suspend | undefined {
    return this.all.some((watcher) => watcher.onError?.(failure) === SUSPEND) ? SUSPEND : undefined;
  }

  onOutput(stream: "stdout" | "stderr", bytes: string): void {
    for (const watcher of this.all) watcher.onOutput?.(stream, bytes);
  }
}

export const watchersOf = ({ watch }: Machine) => (watch as Watchers | undefined)?.all ?? [];

/** Gives the function that removes it again. A call that is running may still reach its probes after that. */
export function addWatcher(machine: Machine, watcher: Watcher): () => void {
  const install = (all: Watcher[]) =>
    machine.setWatch(all.length > 0 ? new Watchers(machine, all) : undefined);
  install([...watchersOf(machine), watcher]);
  return () => install(watchersOf(machine).filter((other) => other !== watcher));
}
