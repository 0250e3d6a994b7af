import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Failure, FromWorker, ToWorker } from "./messages.js";
import { CHUNK_NAME, type Script } from "./script.js";

export interface RunListener {
  onProgress(progress: FromWorker & { type: "progress" }): void;
  onPause(threadId: number): void;
  onEnd(failure: Failure | undefined): void;
}

const LOST =
  "The worker that runs scripts has failed. The playground needs a web server, and a recent browser.";

/** The worker for the next run, which has by then loaded its code. */
let spare: Worker | undefined;

function takeWorker(): Worker {
  const worker = spare ?? new Worker("worker.js");
  spare = new Worker("worker.js");
  spare.onerror = () => (spare = undefined);
  return worker;
}

/** A script in a worker of its own. To stop it is to end the worker, which nothing can prevent. */
export class Run {
  private readonly worker = takeWorker();
  /** By the number of the request. */
  private readonly awaited = new Map<number, (body: never) => void>();
  private requests = 0;
  isAttached = false;

  constructor(
    readonly script: Script,
    private readonly listener: RunListener,
  ) {
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.receive(data);
    this.worker.onerror = () => listener.onEnd({ report: LOST, problem: undefined });
    this.send({ type: "load", script });
  }

  start(breakpoints: number[], stopOnEntry: boolean): void {
    if (stopOnEntry) this.attach({ stopOnEntry });
    this.setBreakpoints(breakpoints);
    this.send({ type: "start" });
  }

  stop(): void {
    this.worker.onmessage = this.worker.onerror = null;
    this.worker.terminate();
  }

  /** Until there is one, the script runs without the debugger, and so at full speed. */
  setBreakpoints(lines: number[]): void {
    if (!this.isAttached && lines.length === 0) return;
    if (!this.isAttached) this.attach({});
    void this.request("setBreakpoints", {
      source: { path: CHUNK_NAME },
      breakpoints: lines.map((line) => ({ line })),
    });
  }

  /** Sends a request of the Debug Adapter Protocol. Gives undefined if it is refused, as when the script has gone on. */
  request<Response extends DebugProtocol.Response>(
    command: string,
    args: object,
  ): Promise<Response["body"] | undefined> {
    const seq = ++this.requests;
    this.send({ type: "debug", message: { seq, type: "request", command, arguments: args } });
    return new Promise((resolve) => this.awaited.set(seq, resolve));
  }

  private attach(args: object): void {
    this.isAttached = true;
    void this.request("attach", args);
  }

  private send(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private receive(data: FromWorker): void {
    if (data.type === "progress") return this.listener.onProgress(data);
    if (data.type === "end") return this.listener.onEnd(data.failure);
    if (data.type !== "debug") return;
    const { message } = data;
    if ("request_seq" in message) {
      this.awaited.get(message.request_seq)?.(
        (message.success ? message.body : undefined) as never,
      );
      this.awaited.delete(message.request_seq);
    } else if (message.event === "stopped") {
      this.listener.onPause(message.body.threadId);
    }
  }
}
