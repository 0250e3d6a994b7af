/** Lua 5.5's `io`, `debug` and `string.dump`: those of Lua 5.4, adapted. */
import { Closure } from "../interpreter/model/closure.js";
import { siteOf } from "../interpreter/model/frame.js";
import { Table } from "../runtime/table.js";
import type { Userdata } from "../runtime/values.js";
import { optionalThread, subjectAt } from "../stdlib/debug/levels.js";
import { adapt, amending, inTurn, type Adapter } from "../stdlib/library.js";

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

const getinfo: Adapter = (call, inLua54) => {
  const info = inLua54(call);
  if (info instanceof Table && info.get("istailcall") !== undefined) {
    const level = subjectAt(call, ...optionalThread(call))?.level;
    info.setName("extraargs", level ? siteOf(level.activation).extraArguments : 0);
  }
  return info;
};

const dump: Adapter = (call, inLua54) => {
  if (call.arg(1) instanceof Closure) return inLua54(call);
  throw call.badArgument(1, "Lua function expected");
};

function amendIo(io: Table): void {
  adapt(io, { write: writing(1) });
  adapt((io.get("stdout") as Userdata).metatable!.get("__index") as Table, { write: writing(2) });
}

export const amendForLua55 = inTurn(
  amending("io", amendIo),
  amending("debug", (debug) => adapt(debug, { getinfo }).setName("setcstacklimit", undefined)),
  amending("string", (string) => adapt(string, { dump })),
);
