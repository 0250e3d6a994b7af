import path from "node:path";
import type { DialectName } from "../interpreter/model/dialect-name.js";
import { commandInterpreter, IS_WINDOWS } from "../node/system/windows.js";

export interface Script {
  file: string;
  dialect: DialectName;
  /** Lua to run first. */
  prelude?: string;
  /** Where Moonwalk is to write its coverage. */
  coverageFile?: string;
}

export interface Launch {
  commandLine: string[];
  /** To add to the environment. */
  variables?: NodeJS.ProcessEnv;
  /** On Windows, whether the words are already quoted. */
  isQuoted?: boolean;
}

const argumentsFor = ({ prelude, file }: Script) => [...(prelude ? ["-e", prelude] : []), file];

/** Moonwalk's own command, from `dist/` or from `src/conformance/`. */
function onMoonwalk(script: Script): Launch {
  const root = path.basename(__dirname) === "dist" ? ".." : "../..";
  const program = path.join(__dirname, root, "bin/moonwalk.js");
  const options = ["run", "--dialect", script.dialect];
  if (script.coverageFile) options.push("--coverage", script.coverageFile);
  return { commandLine: [process.execPath, program, ...options, ...argumentsFor(script)] };
}

function throughSh(script: Script, command: string): Launch {
  return { commandLine: ["/bin/sh", "-c", `exec ${command} "$@"`, "sh", ...argumentsFor(script)] };
}

const RUN_PRELUDE =
  "assert((loadstring or load)(os.getenv('MOONWALK_PRELUDE'), '=(command line)'))()";

/** No quoting gets a line end or a `%` past `cmd`, so the prelude and the file's name go as variables. */
function throughCmd({ prelude, file }: Script, command: string): Launch {
  const line = `${command}${prelude ? ` -e "${RUN_PRELUDE}"` : ""} "%MOONWALK_SCRIPT%"`;
  return {
    // With `/s`, `cmd` strips the outer quotes and leaves all others.
    commandLine: [commandInterpreter(), "/d", "/s", "/c", `"${line}"`],
    variables: { MOONWALK_PRELUDE: prelude, MOONWALK_SCRIPT: file },
    isQuoted: true,
  };
}

/** @param command a shell command such as `lua5.4`, or undefined for Moonwalk */
export function launchOf(script: Script, command?: string): Launch {
  if (command === undefined) return onMoonwalk(script);
  if (command.trim() === "") throw new Error("the command for the other Lua is empty");
  return (IS_WINDOWS ? throughCmd : throughSh)(script, command);
}
