/** The client's breakpoints, and the lines that they take effect on in each chunk. */
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Chunk } from "../../interpreter/model/closure.js";
import { UserExpression } from "./expression.js";
import { text, type Arguments } from "./refusal.js";
import type { ClientSource, Sources } from "./sources.js";
import { StopPoints } from "./stop-points.js";

const HIT_TESTS: Record<string, (hits: number, count: number) => boolean> = {
  "==": (hits, count) => hits === count,
  ">=": (hits, count) => hits >= count,
  ">": (hits, count) => hits > count,
  "<=": (hits, count) => hits <= count,
  "<": (hits, count) => hits < count,
  "%": (hits, count) => hits % count === 0,
};

/** Undefined if the text is not a hit count. */
function hitTestOf(condition: string): ((hits: number) => boolean) | undefined {
  if (condition.trim() === "") return () => true;
  const [, operator = "==", count] = /^\s*(?:(==|[<>]=?|%)|=)?\s*(\d+)\s*$/.exec(condition) ?? [];
  return count === undefined ? undefined : (hits) => HIT_TESTS[operator](hits, Number(count));
}

/** Text, and the expressions that stand in braces in it. */
function partsOf(message: string): (string | UserExpression)[] {
  const parts: (string | UserExpression)[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: brace, index } of message.matchAll(/[{}]/g)) {
    if (brace === "{" && depth++ === 0) {
      parts.push(message.slice(start, index));
      start = index;
    } else if (brace === "}" && depth > 0 && --depth === 0) {
      parts.push(new UserExpression(message.slice(start + 1, index)));
      start = index + 1;
    }
  }
  return [...parts, message.slice(start)];
}

export class Breakpoint {
  readonly condition: UserExpression | undefined;
  readonly logMessage: (string | UserExpression)[] | undefined;
  /** Where it takes effect, once its source is known. */
  boundLine: number | undefined = undefined;
  private problem: string | undefined = "its source has not been loaded yet";
  private readonly hitTest: ((hits: number) => boolean) | undefined;
  private hits = 0;

  constructor(
    readonly id: number,
    private readonly source: ClientSource,
    private readonly line: number,
    args: Arguments,
  ) {
    const [condition, logMessage] = [text(args, "condition", ""), text(args, "logMessage", "")];
    this.condition = condition.trim() === "" ? undefined : new UserExpression(condition);
    this.logMessage = logMessage === "" ? undefined : partsOf(logMessage);
    this.hitTest = hitTestOf(text(args, "hitCondition", ""));
    if (this.hitTest === undefined) this.problem = "a hit count looks like 3, >= 3 or % 3";
  }

  /** True if that has changed what the client shows. */
  bind(points: StopPoints): boolean {
    if (this.hitTest === undefined) return false;
    const { boundLine, problem } = this;
    this.boundLine = points.lineFrom(this.line);
    this.problem =
      this.boundLine === undefined ? "there is no statement on or after this line" : undefined;
    return this.boundLine !== boundLine || this.problem !== problem;
  }

  /** Counts a hit for which the condition held, and says whether to act on it. */
  countHit(): boolean {
    return this.hitTest!(++this.hits);
  }

  /** Its line counts from 1. */
  describe(): DebugProtocol.Breakpoint & { line: number } {
    const { id, problem: message, boundLine, line } = this;
    return {
      id,
      verified: message === undefined,
      message,
      source: this.source.source,
      line: boundLine ?? line,
    };
  }
}

/** A chunk, as the debugger's probes know it. */
export class DebuggedChunk {
  readonly points: StopPoints;
  /** By line. */
  breakpoints = new Map<number, Breakpoint[]>();
  /** The `version` of the breakpoints that it has. */
  version = -1;

  constructor(readonly chunk: Chunk) {
    this.points = new StopPoints(chunk.syntax);
  }
}

export class Breakpoints {
  /** Grows with each change. A script catches up at its next statement. */
  version = 0;
  private lastId = 0;
  /** By the key of the source. */
  private readonly bySource = new Map<string, [ClientSource, Breakpoint[]]>();

  constructor(
    readonly sources: Sources,
    private readonly onChange: (breakpoint: Breakpoint) => void,
  ) {}

  /**
   * Replaces those of one source.
   *
   * @param wanted each with its line, from 1
   * @param points those of the source, if it is known
   */
  set(
    source: ClientSource,
    wanted: [number, Arguments][],
    points: StopPoints | undefined,
  ): Breakpoint[] {
    const breakpoints = wanted.map(
      ([line, args]) => new Breakpoint(++this.lastId, source, line, args),
    );
    if (points) for (const breakpoint of breakpoints) breakpoint.bind(points);
    this.bySource.set(source.key, [source, breakpoints]);
    this.version++;
    return breakpoints;
  }

  update(script: DebuggedChunk): void {
    script.version = this.version;
    script.breakpoints = new Map();
    for (const [source, breakpoints] of this.bySource.values()) {
      if (!this.sources.isSourceOf(source, script.chunk)) continue;
      for (const breakpoint of breakpoints) {
        if (breakpoint.bind(script.points)) this.onChange(breakpoint);
        const line = breakpoint.boundLine;
        if (line !== undefined)
          script.breakpoints.set(line, [...(script.breakpoints.get(line) ?? []), breakpoint]);
      }
    }
  }
}
