import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { LuaSyntaxError } from "../embed/errors.js";
import type { Closure } from "../interpreter/closure.js";
import type { Cell } from "../interpreter/frame.js";
import { NativeFunction } from "../interpreter/native-function.js";
import { LuaExit } from "../node/system-errors.js";
import { fromText } from "../runtime/strings.js";
import { listOf, NO_VALUES } from "../runtime/values.js";
import { inspect } from "../stdlib/modules/inspect.js";
import { UNSEEN_RETURN } from "./code-frame.js";
import { membersOf } from "./members.js";
import { colorsFor, write } from "./output.js";
import { report } from "./report.js";
import type { Session } from "./session.js";

const HISTORY_SIZE = 1000;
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

/**
 * Newest first, as `readline` keeps it. A file that cannot be read or written only costs the
 * history.
 */
class History {
  private readonly file =
    process.env.MOONWALK_HISTORY ?? path.join(os.homedir(), ".moonwalk_history");

  read(): string[] {
    try {
      return fs.readFileSync(this.file, "utf8").split("\n").filter(Boolean).reverse();
    } catch {
      return [];
    }
  }

  save(lines: string[]): void {
    try {
      fs.writeFileSync(this.file, `${lines.toReversed().join("\n")}\n`, { mode: 0o600 });
    } catch {
      // The session matters more than its history.
    }
  }
}

class Repl {
  private readonly locals = new Map<string, Cell>();
  private readonly terminal: readline.Interface;
  /** The lines so far of an unfinished input. */
  private pending = "";

  private isOpen = true;

  constructor(private readonly session: Session) {
    session.machine.collector.roots.add({
      trace: (tracer) => this.locals.forEach((cell) => tracer.visit(cell.value)),
    });
    const history = new History();
    this.terminal = readline.createInterface({
      input: process.stdin,
      output: process.stdout,
      history: history.read(),
      historySize: HISTORY_SIZE,
      completer: (line: string) => this.complete(line),
    });
    this.terminal.on("history", (lines) => history.save(lines));
    this.terminal.on("SIGINT", () => this.discardInput());
    this.terminal.on("close", () => (this.isOpen = false));
  }

  async run(): Promise<void> {
    this.prompt();
    for await (const line of this.terminal) {
      await this.lendTerminal((signal) => this.evaluate(this.pending + line, signal));
      this.prompt();
    }
    write(1, "\n");
  }

  private prompt(): void {
    this.terminal.setPrompt(this.pending === "" ? "> " : ">> ");
    if (this.isOpen) this.terminal.prompt();
  }

  private discardInput(): void {
    this.pending = "";
    this.terminal.write(null, { ctrl: true, name: "e" });
    this.terminal.write(null, { ctrl: true, name: "u" });
    write(1, "\n(Ctrl-D to leave)\n");
    this.prompt();
  }

  /** Running code gets the terminal in its usual mode, for `io.read` and for other programs. */
  private async lendTerminal(action: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const controller = new AbortController();
    const abort = () => controller.abort();
    const { isRaw } = process.stdin;
    if (isRaw) process.stdin.pause().setRawMode(false);
    process.on("SIGINT", abort);
    try {
      await action(controller.signal);
    } finally {
      process.off("SIGINT", abort);
      if (isRaw) process.stdin.setRawMode(true).resume();
    }
  }

  private async evaluate(input: string, signal: AbortSignal): Promise<void> {
    this.pending = "";
    try {
      const chunk = this.compile(fromText(input));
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

  private complete(line: string): [string[], string] {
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
