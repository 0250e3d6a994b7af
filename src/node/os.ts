/** The part of `os` that reaches the operating system. */
import fs from "node:fs";
import path from "node:path";
import { fromText, toText } from "../runtime/strings.js";
import { isTruthy, type Value } from "../runtime/values.js";
import { defineModule, members, type Library } from "../stdlib/library.js";
import { loadBuiltin } from "./builtins.js";
import { flushAll } from "./stream.js";
import { exitResults, LuaExit, orFailure, pathOf } from "./system-errors.js";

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
  const outcome = loadBuiltin("node:child_process").spawnSync(
    toText(command.split("\0")[0]) || ":",
    { shell: true, stdio: [input, output, 2] },
  );
  return exitResults(outcome, loadBuiltin("node:os").constants.signals);
}

const OS = members({
  execute: (call) => call.arg(1) === undefined || runCommand(call.string(1)),
  exit(call) {
    const code = call.arg(1);
    throw new LuaExit(
      typeof code === "boolean" ? Number(!code) : call.integer(1, 0) & 0xff,
      isTruthy(call.arg(2)),
    );
  },
  getenv(call) {
    const value = process.env[toText(call.string(1))];
    return typeof value === "string" ? fromText(value) : undefined;
  },
  remove(call) {
    const file = pathOf(call.string(1));
    return orFailure(
      () => ((fs.lstatSync(file).isDirectory() ? fs.rmdirSync : fs.unlinkSync)(file), true),
      call.string(1),
    );
  },
  rename: (call) =>
    orFailure(() => (fs.renameSync(pathOf(call.string(1)), pathOf(call.string(2))), true)),
  setlocale(call) {
    call.option(2, ["all", "collate", "ctype", "monetary", "numeric", "time"], "all");
    return ["", "C", "POSIX"].includes(call.string(1, "C")) ? "C" : undefined;
  },
  tmpname: () => orFailure(() => fromText(createTemporaryFile())),
});

export const openSystem: Library = (machine) => void defineModule(machine, "os", OS);
