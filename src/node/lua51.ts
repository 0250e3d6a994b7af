/** Lua 5.1's `io`, `os` and `debug`: those of Lua 5.4, with other arguments and results. */
import { listOf } from "../runtime/values.js";
import { lua51Debug } from "../stdlib/dialects/lua51/debug.js";
import { invalidMode } from "../stdlib/io/dialects.js";
import { adapt, addMembers, amending, inTurn, type Adapter } from "../stdlib/library.js";
import { continueWith } from "../stdlib/native.js";
import { PIPE_MODES } from "./io/io.js";
import { IS_WINDOWS } from "./system/windows.js";

const popen: Adapter = (call, later) => {
  call.string(1);
  return PIPE_MODES.test(call.name(2, "r")) ? later(call) : invalidMode(call);
};

/** Gives the status as C's `system` does: on Unix, the exit code is above the signal's byte. */
const execute: Adapter = (call, later) =>
  continueWith(call, later(call), (results) => {
    const [hasShell, ending, code] = listOf(results);
    if (ending === undefined) return Number(hasShell);
    if (ending === "exit") return IS_WINDOWS ? code : (code as number) << 8;
    return ending === "signal" ? code : -1;
  });

const exit: Adapter = (call, later) => later(call.withArguments([call.integer(1, 0)]));

/** In 5.1 the error message names the file. */
const rename: Adapter = (call, later) =>
  continueWith(call, later(call), (results) => {
    const [result, reason, code] = listOf(results);
    return result ?? [undefined, `${call.name(1)}: ${reason as string}`, code];
  });

export const amendForLua51 = inTurn(
  amending("io", (io) => adapt(io, { popen })),
  amending("os", (os) => adapt(os, { execute, exit, rename })),
  amending("debug", (debug) => addMembers(debug, lua51Debug())),
  amending("package", (library) => library.setName("searchpath", undefined)),
);
