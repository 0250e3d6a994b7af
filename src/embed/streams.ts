/** The options `stdin`, `stdout` and `stderr`, as streams. */
import type { Pausable } from "../interpreter/calling/callbacks.js";
import type { NativeCall } from "../interpreter/calling/native-call.js";
import { SUSPEND } from "../interpreter/control/suspension.js";
import { Stream, StreamError, type Surroundings } from "../interpreter/model/streams.js";
import { Fault } from "../runtime/fault.js";
import { pay, Price } from "../runtime/prices.js";
import { fromBytes, fromText } from "../runtime/strings.js";
import { Table } from "../runtime/table.js";
import type { StandardName } from "../stdlib/io/files.js";
import { openIo } from "../stdlib/io/io.js";
import type { Boundary } from "./boundary.js";
import { LuaError } from "./errors.js";
import { callHost } from "./host-calls.js";
import { writerFor, type TextSink } from "./host.js";
import { isBytes } from "./kinds.js";

type Text = string | Uint8Array;

/** The text that a script reads, or a function that gives each next piece, and undefined at the end. */
export type TextSource =
  Text | (() => Text | null | undefined | PromiseLike<Text | null | undefined>);

/** For `new Lua`, a scope or a call. */
export interface StreamOptions {
  /** Receives what scripts print. */
  stdout?: TextSink | undefined;
  /** Receives their warnings, and what they write to `io.stderr`. */
  stderr?: TextSink | undefined;
  /** What `io.read` reads. */
  stdin?: TextSource | undefined;
}

class Output extends Stream {
  constructor(
    override readonly write: (bytes: string) => void,
    override readonly flush: () => void = () => {},
  ) {
    super();
  }
}

class Input extends Stream {
  constructor(
    private readonly boundary: Boundary,
    private source: TextSource | undefined,
  ) {
    super();
    if (source !== undefined && typeof source !== "function" && !isText(source))
      throw new LuaError("'stdin' must be a string, or a function that gives the next text");
  }

  override *refill(call: NativeCall): Pausable<boolean> {
    const { source } = this;
    let isAtEnd = false;
    const accept = (_: Boundary, text: unknown) => {
      if (text === undefined || text === null) return void (isAtEnd = true);
      if (!isText(text)) throw new Fault("'stdin' must give a string, or undefined at the end");
      pay(Price.glance * text.length);
      this.addInput(typeof text === "string" ? fromText(text) : fromBytes(text));
      return undefined;
    };
    if (typeof source !== "function") this.source = undefined;
    const ask = () => (typeof source === "function" ? source() : source);
    for (const before = this.unreadLength; !isAtEnd && this.unreadLength <= before;) {
      if (callHost(this.boundary, call, ask, accept) === SUSPEND) yield;
      if (typeof source !== "function") break;
      if (call.pace(Price.step) === SUSPEND) yield;
    }
    return !isAtEnd && this.unreadLength > 0;
  }
}

const isText = (value: unknown): value is Text => typeof value === "string" || isBytes(value);

/** The instance's own three. */
export function hostStreams(
  boundary: Boundary,
  { stdin }: StreamOptions,
): Record<StandardName, Stream> {
  const { host } = boundary.machine;
  const flush = () => host.flush?.();
  return {
    stdin: new Input(boundary, stdin),
    stdout: new Output((bytes) => host.write(bytes), flush),
    stderr: new Output((bytes) => host.writeError(bytes), flush),
  };
}

/** Those that a scope or a call replaces. Undefined if there are none. */
export function ownStreams(boundary: Boundary, options: StreamOptions): Surroundings | undefined {
  if (!options.stdout && !options.stderr && options.stdin === undefined) return undefined;
  const streams: Surroundings = {};
  if (options.stdin !== undefined) streams.stdin = new Input(boundary, options.stdin);
  for (const name of ["stdout", "stderr"] as const) {
    const sink = options[name];
    if (sink && typeof sink !== "function")
      throw new LuaError(
        `'${name}' must be a function that takes text, such as (text) => lines.push(text)`,
      );
    if (sink) streams[name] = new Output(writerFor(sink));
  }
  return streams;
}

/** For `io: true`. */
export function openSandboxedIo(boundary: Boundary, options: StreamOptions): void {
  // Libraries such as Penlight's `pretty` require it at their top, and seldom use it.
  const { loaded } = boundary.machine.ownRealm;
  loaded.setName("debug", loaded.get("debug") ?? new Table());
  openIo(boundary.machine, {
    ...hostStreams(boundary, options),
    open() {
      throw new StreamError("No such file or directory", 2);
    },
  });
}
