/**
 * Which language a chunk is written in: `lua` is Lua 5.4 with Moonwalk's extensions, `lua54` is
 * Lua 5.4 alone, `lua51` is Lua 5.1, and `luau` is the extended syntax with Luau's semantics.
 */
export type DialectName = "lua" | "lua51" | "lua54" | "luau";
