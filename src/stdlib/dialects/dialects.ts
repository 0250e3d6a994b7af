import type { DialectName } from "../../interpreter/model/dialect-name.js";
import { LIBRARY_NAMES, once, type Libraries, type LibraryName } from "../library.js";
import type { Machine } from "../native.js";
import { LUA_LIBRARIES } from "./lua.js";
import { lua51Libraries } from "./lua51/lua51.js";
import { LUA54_LIBRARIES } from "./lua54.js";
import { lua55Libraries } from "./lua55/lua55.js";
import { luauLibraries } from "./luau/luau.js";

/** Built on first use, so that unused dialects cost nothing at startup. */
const LIBRARIES: Record<DialectName, () => Libraries> = {
  lua: () => LUA_LIBRARIES,
  lua51: once(lua51Libraries),
  lua54: () => LUA54_LIBRARIES,
  lua55: once(lua55Libraries),
  luau: once(luauLibraries),
};

/** Opens the base library, and each library in `chosen` that the dialect has. */
export function openLibraries(machine: Machine, chosen: readonly LibraryName[]): void {
  const libraries = LIBRARIES[machine.dialect.name]();
  for (const name of LIBRARY_NAMES)
    if (name === "base" || chosen.includes(name)) libraries[name]?.(machine);
}
