// A plug-in host. Each plug-in has a scope, and so its own globals, state and budget.
import { Lua, LuaError } from "moonwalk-lua";

const SOURCES = {
  counter: `
    words = 0
    function onSave(text)
      words += #text:split(" ")
      log(words .. " words so far")
    end`,
  // What it does to a shared library, only it sees.
  vandal: `
    string.split = nil
    function onSave() while true do end end`,
  hoarder: `
    copies = {}
    function onSave(text)
      table.insert(copies, text:rep(50000))
      log(#copies .. " kept")
    end`,
};
const BUDGET = { steps: 100_000, memoryBytes: 1e6 };

const lua = new Lua();
const plugIns = new Map();

/** A plug-in that fails is dropped, and its memory with it. The others go on. */
async function guarded(name, action) {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof LuaError)) throw error;
    plugIns.delete(name);
    console.log(`${name} is disabled: ${error.message}`);
  }
}

for (const [name, source] of Object.entries(SOURCES)) {
  const log = (text) => console.log(`${name}: ${text}`);
  const scope = lua.scope({ log }, { limits: BUDGET });
  plugIns.set(name, scope);
  await guarded(name, () => scope.evalAsync(source, { name }));
}

for (const text of ["a first draft", "the final text"])
  for (const [name, scope] of plugIns) await guarded(name, () => scope.get("onSave")?.async(text));

console.log(`the host reads ${plugIns.get("counter").get("words")} words`);
