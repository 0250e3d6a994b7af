import { keyOf, type CallFrame, type CpuProfile, type ProfileNode } from "./call-tree.js";

export interface FunctionTime {
  frame: CallFrame;
  /** In its own code, and with what it has called. */
  selfMs: number;
  totalMs: number;
}

/** The functions that have time of their own, the dearest first. Waiting is left out. */
export function dearestFunctions({ nodes, samples, timeDeltas }: CpuProfile): FunctionTime[] {
  const ownMs = new Map<number, number>();
  samples.forEach((id, index) =>
    ownMs.set(id, (ownMs.get(id) ?? 0) + (timeDeltas[index + 1] ?? 0) / 1000),
  );
  const times = new Map<string, FunctionTime>();
  const onStack = new Set<string>();
  const visit = ({ id, callFrame: frame, children }: ProfileNode): number => {
    const key = keyOf(frame);
    // A recursive call's time is already a part of the outermost.
    const isOutermost = !onStack.has(key);
    const time = times.get(key) ?? { frame, selfMs: 0, totalMs: 0 };
    times.set(key, time);
    onStack.add(key);
    const selfMs = ownMs.get(id) ?? 0;
    const totalMs = children.reduce((total, child) => total + visit(nodes[child - 1]), selfMs);
    time.selfMs += selfMs;
    if (isOutermost) {
      time.totalMs += totalMs;
      onStack.delete(key);
    }
    return totalMs;
  };
  visit(nodes[0]);
  return [...times.values()]
    .filter(({ frame, selfMs }) => selfMs > 0 && frame.functionName !== "(idle)")
    .sort((a, b) => b.selfMs - a.selfMs);
}
