/** Lua 5.1's `io`, `os` and `debug`: those of Lua 5.4, with other arguments and results. */
import type { Table } from "../runtime/table.js";
import { forEachEntry } from "../runtime/traversal.js";
import { first, isNumber, listOf, type Userdata, type Value } from "../runtime/values.js";
import { lua51Debug } from "../stdlib/dialects/lua51/debug.js";
import { adapt, addMembers, amending, inTurn, type Adapter } from "../stdlib/library.js";
import { continueWith, Fault, type NativeCall } from "../stdlib/native.js";
import { PIPE_MODES } from "./io/io.js";
import { IS_WINDOWS } from "./system/windows.js";

export const withFirstOnly: Adapter = (call, later) =>
  later(call.withArguments(call.args.slice(0, 1)));

/** Gives true, unless the system reports an error. How a command ended makes no difference. */
const asSuccess: Adapter = (call, later) =>
  continueWith(call, later(call), (results) => {
    const [result, reason] = listOf(results);
    return result !== undefined || reason === "exit" || reason === "signal" ? true : results;
  });

/** In 5.1 a format must start with `*`, and there is no `*L`. The formats begin at argument `start`. */
function reading(start: number): Adapter {
  return (call, later) => {
    for (let position = start; position <= call.args.length; position++) {
      const format = call.arg(position);
      if (isNumber(format)) continue;
      if (typeof format !== "string" || format[0] !== "*")
        throw call.badArgument(position, "invalid option");
      if (format[1] === "L") throw call.badArgument(position, "invalid format");
    }
    return later(call);
  };
}

/** A file that cannot be opened is a bad argument. */
const opening: Adapter = (call, later) => {
  try {
    return continueWith(call, withFirstOnly(call, later), first);
  } catch (thrown) {
    const cause =
      thrown instanceof Fault && /^cannot open file '(.*)' \((.*)\)$/s.exec(thrown.message);
    throw cause ? call.badArgument(1, `${cause[1]}: ${cause[2]}`) : thrown;
  }
};

const EINVAL = 22;
const invalidMode = (call: NativeCall): Value[] => [
  undefined,
  `${call.name(1)}: Invalid argument`,
  EINVAL,
];

/** Lua 5.1 passes the mode to C's `fopen`, which ignores characters that it does not know. */
const open: Adapter = (call, later) => {
  const name = call.string(1);
  const mode = call.name(2, "r");
  if (!/^[rwa]/.test(mode)) return invalidMode(call);
  const marks = ["+", "b"].filter((mark) => mode.includes(mark));
  return later(call.withArguments([name, mode[0] + marks.join("")]));
};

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

function amendIo(io: Table): void {
  adapt(io, {
    close: asSuccess,
    input: opening,
    lines: opening,
    open,
    output: opening,
    popen,
    read: reading(1),
    write: asSuccess,
  });
  // In 5.1 the file methods are in the metatable itself.
  const metatable = (io.get("stdout") as Userdata).metatable!;
  const adapters = { close: asSuccess, lines: withFirstOnly, read: reading(2), write: asSuccess };
  forEachEntry(adapt(metatable.get("__index") as Table, adapters), (name, method) =>
    metatable.set(name, method),
  );
  addMembers(metatable, { __index: metatable, __close: undefined, __name: undefined });
}

export const amendForLua51 = inTurn(
  amending("io", amendIo),
  amending("os", (os) => adapt(os, { execute, exit, rename })),
  amending("debug", (debug) => addMembers(debug, lua51Debug())),
  amending("package", (library) => library.setName("searchpath", undefined)),
);
