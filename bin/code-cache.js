// Loads the built code with V8's cache of its bytecode, which the build saves after a trial run.
// V8 checks the cache itself, and compiles as usual if it comes from another version of Node.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

const folder = path.join(__dirname, "../dist");
const loaded = new Map();

function load(name) {
  if (!name.startsWith("./")) return require(name);
  const filename = path.join(folder, name);
  if (!loaded.has(filename)) {
    const cachedData = fs.existsSync(`${filename}.cache`)
      ? fs.readFileSync(`${filename}.cache`)
      : undefined;
    const source = `(function (exports, require, __dirname) {${fs.readFileSync(filename, "latin1")}\n})`;
    const module = { exports: {}, script: new vm.Script(source, { filename, cachedData }) };
    loaded.set(filename, module);
    module.script.runInThisContext()(module.exports, load, folder);
  }
  return loaded.get(filename).exports;
}

function save() {
  for (const [filename, { script }] of loaded)
    fs.writeFileSync(`${filename}.cache`, script.createCachedData());
}

module.exports = { load, save };
