export type { Limits } from "../interpreter/budget.js";
export type { DialectName } from "../lexer/dialect-name.js";
export type * as ast from "../parser/ast.js";
export { LuaError, LuaLimitError, LuaRuntimeError, LuaSyntaxError } from "./errors.js";
export { Lua, type LuaScript } from "./lua.js";
export type { CompileOptions, LibraryName, LuaOptions, RunOptions } from "./options.js";
export { parse } from "./parse.js";
export { expose, multi, type LuaFunction, type LuaHandle } from "./values.js";
