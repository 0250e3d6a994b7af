/** The part of `os` that reaches the operating system. */
import fs from "node:fs";
import path from "node:path";
import type { NativeCall } from "../interpreter/native-call.js";
import { Guard } from "../interpreter/protection.js";
import type { Outcome } from "../interpreter/suspension.js";
import { Fault } from "../runtime/fault.js";
import { fromText, toText } from "../runtime/strings.js";
import { isTruthy, type Results, type Value } from "../runtime/values.js";
import { defineModule, members, type Library } from "../stdlib/library.js";
import { loadBuiltin } from "./builtins.js";
import { flushAll } from "./stream.js";
import { LuaExit, orFailure, pathOf, reasonOf } from "./system-errors.js";

export function createTemporaryFile(): string {
  const name = path.join(
    loadBuiltin("node:os").tmpdir(),
    `lua_${Math.random().toString(36).slice(2)}`,
  );
  fs.closeSync(fs.openSync(name, "wx", 0o600));
  return name;
}

/** Runs a shell command to its end, and gives what `os.execute` does. */
export function runCommand(command: string, input = 0, output = 1): Value[] {
  flushAll();
  const { status, signal, error } = loadBuiltin("node:child_process").spawnSync(
    toText(command.split("\0")[0]) || ":",
    { shell: true, stdio: [input, output, 2] },
  );
  if (signal !== null)
    return [undefined, "signal", loadBuiltin("node:os").constants.signals[signal]];
  if (status === null) throw new Fault(`cannot run the command (${reasonOf(error)})`);
  return [status === 0 || undefined, "exit", status];
}

function succeeds(action: () => void, subject?: string): Results {
  return orFailure(() => {
    action();
    return true;
  }, subject);
}

function exit(call: NativeCall): Outcome {
  const code = call.arg(1);
  const status = typeof code === "boolean" ? Number(!code) : call.integer(1, 0) & 0xff;
  if (!isTruthy(call.arg(2))) throw new LuaExit(status);
  // Closing the state starts with the main thread's `<close>` variables.
  const { thread, run, nativeSite } = call.machine;
  const leave = () => {
    throw new LuaExit(status, true);
  };
  thread.toClose = run.main.toClose;
  const guard = new Guard(call, nativeSite, { returned: leave, failed: leave });
  guard.openVariables = 0;
  return guard.closeVariables(undefined);
}

const OS = members({
  execute: (call) => call.arg(1) === undefined || runCommand(call.string(1)),
  exit,
  getenv(call) {
    const value = process.env[toText(call.string(1))];
    return typeof value === "string" ? fromText(value) : undefined;
  },
  remove(call) {
    const file = pathOf(call.string(1));
    const remove = () =>
      fs.lstatSync(file).isDirectory() ? fs.rmdirSync(file) : fs.unlinkSync(file);
    return succeeds(remove, call.string(1));
  },
  rename: (call) => succeeds(() => fs.renameSync(pathOf(call.string(1)), pathOf(call.string(2)))),
  setlocale(call) {
    call.option(2, ["all", "collate", "ctype", "monetary", "numeric", "time"], "all");
    return ["", "C", "POSIX"].includes(call.string(1, "C")) ? "C" : undefined;
  },
  tmpname: () => orFailure(() => fromText(createTemporaryFile())),
});

export const openSystem: Library = (machine) => void defineModule(machine, "os", OS);
