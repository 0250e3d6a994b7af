/** The command line. It is a stand-in for `lua`, with commands of its own. */
import { handOver } from "../node/io/standard-streams.js";
import { BrokenPipe, LuaExit } from "../node/system-errors.js";
import { commandWords } from "../node/system/process-bytes.js";
import { dieOfBrokenPipe } from "./broken-pipe.js";
import { run } from "./commands/run.js";
import { report } from "./report.js";

const COMMAND_NAMES = ["run", "ast", "check", "test"] as const;
export type CommandName = (typeof COMMAND_NAMES)[number];

/** Loads the option parser only if it is needed, so that a plain script or `-e` starts sooner. */
async function dispatch(words: string[]): Promise<number> {
  const name = COMMAND_NAMES.find((each) => each === words[0]);
  if (name === undefined && !words[0]?.startsWith("-")) return run(words, { actions: [] });
  if (words[0] === "-e" && words.length === 2)
    return run([], { actions: [{ flag: "e", text: words[1] }] });
  const { perform } = await import("./options.js");
  return name === undefined ? perform("run", words) : perform(name, words.slice(1));
}

async function statusOf(words: string[]): Promise<number> {
  try {
    return await dispatch(words);
  } catch (thrown) {
    if (thrown instanceof BrokenPipe) throw thrown;
    if (thrown instanceof LuaExit) return thrown.status;
    report(thrown);
    return 1;
  } finally {
    handOver();
  }
}

/** Gives the exit status. */
export async function main(): Promise<number> {
  try {
    return await statusOf(commandWords().slice(1));
  } catch (thrown) {
    // Anything else that gets here is a failure to report an error.
    if (!(thrown instanceof BrokenPipe)) return 1;
    dieOfBrokenPipe();
    return thrown.status;
  }
}
