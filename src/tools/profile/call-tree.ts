/** Sampled stacks, in the format of V8's `.cpuprofile`. */
import { chunkNameOf } from "../../embed/diagnosis.js";
import type { Prototype } from "../../interpreter/model/closure.js";
import { closureOf, isFrame, type Activation } from "../../interpreter/model/frame.js";
import { nameOfActivation, nameOfFunction, UNNAMED_NATIVE } from "../function-names.js";
import { fileOf, givenName } from "../instance.js";

/** A function. Lines and columns count from 0. A native function has no `url`, and -1 for both. */
export interface CallFrame {
  functionName: string;
  scriptId: string;
  url: string;
  lineNumber: number;
  columnNumber: number;
}

/** A function, as it was reached by one chain of calls. */
export interface ProfileNode {
  id: number;
  callFrame: CallFrame;
  hitCount: number;
  children: number[];
}

/** What a `.cpuprofile` file holds as JSON. Times are in microseconds. */
export interface CpuProfile {
  /** The first is the root. */
  nodes: ProfileNode[];
  startTime: number;
  endTime: number;
  /** The `id` of the node that was running at each sample. */
  samples: number[];
  /** The time from the sample before to each sample. */
  timeDeltas: number[];
}

export const SAMPLE_MS = 1;
/** A script decides how many stacks there are. Past this many nodes, a new one counts as its caller. */
const MAX_NODES = 100_000;
const MAX_URL_LENGTH = 512;

const nativeFrame = (functionName: string): CallFrame => ({
  functionName,
  scriptId: "0",
  url: "",
  lineNumber: -1,
  columnNumber: -1,
});

/** Equal for the same function of chunks that were loaded twice. */
export const keyOf = ({ functionName, url, lineNumber, columnNumber }: CallFrame) =>
  `${functionName} ${lineNumber} ${columnNumber} ${url}`;

export class CallTree {
  private readonly nodes: ProfileNode[] = [];
  /** For each node, its children by `keyOf`. */
  private readonly children: Map<string, ProfileNode>[] = [];
  private readonly frames = new WeakMap<Prototype, [key: string, CallFrame]>();
  private readonly scriptIds = new Map<string, string>();
  private readonly samples: number[] = [];
  private readonly durations: number[] = [];
  private readonly root = this.addNode(nativeFrame("(root)"));

  private addNode(callFrame: CallFrame): ProfileNode {
    const { scriptIds } = this;
    const { url } = callFrame;
    if (!scriptIds.has(url)) scriptIds.set(url, `${scriptIds.size}`);
    const scriptId = scriptIds.get(url)!;
    const node = {
      id: this.nodes.length + 1,
      callFrame: { ...callFrame, scriptId },
      hitCount: 0,
      children: [],
    };
    this.nodes.push(node);
    this.children.push(new Map());
    return node;
  }

  private childOf(parent: ProfileNode, key: string, frame: CallFrame): ProfileNode {
    const siblings = this.children[parent.id - 1];
    let child = siblings.get(key);
    if (child !== undefined || this.nodes.length >= MAX_NODES) return child ?? parent;
    siblings.set(key, (child = this.addNode(frame)));
    parent.children.push(child.id);
    return child;
  }

  private frameOf(prototype: Prototype): [key: string, CallFrame] {
    if (!this.frames.has(prototype)) {
      const { chunk, syntax } = prototype;
      const url = (fileOf(chunk) ?? givenName(chunk) ?? chunkNameOf(chunk)).slice(
        0,
        MAX_URL_LENGTH,
      );
      const place = { url, lineNumber: syntax.span.line - 1, columnNumber: syntax.span.column - 1 };
      const frame = { ...nativeFrame(nameOfFunction(prototype)), ...place };
      this.frames.set(prototype, [keyOf(frame), frame]);
    }
    return this.frames.get(prototype)!;
  }

  /** @param stack innermost first. A string stands for something that is no function, such as `(idle)`. */
  nodeOf(stack: (Activation | string)[]): ProfileNode {
    return stack.reduceRight((parent, call) => {
      if (typeof call !== "string" && isFrame(call))
        return this.childOf(parent, ...this.frameOf(closureOf(call).prototype));
      const name = typeof call === "string" ? call : nameOfActivation(call);
      // Such as a searcher, whose time means more as that of `require`.
      const isHelper =
        name === UNNAMED_NATIVE && parent !== this.root && parent.callFrame.url === "";
      return isHelper ? parent : this.childOf(parent, name, nativeFrame(name));
    }, this.root);
  }

  /** A long time becomes several samples, since some readers only count them. */
  add(
    node: ProfileNode,
    milliseconds: number,
    count = Math.max(1, Math.round(milliseconds / SAMPLE_MS)),
  ): void {
    node.hitCount += count;
    for (let index = 0; index < count; index++) {
      this.samples.push(node.id);
      this.durations.push(Math.round((1000 * milliseconds) / count));
    }
  }

  /** Readers take a sample to last until the next one, so a last sample marks the end. */
  finish(startMs: number): CpuProfile {
    const { nodes, samples, durations } = this;
    this.add(this.nodeOf(["(program)"]), 0);
    const startTime = Math.round(1000 * startMs);
    const endTime = durations.reduce((time, duration) => time + duration, startTime);
    return { nodes, startTime, endTime, samples, timeDeltas: [0, ...durations.slice(0, -1)] };
  }
}
