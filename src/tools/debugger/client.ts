/** How one client counts and names things. */
import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Thread } from "../../interpreter/control/thread.js";
import type { SourceFiles } from "../../interpreter/model/host.js";
import type { Site } from "../../interpreter/model/site.js";
import { toText } from "../../runtime/strings.js";
import { flag, text, type Arguments } from "./refusal.js";
import { Sources } from "./sources.js";

/** The id of the main thread of whichever call is stopped. */
export const MAIN_THREAD = 1;

export class Client {
  readonly sources: Sources;
  firstLine = 1;
  private firstColumn = 1;
  private lastId = 0;
  private readonly threadIds = new WeakMap<Thread, number>();
  private lastThreadId = MAIN_THREAD;

  constructor(files: SourceFiles | undefined) {
    this.sources = new Sources(files);
  }

  initialize(args: Arguments): void {
    this.firstLine = Number(flag(args, "linesStartAt1", true));
    this.firstColumn = Number(flag(args, "columnsStartAt1", true));
    this.sources.usesUris = text(args, "pathFormat", "path") === "uri";
  }

  /** For a frame or for variables. None is used twice, so one from an earlier stop is refused. */
  newId(): number {
    return ++this.lastId;
  }

  threadId(thread: Thread): number {
    if (!this.threadIds.has(thread)) this.threadIds.set(thread, ++this.lastThreadId);
    return this.threadIds.get(thread)!;
  }

  placeOf({
    prototype,
    offset,
    line,
  }: Site): Pick<DebugProtocol.StackFrame, "source" | "line" | "column"> {
    if (prototype === undefined || prototype.chunk.isStripped) return { line: 0, column: 0 };
    const { chunk } = prototype;
    return {
      source: this.sources.describe(chunk),
      line: line - 1 + this.firstLine,
      column: toText(chunk.lines.textBefore(offset)).length + this.firstColumn,
    };
  }
}
