import fs from "node:fs";
import { Guard } from "../../interpreter/calling/protection.js";
import { lowHalf } from "../../runtime/long.js";
import { fromText } from "../../runtime/strings.js";
import { isTruthy, type Results } from "../../runtime/values.js";
import { defineModule, members, type Library } from "../../stdlib/library.js";
import type { NativeCall, Outcome } from "../../stdlib/native.js";
import { LuaExit, orFailure, pathOf, succeeds, systemError } from "../system-errors.js";
import { environmentVariable } from "./process-bytes.js";
import { runCommand } from "./shell.js";
import { createTemporaryFile, temporaryName } from "./temporary.js";
import { IS_WINDOWS } from "./windows.js";

/** How much of an exit status the system keeps. */
const STATUS_BITS = IS_WINDOWS ? 0xffffffff : 0xff;

function execute(call: NativeCall): Results {
  if (call.arg(1) === undefined) return true;
  const results = orFailure(() => runCommand(call.string(1)).ending);
  call.machine.host.forgetSignals?.();
  return results;
}

function exit(call: NativeCall): Outcome {
  const code = call.arg(1);
  const status =
    typeof code === "boolean" ? Number(!code) : lowHalf(call.exactInteger(1, 0)) & STATUS_BITS;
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

/** On Windows, C's `remove` takes no folder. */
function remove(file: string | Buffer): void {
  if (!fs.lstatSync(file).isDirectory()) fs.unlinkSync(file);
  else if (IS_WINDOWS) throw systemError("EACCES");
  else fs.rmdirSync(file);
}

/** On Windows, C's `rename` replaces no other file. */
function rename(from: string | Buffer, to: string | Buffer): void {
  const realPath = fs.realpathSync.native;
  if (IS_WINDOWS && fs.existsSync(to) && realPath(from) !== realPath(to))
    throw systemError("EEXIST");
  fs.renameSync(from, to);
}

const OS = members({
  execute,
  exit,
  getenv: (call) => environmentVariable(call.name(1)),
  remove: (call) => succeeds(() => remove(pathOf(call.string(1))), call.string(1)),
  rename: (call) => succeeds(() => rename(pathOf(call.string(1)), pathOf(call.string(2)))),
  setlocale(call) {
    call.option(2, ["all", "collate", "ctype", "monetary", "numeric", "time"], "all");
    return ["", "C", "POSIX"].includes(call.string(1, "C")) ? "C" : undefined;
  },
  // On Windows, Lua only chooses the name.
  tmpname: () => orFailure(() => fromText(IS_WINDOWS ? temporaryName() : createTemporaryFile())),
});

export const openSystem: Library = (machine) => void defineModule(machine, "os", OS);
