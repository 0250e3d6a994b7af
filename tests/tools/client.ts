/** A client of the Debug Adapter Protocol for an instance in this process. */
import { debugAdapter } from "moonwalk-lua/tools";
import { onTestFinished } from "vitest";

export class Client {
  events = [];
  #seq = 0;
  #responses = new Map();
  #onEvent = () => {};
  #taken = new Set();

  constructor(lua) {
    this.adapter = debugAdapter(lua);
    this.adapter.onDidSendMessage((sent) => {
      const message = JSON.parse(JSON.stringify(sent));
      if (message.type === "response") return this.#responses.get(message.request_seq)?.(message);
      this.events.push(message);
      this.#onEvent();
    });
    onTestFinished(() => this.adapter.dispose());
  }

  static async attached(lua, initialize = {}) {
    const client = new Client(lua);
    await client.ask("initialize", { adapterID: "moonwalk", ...initialize });
    await client.ask("attach");
    await client.ask("configurationDone");
    return client;
  }

  /** Gives the whole response. */
  send(command, args) {
    return new Promise((resolve) => {
      this.#responses.set(++this.#seq, resolve);
      this.adapter.handleMessage({ seq: this.#seq, type: "request", command, arguments: args });
    });
  }

  /** Gives the body, or throws the message. */
  async ask(command, args) {
    const { success, message, body } = await this.send(command, args);
    if (!success) throw new Error(message);
    return body;
  }

  /** The body of the next event of this kind that no call has had yet. */
  async next(name) {
    for (;;) {
      const found = this.events.find((each) => each.event === name && !this.#taken.has(each));
      if (found) return this.#taken.add(found) && found.body;
      await new Promise((resolve) => (this.#onEvent = resolve));
    }
  }

  output(category) {
    const events = this.events.filter(
      ({ event, body }) => event === "output" && body.category === category,
    );
    return events.map(({ body }) => body.output).join("");
  }

  /** Each is a line, or a whole breakpoint. */
  async breakAt(name, ...wanted) {
    const breakpoints = wanted.map((each) => (typeof each === "number" ? { line: each } : each));
    return (await this.ask("setBreakpoints", { source: { path: `/app/${name}` }, breakpoints }))
      .breakpoints;
  }

  /** Waits for a stop. */
  async stopped() {
    const stop = await this.next("stopped");
    const { stackFrames: frames } = await this.ask("stackTrace", { threadId: stop.threadId });
    return (this.stop = { ...stop, frames, line: frames[0].line, frameId: frames[0].id });
  }

  async step(command) {
    await this.ask(command, { threadId: this.stop.threadId });
    return this.stopped();
  }

  /** The lines that it stops on as it repeats a step, until `ended` settles. */
  async linesUntil(ended, command) {
    const lines = [];
    for (let stop = await this.stopped(); stop;) {
      lines.push(stop.line);
      await this.ask(command, { threadId: stop.threadId });
      stop = await Promise.race([this.stopped(), ended.then(() => undefined)]);
    }
    return lines;
  }

  async children(variablesReference, page) {
    return (await this.ask("variables", { variablesReference, ...page })).variables;
  }

  async scope(name, frameId = this.stop.frameId) {
    const { scopes } = await this.ask("scopes", { frameId });
    return scopes.find((scope) => scope.name === name).variablesReference;
  }

  /** The texts of a scope's variables, by name. */
  async values(name, frameId) {
    const variables = await this.children(await this.scope(name, frameId));
    return Object.fromEntries(variables.map((each) => [each.name, each.value]));
  }

  async evaluate(expression, frameId = this.stop?.frameId) {
    return (await this.ask("evaluate", { expression, frameId })).result;
  }
}

export const lines = (...source) => source.join("\n");
