// The three JavaScript engines behind one face. Each is loaded only when asked for, and does each job
// in the way that its own manual shows.
import fs from "node:fs";
import { fengariJson } from "./fengari-json.js";

function luaFilesIn(...folders) {
  const paths = folders.flatMap((folder) =>
    fs.readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
  );
  return paths.filter((path) => path.endsWith(".lua"));
}

export const engines = {
  async jit(settings) {
    const { jit } = await import("moonwalk-lua/jit");
    return engines.moonwalk({ ...settings, jit });
  },

  async moonwalk({ limits, readsFiles, jit }) {
    const { hostClass, Lua } = await import(readsFiles ? "moonwalk-lua/node" : "moonwalk-lua");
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

  async wasmoon({ readsFiles }) {
    const { LuaFactory, LuaEngine } = await import("wasmoon");
    const factory = new LuaFactory(undefined, { LUA_PATH: process.env.LUA_PATH ?? "" });
    const module = await factory.getLuaModule();
    for (const file of readsFiles ? luaFilesIn("/usr/share/lua", "real") : [])
      factory.mountFileSync(module, file, fs.readFileSync(file));
    return ({ json } = {}) => {
      // Its default, a proxy for each object, would leave the script without tables.
      const lua = new LuaEngine(module, json ? { enableProxy: false } : {});
      const run = (source) => lua.doStringSync(source);
      return { run, set: (name, value) => lua.global.set(name, value), compile: run };
    };
  },
};
