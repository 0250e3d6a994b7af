// The three JavaScript engines behind one face. Each is loaded only when asked for, and does each job
// in the way that its own manual shows.
import { fengariJson } from "./fengari-json.js";

export const engines = {
  async jit(limits) {
    const { jit } = await import("moonwalk-lua/jit");
    return this.moonwalk(limits, jit);
  },

  async moonwalk(limits, jit) {
    const { hostClass, Lua } = await import("moonwalk-lua");
    return ({ type, methods, json } = {}) => {
      const lua = new Lua({ limits, jit, json, classes: type && [hostClass(type, { methods })] });
      return {
        run: (source) => lua.eval(source),
        set: (name, value) => lua.set(name, value),
        // With `json`, a function cannot be a result.
        compile(source) {
          lua.eval("compiled = load(...)()", { args: [source] });
          return lua.get("compiled");
        },
      };
    };
  },

  async fengari() {
    const fengari = (await import("fengari")).default;
    const { lua, lauxlib, lualib, to_luastring: bytes } = fengari;
    const interop = (await import("fengari-interop")).default;
    return ({ json } = {}) => {
      const { push, tojs } = json ? fengariJson(fengari) : interop;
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
          push(state, argument);
          lua.lua_call(state, 1, 1);
          const result = tojs(state, -1);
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
    return ({ json } = {}) => {
      // Its default, a proxy for each object, would leave the script without tables.
      const lua = new LuaEngine(module, json ? { enableProxy: false } : {});
      const run = (source) => lua.doStringSync(source);
      return { run, set: (name, value) => lua.global.set(name, value), compile: run };
    };
  },
};
