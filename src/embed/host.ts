/** Output, clocks and timers that need no more than a browser has. */
import type { Host } from "../interpreter/model/host.js";
import { Fault } from "../runtime/fault.js";
import { pay, Price } from "../runtime/prices.js";
import { fromText, toBytes } from "../runtime/strings.js";
import { isError } from "./kinds.js";
import type { LuaOptions } from "./options.js";

/** Receives output as text. */
export type TextSink = (text: string) => void;

/** Decodes across calls, since a character may be written in pieces. */
export function decoding(writer: TextSink): (bytes: string) => void {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  return (bytes) => {
    if (decoder === undefined && !/[\x80-\xff]/.test(bytes)) return writer(bytes);
    writer(
      (decoder ??= new TextDecoder("utf-8", { ignoreBOM: true })).decode(toBytes(bytes), {
        stream: true,
      }),
    );
  };
}

/** Turns a writer's exception into a Lua error, as for a host function. */
function guarded(write: (bytes: string) => void): (bytes: string) => void {
  return (bytes) => {
    pay(Price.step + Price.copy * bytes.length);
    try {
      write(bytes);
    } catch (cause) {
      throw Object.assign(new Fault(fromText(textOfThrown(cause))), { cause });
    }
  };
}

export const writerFor = (sink: TextSink) => guarded(decoding(sink));

/** The console takes whole lines only. With no text, this writes the unfinished one. */
function toConsole(method: "log" | "error"): (text?: string) => void {
  let pending = "";
  return (text = pending && "\n") => {
    const end = text.lastIndexOf("\n");
    if (end >= 0) console[method]("%s", pending + text.slice(0, end));
    pending = end >= 0 ? text.slice(end + 1) : pending + text;
    // A line that never ends must not pile up out of the memory limit's sight.
    if (pending.length < MAX_PENDING_LENGTH) return;
    console[method]("%s", pending);
    pending = "";
  };
}

const MAX_PENDING_LENGTH = 2 ** 16;

const now = () => performance.now();

/** CPU time in milliseconds. Browsers cannot measure it, so they get elapsed time. */
function processorTime(): number {
  const usage = globalThis.process?.cpuUsage?.();
  return usage ? (usage.user + usage.system) / 1000 : now();
}

/** Undefined in a browser. */
type Immediate = typeof setImmediate | undefined;

/** Saved because a test runner may install a fake, which fires only on demand. */
const originalImmediate: Immediate = globalThis.setImmediate;
let hasOriginalWorked = false;

/** Messages work in browsers and under fake timers. A round trip lets all other callbacks run first. */
function afterMessages(callback: () => void): () => void {
  const { port1, port2 } = new MessageChannel();
  const listen = (port: typeof port1, listener: () => void) => {
    // To make an event object, Node would first load all of `fetch`.
    if ("on" in port) port.on("message", listener);
    else (port as EventTarget).addEventListener("message", listener);
    port.start();
  };
  listen(port1, () => port1.postMessage(undefined));
  listen(port2, callback);

  port2.postMessage(undefined);
  return () => port1.close();
}

function afterTurn(callback: () => void): () => void {
  let isWanted = true;
  const immediate: Immediate = globalThis.setImmediate;
  const isOriginal = immediate === originalImmediate;
  const stopMessages = isOriginal && hasOriginalWorked ? undefined : afterMessages(arrive);
  immediate?.(() => {
    hasOriginalWorked ||= isOriginal && isWanted;
    arrive();
  });
  function cancel() {
    isWanted = false;
    stopMessages?.();
  }
  function arrive() {
    if (!isWanted) return;
    cancel();
    callback();
  }
  return cancel;
}

function schedule(callback: () => void, delayMs: number): () => void {
  if (delayMs === 0 && typeof MessageChannel === "function") return afterTurn(callback);
  const timer = setTimeout(callback, delayMs);
  return () => clearTimeout(timer);
}

export function createHost({ stdout, stderr, io }: LuaOptions): Host {
  const [log, error] = [toConsole("log"), toConsole("error")];
  return {
    write: writerFor(stdout ?? log),
    writeError: writerFor(stderr ?? error),
    // Only `io` can leave a line unfinished.
    flush: io ? () => [log, error].forEach((write) => write()) : undefined,
    now,
    processorTime,
    schedule,
  };
}

/** The error message that Lua gets for a host exception. */
export function textOfThrown(thrown: unknown): string {
  if (isError(thrown) || thrown instanceof Fault) return String(thrown.message);
  return Object(thrown) === thrown ? "host function failed" : String(thrown);
}
