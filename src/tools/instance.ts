/** Getting at what is behind an instance, for a tool. */
import type { Bridge } from "../embed/bridge.js";
import { LuaError } from "../embed/errors.js";
import { internalsOf } from "../embed/scope.js";
import type { Chunk } from "../interpreter/model/closure.js";
import type { Realm } from "../interpreter/model/realm.js";
import { NOBODY, running } from "../runtime/running.js";
import { toText } from "../runtime/strings.js";

/** @param where what was given `lua`, for a message */
export function instanceOf(lua: unknown, where: string): [Bridge, Realm] {
  const internals = internalsOf(lua);
  if (internals === undefined) throw new LuaError(`${where} needs a Lua instance or a scope`);
  return internals;
}

/** For a tool's own work, which must cost the running script no steps. */
export function unpaid<Result>(action: () => Result): Result {
  const { supervisor } = running;
  running.supervisor = NOBODY;
  try {
    return action();
  } finally {
    running.supervisor = supervisor;
  }
}

/** A longer name cannot be a path. */
const MAX_NAME_LENGTH = 4096;

/** The name that a chunk was given, as text. Undefined if it is named by its source. */
export function givenName({ name }: Chunk): string | undefined {
  return /^[@=]/.test(name) ? toText(name.slice(1, MAX_NAME_LENGTH)) : undefined;
}

/** The file that a chunk was loaded from, if the instance has files. */
export function fileOf(chunk: Chunk): string | undefined {
  return chunk.name[0] === "@" ? chunk.machine.host.files?.realPath(givenName(chunk)!) : undefined;
}
