import fs from "node:fs";
import path from "node:path";
import type { DialectName } from "../../node/index.js";
import { isTerminal } from "../../node/io/terminal.js";
import { dialectOf, luaVersionOf, Session } from "../../node/session/index.js";
import type { SessionSettings } from "../../node/session/index.js";
import { readSourceFile } from "../../node/source-file.js";
import { isFile } from "../../node/source-tree.js";
import { LuaExit, pathOf } from "../../node/system-errors.js";
import { commandWords } from "../../node/system/process-bytes.js";
import { Fault } from "../../runtime/fault.js";
import { toText } from "../../runtime/strings.js";
import { write } from "../output.js";
import { report } from "../report.js";

export interface Preamble {
  flag: "e" | "l" | "W";
  /** In bytes. */
  text: string;
}

export interface ScriptSettings extends Omit<SessionSettings, "dialect"> {
  /** `-e`, `-l` and `-W`, in order. */
  actions: Preamble[];
  dialect?: DialectName;
  interactive?: boolean;
  version?: boolean;
  /** The whole command line, for `arg`. By default, the process's. */
  words?: string[];
  /** Starts tools, once the script has been found. */
  watch?: (lua: Session["lua"]) => void;
}

/** The path is relative to `dist/`, where the command runs from. */
function version(): string {
  return JSON.parse(fs.readFileSync(path.join(__dirname, "../package.json"), "utf8")).version;
}

async function perform(session: Session, { flag, text }: Preamble): Promise<void> {
  if (flag === "W") return session.turnWarningsOn();
  if (flag === "e") return session.run(text, "=(command line)");
  const equals = text.indexOf("=");
  const global = equals < 0 ? text.split("-", 1)[0] : text.slice(0, equals);
  return session.require(text.slice(equals + 1), global);
}

/**
 * The script decides the dialect, so it is read before anything runs. But `-e` and `-l` must run even if
 * it is missing, and may write it, so it may be read again.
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
export async function run(rest: string[], settings: ScriptSettings): Promise<number> {
  const { actions } = settings;
  const hasWork = rest.length > 0 || settings.version || actions.some(({ flag }) => flag === "e");
  const isInteractive = settings.interactive || (!hasWork && isTerminal(0));
  const script = rest.at(0) ?? (hasWork || isInteractive ? undefined : "-");
  if (settings.version || isInteractive)
    write(1, `Moonwalk ${version()} (Lua ${luaVersionOf(settings.dialect)})\n`);
  const source = script === undefined ? undefined : scriptReader(script, actions.length > 0);
  const dialect = settings.dialect ?? dialectOf(script ?? "", source?.peeked ?? "");
  let hasFailedTask = false;
  const onTaskError = (error: unknown) => {
    report(error);
    hasFailedTask = true;
  };
  const session = new Session({ ...settings, dialect, onTaskError }, script && toText(script));
  const { words = commandWords() } = settings;
  session.setArguments(words, rest.length === 0 ? 0 : words.length - rest.length);
  let status: number;
  try {
    if (actions.length === 0 && settings.watch) source?.read();
    settings.watch?.(session.lua);
    if (!settings.E && !settings.sandbox) await session.runInit();
    for (const action of actions) await perform(session, action);
    if (source)
      await session.run(source.read(), script === "-" ? "=stdin" : `@${script}`, rest.slice(1));
    status = hasFailedTask ? 1 : 0;
    if (isInteractive) await (await import("../repl/repl.js")).repl(session);
  } catch (thrown) {
    if (thrown instanceof LuaExit && !thrown.closesState) throw thrown;
    if (!(thrown instanceof LuaExit)) report(thrown);
    status = thrown instanceof LuaExit ? thrown.status : 1;
  }
  session.close();
  return status;
}
