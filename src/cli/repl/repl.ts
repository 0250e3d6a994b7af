import { LuaExit } from "../../node/index.js";
import type { Session } from "../../node/session/index.js";
import { toText } from "../../runtime/strings.js";
import { colorsFor, write } from "../output.js";
import { report } from "../report.js";
import { openConsole, type Editing } from "./consoles.js";

const PALETTE: Record<string, "green" | "yellow" | "dim" | undefined> = {
  string: "green",
  number: "yellow",
  boolean: "yellow",
  nil: "dim",
};

class Repl implements Editing {
  private readonly colors = colorsFor(1);
  /** The lines so far of an unfinished input. */
  private pending = "";

  constructor(private readonly session: Session) {}

  async run(): Promise<void> {
    const input = openConsole(this);
    for (;;) {
      const line = await input.readLine(this.prompt);
      if (line === undefined) return this.leave();
      // As in Lua, `=` before an expression asks for its value.
      const source = this.pending === "" ? line.replace(/^=/, "return ") : this.pending + line;
      const controller = new AbortController();
      const abort = () => controller.abort();
      process.on("SIGINT", abort);
      await input.lend(() => this.evaluate(source, controller.signal));
      process.off("SIGINT", abort);
    }
  }

  /** Input that is still unfinished is a syntax error. */
  private async leave(): Promise<void> {
    write(1, "\n");
    if (this.pending === "") return;
    await this.session.run(this.pending.slice(0, -1), "=stdin").catch((error) => report(error, ""));
  }

  private get prompt(): string {
    const [variable, usual] = this.pending === "" ? ["_PROMPT", "> "] : ["_PROMPT2", ">> "];
    return toText(this.session.globalString(variable) ?? usual);
  }

  discard(): string {
    this.pending = "";
    return this.prompt;
  }

  private async evaluate(input: string, signal: AbortSignal): Promise<void> {
    this.pending = "";
    try {
      const paint = (type: string, text: string) => this.colors[PALETTE[type] ?? "cyan"](text);
      if (!(await this.session.evaluate(input, signal, paint))) this.pending = `${input}\n`;
    } catch (error) {
      if (error instanceof LuaExit) throw error;
      report(error, "");
    }
  }

  complete(line: string): [string[], string] {
    const keys = /[\w.:]*$/.exec(line)![0].split("..").at(-1)!.split(/[.:]/);
    const partial = keys.pop()!;
    const names = this.session
      .namesAt(keys)
      .filter((name) => name.startsWith(partial) && /^\w+$/.test(name));
    return [names.sort(), partial];
  }
}

export function repl(session: Session): Promise<void> {
  return new Repl(session).run();
}
