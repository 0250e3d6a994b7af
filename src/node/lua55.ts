/** Lua 5.5's `debug` and `string.dump`: those of Lua 5.4, adapted. */
import { Closure } from "../interpreter/model/closure.js";
import { siteOf } from "../interpreter/model/frame.js";
import { Table } from "../runtime/table.js";
import { optionalThread, subjectAt } from "../stdlib/debug/levels.js";
import { adapt, amending, inTurn, type Adapter } from "../stdlib/library.js";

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

export const amendForLua55 = inTurn(
  amending("debug", (debug) => adapt(debug, { getinfo }).setName("setcstacklimit", undefined)),
  amending("string", (string) => adapt(string, { dump })),
);
