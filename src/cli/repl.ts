import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import type { Bridge } from "../embed/bridge.js";
import { LuaSyntaxError } from "../embed/errors.js";
import { instantiate } from "../interpreter/compile.js";
import type { Closure } from "../interpreter/closure.js";
import type { Cell } from "../interpreter/frame.js";
import { NativeFunction } from "../interpreter/native-function.js";
import { LuaExit } from "../node/system-errors.js";
import { fromText } from "../runtime/strings.js";
import { listOf, type Value } from "../runtime/values.js";
import { inspect } from "../stdlib/modules/inspect.js";
import { membersOf } from "./hints.js";
import { colorsFor, write } from "./output.js";
import { report } from "./report.js";

const HISTORY_SIZE = 1000;
const PALETTE = { string: "green", number: "yellow", boolean: "yellow", nil: "dim" } as const;

const SHOW = new NativeFunction((call) => {
  const colors = colorsFor(1);
  const paint = (type: string, text: string) =>
    colors[PALETTE[type as keyof typeof PALETTE] ?? "cyan"](text);
  call.machine.host.write(`${call.args.map((value) => inspect(call, value, paint)).join("\t")}\n`);
  return undefined;
});

/** Undefined if the input is unfinished. */
function compileInput(
  bridge: Bridge,
  input: string,
  locals: Map<string, Cell>,
): Closure | undefined {
  let isUnfinished = false;
  for (const prefix of ["return ", ""]) {
    try {
      return instantiate(
        bridge.compile(prefix + fromText(input), "=stdin", locals),
        bridge.machine.ownRealm.globals,
      );
    } catch (error) {
      isUnfinished ||= error instanceof LuaSyntaxError && error.message.endsWith("<eof>");
      if (prefix === "" && !isUnfinished) throw error;
    }
  }
  return undefined;
}

function complete(
  { machine }: Bridge,
  locals: Map<string, Cell>,
  line: string,
): [string[], string] {
  const steps = /[\w.:]*$/.exec(line)![0].split(/[.:]/);
  const partial = steps.pop()!;
  let members: Map<string, Value> = membersOf(machine.ownRealm.globals, machine.nativeSite);
  for (const [name, cell] of locals) members.set(name, cell.value);
  for (const step of steps) members = membersOf(members.get(step), machine.nativeSite);
  return [[...members.keys()].filter((name) => name.startsWith(partial)).sort(), partial];
}

export async function repl(bridge: Bridge): Promise<void> {
  const locals = new Map<string, Cell>();
  bridge.machine.collector.roots.add({
    trace: (tracer) => locals.forEach((cell) => tracer.visit(cell.value)),
  });
  const historyFile = process.env.MOONWALK_HISTORY ?? path.join(os.homedir(), ".moonwalk_history");
  const history = await fs.promises.readFile(historyFile, "utf8").then(
    (text) => text.split("\n").filter(Boolean).reverse(),
    () => [],
  );
  const terminal = readline.createInterface({
    input: process.stdin,
    output: process.stdout,
    history,
    historySize: HISTORY_SIZE,
    completer: (line: string) => complete(bridge, locals, line),
  });
  let input = "";
  let running: AbortController | undefined;
  let isOpen = true;
  const prompt = () => {
    terminal.setPrompt(input === "" ? "> " : ">> ");
    if (isOpen) terminal.prompt();
  };
  terminal.on("close", () => (isOpen = false));
  terminal.on("history", (lines) =>
    fs.writeFile(historyFile, `${lines.toReversed().join("\n")}\n`, { mode: 0o600 }, () => {}),
  );
  terminal.on("SIGINT", () => {
    if (running) return running.abort();
    input = "";
    terminal.write(null, { ctrl: true, name: "e" });
    terminal.write(null, { ctrl: true, name: "u" });
    write(1, "\n(Ctrl-D to leave)\n");
    prompt();
  });
  prompt();
  for await (const line of terminal) {
    running = new AbortController();
    const options = {
      limits: { ...bridge.limits, signal: running.signal },
      onTaskFailure: (failure: unknown) => report(bridge.publicError(failure), ""),
    };
    const text = input + line;
    input = "";
    try {
      const chunk = compileInput(bridge, text, locals);
      if (chunk === undefined) input = `${text}\n`;
      const results = chunk ? listOf(await bridge.runAsync(chunk, [], options)) : [];
      if (results.length > 0) bridge.run(SHOW, results, options);
    } catch (error) {
      if (error instanceof LuaExit) throw error;
      report(error, "");
    }
    running = undefined;
    prompt();
  }
  write(1, "\n");
}
