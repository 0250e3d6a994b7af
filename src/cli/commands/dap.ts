/** `moonwalk --dap`: a debug adapter that runs one script in its own process. */
import { captureStreams } from "../../node/io/capture.js";
import { Channel } from "../../node/io/channels.js";
import { flushAll } from "../../node/io/stream.js";
import { DIALECT_NAMES } from "../../node/session/index.js";
import { readSourceFile, SOURCE_FILES } from "../../node/source-file.js";
import { isFolder } from "../../node/source-tree.js";
import { LuaExit } from "../../node/system-errors.js";
import { Fault } from "../../runtime/fault.js";
import { fromText, toText } from "../../runtime/strings.js";
import { AdapterServer } from "../../tools/debugger/adapter.js";
import { flag, Refusal, text, texts, type Arguments } from "../../tools/debugger/refusal.js";
import type { DebugSession } from "../../tools/debugger/session.js";
import { report } from "../report.js";
import { measure, type MeasureSettings } from "./measure.js";

/** Checks the arguments of `launch`, moves to its folder, and gives the script's command line. */
function prepare(args: Arguments, settings: MeasureSettings) {
  const program = text(args, "program");
  const rest = [program, ...texts(args, "args", [])].map(fromText);
  const name = text(args, "dialect", settings.dialect ?? "");
  const dialect = DIALECT_NAMES.find((each) => each === name);
  if (name !== "" && dialect === undefined)
    throw new Refusal(`'dialect' must be one of ${DIALECT_NAMES.join(", ")}`);
  const [before, cwd] = [process.cwd(), text(args, "cwd", ".") || "."];
  if (!isFolder(cwd)) throw new Refusal(`there is no folder ${cwd}`);
  try {
    process.chdir(cwd);
    readSourceFile(program);
  } catch (thrown) {
    process.chdir(before);
    throw thrown instanceof Fault ? new Refusal(toText(thrown.message)) : thrown;
  }
  return { program, rest, dialect };
}

function launch(args: Arguments, session: DebugSession, settings: MeasureSettings): void {
  const isWatched = !flag(args, "noDebug", false);
  const { program, rest, dialect } = prepare(args, settings);
  session.notePath(program);
  const drain = captureStreams((stream, bytes) => session.write(stream, bytes));
  const watch: MeasureSettings["watch"] = (lua) => isWatched && session.watch(lua);
  const statusOf = (thrown: unknown) =>
    thrown instanceof LuaExit ? thrown.status : (report(thrown), 1);
  void session.configured.then(async () => {
    const exitCode = await measure(rest, {
      ...settings,
      dialect,
      words: ["moonwalk", ...rest],
      watch,
    }).catch(statusOf);
    flushAll();
    drain();
    session.send("exited", { exitCode });
    session.send("terminated");
  });
}

/** Ends when the client disconnects or goes away. The process then exits, and the script with it. */
export function dap(rest: string[], settings: MeasureSettings): Promise<number> {
  if (rest.length > 0 || settings.interactive)
    throw new Error("--dap takes no script and no -i; the client names one in 'launch'");
  return new Promise((resolve) => {
    const end = () => resolve(0);
    const begin = (args: Arguments, session: DebugSession) => launch(args, session, settings);
    // It blocks, so that a flood of output cannot pile up in memory.
    const channel = new Channel(1);
    const write = (message: string) => {
      try {
        channel.write(fromText(message));
      } catch {
        end();
      }
    };
    new AdapterServer({ request: "launch", files: SOURCE_FILES, begin, end }).start(process.stdin, {
      write,
      on() {},
    });
  });
}
