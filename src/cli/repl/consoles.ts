/** Where the REPL gets its lines: a terminal with editing, or whatever else standard input is. */
import readline from "node:readline";
import { stdin } from "../../node/io/standard-streams.js";
import { isTerminal } from "../../node/io/terminal.js";
import { fromText } from "../../runtime/strings.js";
import { write } from "../output.js";
import { History } from "./history.js";

export interface Console {
  /** In bytes. Undefined at the end of the input. */
  readLine(prompt: string): Promise<string | undefined>;
  /** Runs `action` with standard input out of raw mode, for `io.read` and child processes. */
  lend(action: () => Promise<void>): Promise<void>;
}

export interface Editing {
  complete(line: string): [string[], string];
  /** For Ctrl-C at the prompt. Gives the prompt to go on with. */
  discard(): string;
}

class Terminal implements Console {
  private readonly editor: readline.Interface;
  private readonly lines: AsyncIterator<string, undefined>;
  private isOpen = true;

  constructor(editing: Editing) {
    const history = new History();
    const editor = (this.editor = readline.createInterface({
      input: process.stdin,
      output: process.stdout,
      history: history.read(),
      historySize: 1000,
      completer: (line: string) => editing.complete(line),
    }));
    this.lines = editor[Symbol.asyncIterator]();
    editor.on("history", (lines) => history.save(lines));
    editor.on("close", () => (this.isOpen = false));
    editor.on("SIGINT", () => {
      editor.write(null, { ctrl: true, name: "e" });
      editor.write(null, { ctrl: true, name: "u" });
      write(1, "\n(Ctrl-D to leave)\n");
      this.show(editing.discard());
    });
  }

  async readLine(prompt: string): Promise<string | undefined> {
    this.show(prompt);
    const { value } = await this.lines.next();
    return value && fromText(value);
  }

  async lend(action: () => Promise<void>): Promise<void> {
    const { isRaw } = process.stdin;
    process.stdin.pause();
    // Node stops reading a tick later. Before that, leaving raw mode on Windows would swallow a line.
    await new Promise((resolve) => process.nextTick(resolve));
    if (isRaw) process.stdin.setRawMode(false);
    try {
      await action();
    } finally {
      if (isRaw) process.stdin.setRawMode(true);
      if (this.isOpen) process.stdin.resume();
    }
  }

  private show(prompt: string): void {
    this.editor.setPrompt(prompt);
    if (this.isOpen) this.editor.prompt();
  }
}

/** It shares its buffer with `io.stdin`, so `io.read` gets the next line. */
const PIPED: Console = {
  async readLine(prompt) {
    write(1, prompt);
    let line = "";
    while (!line.endsWith("\n") && (stdin.unreadLength > 0 || stdin.fetch())) {
      const end = stdin.input.indexOf("\n", stdin.consumed);
      line += stdin.take(end < 0 ? Infinity : end + 1 - stdin.consumed);
    }
    return line === "" ? undefined : line.replace(/\r?\n$/, "");
  },
  lend: (action) => action(),
};

export function openConsole(editing: Editing): Console {
  return isTerminal(0) ? new Terminal(editing) : PIPED;
}
