import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { DIALECT_NAMES } from "../node/session/index.js";
import { toText } from "../runtime/strings.js";
import { run, type Preamble } from "./commands/run.js";
import type { CommandName } from "./main.js";
import { write, writeBytes } from "./output.js";

function count(text: string): number {
  if (/^\d+(e\d+)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError("A whole number is expected.");
}

function size(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?([kmg]?)i?b?$/i.exec(text) ?? [];
  if (amount === undefined) throw new InvalidArgumentError("A size such as 64MB is expected.");
  return Number(amount) * 1024 ** ["", "k", "m", "g"].indexOf(unit.toLowerCase());
}

function percentage(text: string): number {
  if (/^\d+(\.\d+)?%?$/.test(text) && parseFloat(text) <= 100) return parseFloat(text);
  throw new InvalidArgumentError("A number from 0 to 100 is expected.");
}

const collect = (text: string, earlier: string[] = []) => [...earlier, text];
const examples = (...lines: string[]) =>
  `\nExamples:\n${lines.map((line) => `  moonwalk ${line}`).join("\n")}`;

function command(name: string, description: string, print = write): Command {
  return new Command(name)
    .description(description)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => print(1, text),
      writeErr: (text) => print(2, text.replace(/^error:/, "moonwalk:")),
    })
    .addOption(
      new Option("--dialect <name>", "the language; by default, told from the file").choices(
        DIALECT_NAMES,
      ),
    );
}

const COMMAND_LIST = `
Commands, each with its own --help:
  run FILE       run a script that is named like a command
  check [paths]  report mistakes without running
  test [paths]   run scripts against their expectations
  ast FILE       print the syntax tree as JSON`;

/** The words are bytes. */
const COMMANDS: Record<CommandName, (words: string[]) => Promise<number>> = {
  async run(words) {
    const actions: Preamble[] = [];
    const action = (flag: Preamble["flag"]) => (text?: string) =>
      void actions.push({ flag, text: text ?? "" });
    const program = command(
      "moonwalk",
      "Runs a Lua script, or with no script on a terminal, a REPL.",
      writeBytes,
    )
      .argument("[script]", "a file, or - for standard input")
      .argument("[args...]", "for the script")
      .passThroughOptions()
      .option("-e <code>", "run this code", action("e"))
      .option("-l <module>", "require a module into a global (name, or global=name)", action("l"))
      .option("-i, --interactive", "enter the REPL afterwards")
      .option("-v, --version", "show the version")
      .option("--definitions", "print what Moonwalk adds to Lua, for the Lua language server")
      .option("-E", "ignore LUA_INIT, LUA_PATH and LUA_CPATH")
      .option("-W", "turn warnings on", action("W"))
      .option("--modules <folder>", "find modules by name in this folder (repeatable)", collect)
      .option("--sandbox", "no files, processes, environment or debug library")
      .option("--no-jit", "never compile hot code to JavaScript")
      .option("--print-jit", "write the JavaScript of compiled code to standard error")
      .option("--max-steps <count>", "stop after this many steps", count)
      .option("--timeout <ms>", "stop after this long", count)
      .option("--max-memory <size>", "stop when more is live, such as 64MB", size)
      .option("--coverage <file>", "write which lines, functions and branches ran, in LCOV")
      .option("--profile <file>", "write where the time went, as a .cpuprofile")
      .option("--dap", "be a debug adapter, on standard input and output")
      .addHelpText("after", COMMAND_LIST)
      .addHelpText(
        "after",
        examples(
          "game.lua --level 3",
          `-e "print(2^10)"`,
          "--sandbox --timeout 500 untrusted.lua",
          "run test",
        ),
      )
      .parse(words, { from: "user" });
    const options = program.opts();
    if (options.definitions)
      return (await import("./commands/definitions.js")).printDefinitions(options);
    const settings = { ...options, modules: options.modules?.map(toText), actions };
    if (options.dap) return (await import("./commands/dap.js")).dap(program.args, settings);
    if (options.coverage !== undefined || options.profile !== undefined)
      return (await import("./commands/measure.js")).measure(program.args, settings);
    return run(program.args, settings);
  },

  async ast(words) {
    const program = command("moonwalk ast", "Prints the syntax tree as JSON.")
      .argument("<file>")
      .addHelpText("after", examples("ast game.lua"))
      .parse(words.map(toText), { from: "user" });
    return (await import("./commands/ast.js")).ast(program.args[0], program.opts());
  },

  async check(words) {
    const program = command("moonwalk check", "Reports mistakes without running anything.")
      .argument("[paths...]", "files and folders (default: the current folder)")
      .addOption(new Option("--format <name>", "how to report").choices(["text", "json"]))
      .option("--syntax-only", "report only what would not compile")
      .option("--globals <names>", "further globals, separated by commas (repeatable)", collect)
      .addHelpText("after", examples("check src", "check --globals game,script --format json src"))
      .parse(words.map(toText), { from: "user" });
    return (await import("./commands/check.js")).check(program.args, program.opts());
  },

  async test(words) {
    const program = command(
      "moonwalk test",
      "Runs scripts and compares them with their expectations.",
    )
      .argument("[paths...]", "files and folders (default: the current folder)")
      .option("--against <command>", "compare with another Lua instead")
      .option("--runner <command>", "run the scripts on another Lua")
      .option("--suite <manifest>", "run an outside suite")
      .option("--root <folder>", "where that suite is")
      .option("--check-skips", "fail if a skip in the manifest is no longer needed")
      .option("--filter <text>", "only files whose path contains this")
      .option("--timeout <ms>", "for each file (default: 10000, or 300000 for a suite)", count)
      .option("--jobs <count>", "how many files at once", count)
      .option("--coverage <file>", "write what the tests ran, in LCOV, and list the missed lines")
      .option("--min-coverage <percent>", "fail if fewer of the lines ran", percentage)
      .option("--always-compile", "compile every function and loop at once")
      .option("--always-suspend", "force a suspension at every call")
      .addOption(
        new Option("--reporter <name>", "how to report").choices([
          "readable",
          "tap",
          "junit",
          "json",
        ]),
      )
      .addHelpText(
        "after",
        examples(
          "test tests",
          "test --against lua5.4 scripts",
          "test --suite suite.json --root ../testes",
        ),
      )
      .parse(words.map(toText), { from: "user" });
    return (await import("./commands/test.js")).test(program.args, program.opts());
  },
};

export async function perform(name: CommandName, words: string[]): Promise<number> {
  try {
    return await COMMANDS[name](words);
  } catch (thrown) {
    if (thrown instanceof CommanderError) return thrown.exitCode;
    throw thrown;
  }
}
