import { LuaSyntaxError } from "../../embed/errors.js";
import type { Closure } from "../../interpreter/closure.js";
import type { Cell } from "../../interpreter/frame.js";
import { NativeFunction } from "../../interpreter/native-function.js";
import { LuaExit } from "../../node/system-errors.js";
import { listOf, NO_VALUES } from "../../runtime/values.js";
import { inspect } from "../../stdlib/modules/inspect.js";
import { UNSEEN_RETURN } from "../code-frame.js";
import { membersOf } from "../members.js";
import { colorsFor, write } from "../output.js";
import { report } from "../report.js";
import type { Session } from "../session.js";
import { openConsole, type Editing } from "./consoles.js";

const PALETTE: Record<string, "green" | "yellow" | "dim" | undefined> = {
  string: "green",
  number: "yellow",
  boolean: "yellow",
  nil: "dim",
};

const SHOW = new NativeFunction((call) => {
  const colors = colorsFor(1);
  const paint = (type: string, text: string) => colors[PALETTE[type] ?? "cyan"](text);
  call.machine.host.write(`${call.args.map((value) => inspect(call, value, paint)).join("\t")}\n`);
  return NO_VALUES;
});

class Repl implements Editing {
  private readonly locals = new Map<string, Cell>();
  /** The lines so far of an unfinished input. */
  private pending = "";

  constructor(private readonly session: Session) {
    session.machine.collector.roots.add({
      trace: (tracer) => this.locals.forEach((cell) => tracer.visit(cell.value)),
    });
  }

  async run(): Promise<void> {
    const input = openConsole(this);
    for (;;) {
      const line = await input.readLine(this.prompt);
      if (line === undefined) return write(1, "\n");
      const controller = new AbortController();
      const abort = () => controller.abort();
      process.on("SIGINT", abort);
      await input.lend(() => this.evaluate(this.pending + line, controller.signal));
      process.off("SIGINT", abort);
    }
  }

  private get prompt(): string {
    return this.pending === "" ? "> " : ">> ";
  }

  discard(): string {
    this.pending = "";
    return this.prompt;
  }

  private async evaluate(input: string, signal: AbortSignal): Promise<void> {
    this.pending = "";
    try {
      const chunk = this.compile(input);
      if (chunk === undefined) this.pending = `${input}\n`;
      const results = chunk ? listOf(await this.session.call(chunk, [], signal)) : [];
      if (results.length > 0) await this.session.call(SHOW, results, signal);
    } catch (error) {
      if (error instanceof LuaExit) throw error;
      report(error, "");
    }
  }

  /** As an expression if it is one, and else as statements. Undefined if the input is unfinished. */
  private compile(source: string): Closure | undefined {
    const errors: unknown[] = [];
    for (const attempt of [UNSEEN_RETURN + source, source]) {
      try {
        return this.session.load(attempt, "=stdin", this.locals);
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.some((error) => error instanceof LuaSyntaxError && error.message.endsWith("<eof>")))
      return undefined;
    throw errors[1];
  }

  complete(line: string): [string[], string] {
    const { machine, realm } = this.session;
    const steps = /[\w.:]*$/.exec(line)![0].split("..").at(-1)!.split(/[.:]/);
    const partial = steps.pop()!;
    let members = membersOf(machine, realm.globals);
    for (const [name, cell] of this.locals) members.set(name, cell.value);
    for (const step of steps) members = membersOf(machine, members.get(step));
    const names = [...members.keys()].filter(
      (name) => name.startsWith(partial) && /^\w+$/.test(name),
    );
    return [names.sort(), partial];
  }
}

export function repl(session: Session): Promise<void> {
  return new Repl(session).run();
}
