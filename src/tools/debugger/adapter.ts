/** The Debug Adapter Protocol's messages. Whatever arrives gets a response, and the adapter goes on. */
import { Event, Response } from "@vscode/debugadapter/lib/messages.js";
import { ProtocolServer } from "@vscode/debugadapter/lib/protocol.js";
import type { DebugProtocol } from "@vscode/debugprotocol";
import { LuaError } from "../../embed/errors.js";
import type { LuaScope } from "../../embed/scope.js";
import { Halt } from "../../interpreter/model/failure.js";
import { instanceOf } from "../instance.js";
import { isRecord, record, Refusal, type Arguments } from "./refusal.js";
import { DebugSession, type Target } from "./session.js";

/** A request, a response or an event of the Debug Adapter Protocol. */
export interface DebugMessage {
  seq: number;
  type: string;
}

/** As much of Node's streams as the adapter uses. */
interface Emitter {
  on(event: string, listener: () => void): unknown;
}
type Input = Emitter & { resume(): unknown };
type Output = Emitter & { write(text: string, encoding: "utf8"): unknown };

/** What `debugAdapter` gives. VS Code takes it as an inline adapter. */
export interface DebugAdapter {
  /** Takes a message from the client. */
  handleMessage(message: object): void;
  /** Sets the one listener for the adapter's messages. */
  onDidSendMessage(listener: (message: DebugMessage) => void): { dispose(): void };
  /** Speaks the protocol on a pair of Node's streams. The client is taken to have gone when the input ends. */
  start(input: Input, output: Output): void;
  /** Detaches, as when the client has gone. Scripts run on. */
  dispose(): void;
}

export class AdapterServer extends ProtocolServer implements DebugAdapter {
  declare onDidSendMessage: DebugAdapter["onDidSendMessage"] & ProtocolServer["onDidSendMessage"];
  private session: DebugSession | undefined = undefined;
  /** Messages that have come while a script was running. */
  private readonly backlog: unknown[] = [];

  /** @param isBusy whether Lua code is on the JavaScript stack, as when a listener answers at once */
  constructor(
    private readonly target: Target,
    private readonly isBusy = () => false,
  ) {
    super();
    this.on("close", () => this.dispose());
    this.on("error", ({ body }: DebugProtocol.Event) => {
      if (/^(in|out)Stream/.test(body)) this.dispose();
      else this.refuse({}, "a message must be JSON");
    });
  }

  override start(input: Input, output: Output): void {
    if (typeof input?.resume !== "function" || typeof output?.write !== "function")
      throw new LuaError("start takes a readable stream and a writable one");
    input.on("end", () => this.dispose());
    // It uses no more of them than these types have.
    super.start(input as NodeJS.ReadableStream, output as NodeJS.WritableStream);
  }

  override dispose(): void {
    const { session } = this;
    this.session = undefined;
    session?.end();
    this.target.end?.();
  }

  override handleMessage(message: unknown): void {
    if (this.backlog.length === 0 && !this.isBusy()) return this.dispatch(message);
    this.backlog.push(message);
    queueMicrotask(() => this.dispatch(this.backlog.shift()));
  }

  private dispatch(message: unknown): void {
    const request = isRecord(message) ? message : {};
    const { type, command } = request;
    if (type === "response" || type === "event") return;
    if (type !== "request" || typeof command !== "string")
      return this.refuse(request, "a request must have the type 'request' and a command");
    const { requests } = (this.session ??= new DebugSession(this.target, (event, body) =>
      this.sendEvent(new Event(event, body)),
    ));
    try {
      if (!Object.hasOwn(requests, command))
        throw new Refusal(`the request '${command}' is not supported`);
      const body = requests[command](record(request, "arguments", {}));
      this.sendResponse({ ...responseTo(request), body });
    } catch (thrown) {
      if (!(thrown instanceof Error) && !(thrown instanceof Halt)) throw thrown;
      return this.refuse(
        request,
        thrown instanceof Error ? thrown.message : "an expression cannot end the script",
      );
    }
    if (command === "initialize") this.sendEvent(new Event("initialized"));
    if (command === "disconnect") this.dispose();
  }

  private refuse(request: Arguments, reason: string): void {
    this.sendResponse(responseTo(request, reason || "error"));
  }
}

function responseTo({ seq, command }: Arguments, refusal?: string): DebugProtocol.Response {
  const request = {
    type: "request",
    seq: typeof seq === "number" ? seq : 0,
    command: typeof command === "string" ? command : "",
  };
  return new Response(request, refusal);
}

/** A debug adapter for an instance. It does nothing to the instance until a client sends `attach`. */
export function debugAdapter(lua: LuaScope): DebugAdapter {
  const [{ machine }] = instanceOf(lua, "debugAdapter");
  const target: Target = {
    request: "attach",
    files: machine.host.files,
    begin: (_, session) => session.watch(lua),
  };
  return new AdapterServer(target, () => machine.run !== undefined);
}
