import type { DialectName } from "../model/dialect-name.js";
import type { Dialect } from "../model/dialect.js";
import { LUA } from "./lua.js";
import { LUA51 } from "./lua51.js";
import { LUA54 } from "./lua54.js";
import { LUA55 } from "./lua55.js";
import { LUAU } from "./luau.js";

export const DIALECTS: Record<DialectName, Dialect> = {
  lua: LUA,
  lua51: LUA51,
  lua54: LUA54,
  lua55: LUA55,
  luau: LUAU,
};

export const DIALECT_NAMES = Object.keys(DIALECTS) as readonly DialectName[];

export const DEFAULT_DIALECT = LUA;

/** Infers the dialect of a file when none is specified. */
export function dialectOf(path: string, source: string): DialectName {
  return (
    DIALECT_NAMES.find((name) => DIALECTS[name].claims?.(path, source)) ?? DEFAULT_DIALECT.name
  );
}
