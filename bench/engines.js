// The three JavaScript engines behind one face. Each is loaded only when asked for.
export const engines = {
  async moonwalk(limits) {
    const { Lua } = await import("moonwalk-lua");
    return () => {
      const lua = new Lua({ limits });
      return {
        run: (source) => lua.eval(source),
        set: (name, value) => lua.set(name, value),
        compile: (source) => lua.eval(source),
      };
    };
  },

  async fengari() {
    const { lua, lauxlib, lualib, to_luastring: bytes } = (await import("fengari")).default;
    const interop = (await import("fengari-interop")).default;
    return () => {
      const state = lauxlib.luaL_newstate();
      lualib.luaL_openlibs(state);
      lauxlib.luaL_requiref(state, bytes("js"), interop.luaopen_js, 0);
      const run = (source) => {
        if (lauxlib.luaL_dostring(state, bytes(source)))
          throw new Error(lua.lua_tojsstring(state, -1));
      };
      const set = (name, callee) => {
        lua.lua_pushcfunction(
          state,
          (caller) => (lua.lua_pushnumber(caller, callee(lua.lua_tonumber(caller, 1))), 1),
        );
        lua.lua_setglobal(state, bytes(name));
      };
      const compile = (source) => {
        run(source);
        return (argument) => {
          lua.lua_pushvalue(state, -1);
          interop.push(state, argument);
          lua.lua_call(state, 1, 1);
          const result = interop.tojs(state, -1);
          lua.lua_pop(state, 1);
          return result;
        };
      };
      return { run, set, compile };
    };
  },

  async wasmoon() {
    const { LuaFactory, LuaEngine } = await import("wasmoon");
    const module = await new LuaFactory().getLuaModule();
    return () => {
      const lua = new LuaEngine(module);
      const run = (source) => lua.doStringSync(source);
      return { run, set: (name, value) => lua.global.set(name, value), compile: run };
    };
  },
};
