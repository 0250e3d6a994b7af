export * from "../embed/index.js";
export { Lua, type NodeLuaOptions } from "./lua.js";
export { LuaExit } from "./system-errors.js";
