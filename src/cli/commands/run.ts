import type { Bridge } from "../../embed/bridge.js";
import type { DialectName } from "../../lexer/dialect-name.js";
import { closeState, createState, loadScript } from "../../node/script.js";
import { dialectOf, readSourceFile } from "../../node/source-file.js";
import { isTerminal } from "../../node/stream.js";
import { LuaExit } from "../../node/system-errors.js";
import { fromText } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { first, type Value } from "../../runtime/values.js";
import { write } from "../output.js";
import { report } from "../report.js";

const VERSION_LINE = "Moonwalk 0.1.0 (Lua 5.4)\n";

export interface RunSettings {
  /** `-e`, `-l` and `-W`, in order. */
  actions: { flag: "e" | "l" | "W"; text: string }[];
  interactive?: boolean;
  version?: boolean;
  E?: boolean;
  dialect?: DialectName;
  modules?: string[];
  sandbox?: boolean;
  maxSteps?: number;
  timeout?: number;
  maxMemory?: number;
}

/** The script is at index 0, with the words before it at negative indices. */
function argumentTable(rest: string[]): Table {
  const words = process.argv.slice(1).map(fromText);
  const zero = rest.length === 0 ? 0 : words.length - rest.length;
  const table = new Table();
  words.forEach((word, index) => table.set(index - zero, word));
  return table;
}

/** @param rest the script and its arguments */
export async function run(rest: string[], settings: RunSettings): Promise<number> {
  const { actions } = settings;
  const isIdle =
    rest.length === 0 &&
    !settings.version &&
    !settings.interactive &&
    !actions.some(({ flag }) => flag === "e");
  const isInteractive = settings.interactive || (isIdle && isTerminal(0));
  const script = rest.at(0) ?? (isIdle && !isInteractive ? "-" : undefined);
  if (settings.version || isInteractive) write(1, VERSION_LINE);
  const source =
    script === undefined ? undefined : readSourceFile(script === "-" ? undefined : script);
  const bridge: Bridge = createState({
    dialect: settings.dialect ?? dialectOf(script ?? "", source ?? ""),
    limits: { steps: settings.maxSteps, timeMs: settings.timeout, memoryBytes: settings.maxMemory },
    moduleFolders: settings.modules,
    ignoreEnvironment: settings.E,
    sandbox: settings.sandbox,
    script,
  });
  const { machine, limits } = bridge;
  const { globals } = machine.ownRealm;
  machine.alwaysSuspend = process.env.MOONWALK_ALWAYS_SUSPEND === "1";
  let status = 0;
  const onTaskFailure = (failure: unknown) => {
    report(bridge.publicError(failure));
    status = 1;
  };
  const call = (callee: Value, args: Value[] = []) =>
    bridge.runAsync(callee, args, { limits, onTaskFailure });
  globals.set("arg", argumentTable(rest));
  try {
    const variable =
      settings.E || settings.sandbox
        ? undefined
        : ["LUA_INIT_5_4", "LUA_INIT"].find((name) => name in process.env);
    const init = variable && process.env[variable]!;
    if (init)
      await call(
        init[0] === "@"
          ? loadScript(bridge, readSourceFile(init.slice(1)), fromText(init))
          : loadScript(bridge, fromText(init), `=${variable}`),
      );
    for (const { flag, text } of actions) {
      const [global, module = global] = fromText(text).split("=");
      if (flag === "W") machine.ownRealm.warningsOn = true;
      else if (flag === "e") await call(loadScript(bridge, fromText(text), "=(command line)"));
      else globals.set(global, first(await call(globals.get("require"), [module])));
    }
    if (source !== undefined)
      await call(
        loadScript(bridge, source, script === "-" ? "=stdin" : `@${fromText(script!)}`),
        rest.slice(1).map(fromText),
      );
    if (isInteractive) await (await import("../repl.js")).repl(bridge);
  } catch (thrown) {
    if (thrown instanceof LuaExit && !thrown.closesState) return thrown.status;
    if (!(thrown instanceof LuaExit)) report(thrown);
    status = thrown instanceof LuaExit ? thrown.status : 1;
  }
  closeState(bridge);
  return status;
}
