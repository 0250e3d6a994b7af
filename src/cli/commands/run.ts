import fs from "node:fs";
import path from "node:path";
import type { DialectName } from "../../lexer/dialect-name.js";
import { dialectOf, readSourceFile } from "../../node/source-file.js";
import { isTerminal } from "../../node/io/terminal.js";
import { isFile } from "../../node/source-tree.js";
import { LuaExit, pathOf } from "../../node/system-errors.js";
import { commandWords, environmentVariable } from "../../node/system/process-bytes.js";
import { Fault } from "../../runtime/fault.js";
import { toText } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { first } from "../../runtime/values.js";
import { write } from "../output.js";
import { report } from "../report.js";
import { Session, type SessionSettings } from "../session.js";

export interface Action {
  flag: "e" | "l" | "W";
  /** In bytes. */
  text: string;
}

interface RunSettings extends Omit<SessionSettings, "dialect"> {
  /** `-e`, `-l` and `-W`, in order. */
  actions: Action[];
  dialect?: DialectName;
  interactive?: boolean;
  version?: boolean;
}

/** The command runs from `dist/`. */
function version(): string {
  return JSON.parse(fs.readFileSync(path.join(__dirname, "../package.json"), "utf8")).version;
}

/** The script is at index 0, with the words before it at negative indices. */
function argumentTable(rest: string[]): Table {
  const words = commandWords();
  const zero = rest.length === 0 ? 0 : words.length - rest.length;
  const table = new Table();
  words.forEach((word, index) => table.set(index - zero, word));
  return table;
}

async function runInit(session: Session): Promise<void> {
  const variable = ["LUA_INIT_5_4", "LUA_INIT"].find((name) => name in process.env);
  const init = variable && environmentVariable(variable);
  if (!init) return;
  if (init[0] === "@") await session.runSource(readSourceFile(pathOf(init.slice(1))), init);
  else await session.runSource(init, `=${variable}`);
}

async function perform(session: Session, { flag, text }: Action): Promise<void> {
  const { realm } = session;
  if (flag === "W") {
    realm.warningsOn = true;
  } else if (flag === "e") {
    await session.runSource(text, "=(command line)");
  } else {
    const equals = text.indexOf("=");
    const global = equals < 0 ? text.split("-", 1)[0] : text.slice(0, equals);
    const module = text.slice(equals + 1);
    realm.globals.set(global, first(await session.call(realm.globals.get("require"), [module])));
  }
}

/**
 * The script decides the dialect, so it is looked at before anything runs. But the options before it
 * run first, even if it is missing, and may write it.
 */
function scriptReader(script: string, isChangeable: boolean): { peeked: string; read(): string } {
  const file = script === "-" ? undefined : pathOf(script);
  const read = () => readSourceFile(file);
  try {
    const peeked = read();
    return { peeked, read: isChangeable && file && isFile(file) ? read : () => peeked };
  } catch (thrown) {
    if (thrown instanceof Fault) return { peeked: "", read };
    throw thrown;
  }
}

/** @param rest the script and its arguments, in bytes */
export async function run(rest: string[], settings: RunSettings): Promise<number> {
  const { actions } = settings;
  const hasWork = rest.length > 0 || settings.version || actions.some(({ flag }) => flag === "e");
  const isInteractive = settings.interactive || (!hasWork && isTerminal(0));
  const script = rest.at(0) ?? (hasWork || isInteractive ? undefined : "-");
  if (settings.version || isInteractive) write(1, `Moonwalk ${version()} (Lua 5.4)\n`);
  const source = script === undefined ? undefined : scriptReader(script, actions.length > 0);
  const dialect = settings.dialect ?? dialectOf(script ?? "", source?.peeked ?? "");
  const session = new Session({ ...settings, dialect }, script && toText(script));
  session.realm.globals.set("arg", argumentTable(rest));
  let status: number;
  try {
    if (!settings.E && !settings.sandbox) await runInit(session);
    for (const action of actions) await perform(session, action);
    if (source)
      await session.runSource(
        source.read(),
        script === "-" ? "=stdin" : `@${script}`,
        rest.slice(1),
      );
    status = session.hasFailedTask ? 1 : 0;
    if (isInteractive) await (await import("../repl/repl.js")).repl(session);
  } catch (thrown) {
    if (thrown instanceof LuaExit && !thrown.closesState) throw thrown;
    if (!(thrown instanceof LuaExit)) report(thrown);
    status = thrown instanceof LuaExit ? thrown.status : 1;
  }
  session.close();
  return status;
}
