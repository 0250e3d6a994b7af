export type { Limits } from "../interpreter/control/budget.js";
export type { DialectName } from "../interpreter/model/dialect-name.js";
export type * as ast from "../parser/ast.js";
export type { LibraryName } from "../stdlib/library.js";
export { LuaError, LuaLimitError, LuaRuntimeError, LuaSyntaxError } from "./errors.js";
export {
  hostClass,
  type HostClass,
  type HostClassOptions,
  type HostOperators,
} from "./host-class.js";
export { hostFunction, type FunctionDeclaration, type HostType } from "./declarations.js";
export type { LuaFrame } from "./diagnosis.js";
export type { LuaJob } from "./job.js";
export type { SourceSpan } from "../hints/spans.js";
export { Lua } from "./lua.js";
export type { LuaScope, LuaScript } from "./scope.js";
export type { CompileOptions, LuaOptions, RunOptions, ScopeOptions } from "./options.js";
export { parse } from "./parse.js";
export { expose, multi, type LuaFunction, type LuaHandle, type LuaTable } from "./values.js";
