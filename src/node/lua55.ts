/** Lua 5.5's `io`, `debug`, `loadfile` and `string.dump`: those of Lua 5.4, adapted. */
import { Closure } from "../interpreter/model/closure.js";
import { siteOf } from "../interpreter/model/frame.js";
import { Table } from "../runtime/table.js";
import type { Userdata } from "../runtime/values.js";
import { optionalThread, subjectAt } from "../stdlib/debug/levels.js";
import { checkingMode } from "../stdlib/dialects/lua55/lua55.js";
import { adapt, defineModule, type Adapter, type Library } from "../stdlib/library.js";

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

export const amendForLua55: Library = (machine) => {
  const io = adapt(defineModule(machine, "io"), { write: writing(1) });
  adapt((io.get("stdout") as Userdata).metatable!.get("__index") as Table, { write: writing(2) });
  adapt(defineModule(machine, "debug", { setcstacklimit: undefined }), { getinfo });
  adapt(defineModule(machine, "string"), { dump });
  adapt(machine.ownRealm.globals, { loadfile: checkingMode(2) });
};
