// Fengari has no deep copy, so its users write one with the C API. This one serves for data with no
// null and no empty array.
export function fengariJson({ lua, to_luastring: bytes }) {
  function push(state, value) {
    if (typeof value === "string") return lua.lua_pushstring(state, bytes(value));
    if (typeof value === "boolean") return lua.lua_pushboolean(state, value);
    if (typeof value === "number")
      return ((value | 0) === value ? lua.lua_pushinteger : lua.lua_pushnumber)(state, value);
    lua.lua_checkstack(state, 3);
    lua.lua_newtable(state);
    for (const [key, member] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      push(state, typeof key === "number" ? key + 1 : key);
      push(state, member);
      lua.lua_rawset(state, -3);
    }
  }

  function tojs(state, index) {
    const type = lua.lua_type(state, index);
    if (type === lua.LUA_TSTRING) return lua.lua_tojsstring(state, index);
    if (type === lua.LUA_TBOOLEAN) return lua.lua_toboolean(state, index);
    if (type === lua.LUA_TNUMBER) return lua.lua_tonumber(state, index);
    const table = lua.lua_absindex(state, index);
    const isList = lua.lua_rawlen(state, table) > 0;
    const copy = isList ? [] : {};
    lua.lua_checkstack(state, 3);
    for (lua.lua_pushnil(state); lua.lua_next(state, table); lua.lua_pop(state, 1))
      copy[isList ? tojs(state, -2) - 1 : tojs(state, -2)] = tojs(state, -1);
    return copy;
  }

  return { push, tojs };
}
