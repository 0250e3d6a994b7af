/**
 * Which language a chunk is written in: `lua` is Lua 5.4 with Moonwalk's extensions, `lua54` is
 * Lua 5.4 alone, `lua51` and `lua55` are Lua 5.1 and 5.5, and `luau` is the extended syntax with
 * Luau's semantics.
 */
export type DialectName = "lua" | "lua51" | "lua54" | "lua55" | "luau";
