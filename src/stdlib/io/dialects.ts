/** Where the `io` of Lua 5.1 and of Lua 5.5 differs from that of Lua 5.4. */
import type { DialectName } from "../../interpreter/model/dialect-name.js";
import type { Table } from "../../runtime/table.js";
import { forEachEntry } from "../../runtime/traversal.js";
import { first, isNumber, listOf, type Userdata, type Value } from "../../runtime/values.js";
import { adapt, addMembers, type Adapter } from "../library.js";
import { continueWith, Fault, type NativeCall } from "../native.js";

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
export const invalidMode = (call: NativeCall): Value[] => [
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

function adaptFor51(io: Table): void {
  adapt(io, {
    close: asSuccess,
    input: opening,
    lines: opening,
    open,
    output: opening,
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

/** Numbers are written as `tostring` shows them, and a failure says how many bytes went before it. */
function writing(start: number): Adapter {
  return (call, write) => {
    const file = call.args.slice(0, start - 1);
    let results = write(call.withArguments(file));
    for (let position = start, count = 0; position <= call.args.length; position++) {
      const text = call.string(position);
      results = write(call.withArguments([...file, text]));
      if (Array.isArray(results)) return [...results, count];
      count += text.length;
    }
    return results;
  };
}

function adaptFor55(io: Table): void {
  adapt(io, { write: writing(1) });
  adapt((io.get("stdout") as Userdata).metatable!.get("__index") as Table, { write: writing(2) });
}

export const IO_ADAPTERS: Partial<Record<DialectName, (io: Table) => void>> = {
  lua51: adaptFor51,
  lua55: adaptFor55,
};
