/** The part of `os` that reaches the operating system. */
import fs from "node:fs";
import type { NativeCall } from "../../interpreter/calling/native-call.js";
import { Guard } from "../../interpreter/calling/protection.js";
import type { Outcome } from "../../interpreter/control/suspension.js";
import { lowHalf } from "../../runtime/long.js";
import { fromText } from "../../runtime/strings.js";
import { isTruthy, type Results } from "../../runtime/values.js";
import { defineModule, members, type Library } from "../../stdlib/library.js";
import { LuaExit, orFailure, pathOf, succeeds } from "../system-errors.js";
import { environmentVariable } from "./process-bytes.js";
import { runCommand } from "./shell.js";
import { createTemporaryFile } from "./temporary.js";

function execute(call: NativeCall): Results {
  if (call.arg(1) === undefined) return true;
  const results = orFailure(() => runCommand(call.string(1)));
  call.machine.host.forgetSignals?.();
  return results;
}

function exit(call: NativeCall): Outcome {
  const code = call.arg(1);
  const status =
    typeof code === "boolean" ? Number(!code) : lowHalf(call.exactInteger(1, 0)) & 0xff;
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
  execute,
  exit,
  getenv: (call) => environmentVariable(call.name(1)),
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
