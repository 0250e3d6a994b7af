/** Output, clocks and timers that need no more than a browser has. */
import type { Host } from "../interpreter/model/host.js";
import { Fault } from "../runtime/fault.js";
import { pay, Price } from "../runtime/prices.js";
import { fromText, toBytes } from "../runtime/strings.js";
import { isError } from "./kinds.js";

/** Receives output as text. */
export type TextSink = (text: string) => void;

/** Decodes across calls, since a character may be written in pieces. */
function decoding(writer: TextSink): (bytes: string) => void {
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

/** What a writer throws is a Lua error, as it is from a host function. */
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

/** The console takes whole lines only. */
function toConsole(method: "log" | "error"): TextSink {
  let pending = "";
  return (text) => {
    const end = text.lastIndexOf("\n");
    if (end >= 0) console[method]("%s", pending + text.slice(0, end));
    pending = end >= 0 ? text.slice(end + 1) : pending + text;
  };
}

const now = () => performance.now();

/** Node and its kin can tell, and browsers cannot. */
function processorTime(): number {
  const usage = globalThis.process?.cpuUsage?.();
  return usage ? (usage.user + usage.system) / 1000 : now();
}

/** A browser has none. */
type Immediate = typeof setImmediate | undefined;

/** A test runner may replace it with a fake, which calls back only when it is told to. */
const originalImmediate: Immediate = globalThis.setImmediate;
let hasOriginalWorked = false;

/** Messages work under fake timers too, and in a browser. It takes two for every other kind of callback to get its turn. */
function afterMessages(callback: () => void): () => void {
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener("message", () => port1.postMessage(undefined));
  port2.addEventListener("message", callback);
  for (const port of [port1, port2]) port.start();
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

export function createHost(stdout = toConsole("log"), stderr = toConsole("error")): Host {
  return {
    write: guarded(decoding(stdout)),
    writeError: guarded(decoding(stderr)),
    now,
    processorTime,
    schedule,
  };
}

/** What Lua is told of something that the host threw. */
export function textOfThrown(thrown: unknown): string {
  if (isError(thrown) || thrown instanceof Fault) return String(thrown.message);
  return Object(thrown) === thrown ? "host function failed" : String(thrown);
}
