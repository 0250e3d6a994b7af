import type { DialectName } from "moonwalk-lua";

export interface Script {
  source: string;
  dialect: DialectName;
}

/** The script's name in messages, and for the debugger. */
export const CHUNK_NAME = "script";

export const DIALECT_TITLES: Record<DialectName, string> = {
  lua: "Lua, extended",
  lua51: "Lua 5.1",
  lua54: "Lua 5.4",
  lua55: "Lua 5.5",
  luau: "Luau",
};

export const isDialect = (name: unknown): name is DialectName =>
  typeof name === "string" && Object.hasOwn(DIALECT_TITLES, name);

export const isSameScript = (a: Script, b: Script) =>
  a.source === b.source && a.dialect === b.dialect;
