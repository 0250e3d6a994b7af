import fs from "node:fs";
import { sep as SEPARATOR } from "node:path";
import { callYielding } from "../interpreter/calling/callbacks.js";
import type { Closure } from "../interpreter/model/closure.js";
import type { Table } from "../runtime/table.js";
import type { Value } from "../runtime/values.js";
import { adapt, addMembers, defineModule, members } from "../stdlib/library.js";
import { loadChunk, orMessage, threadGlobals } from "../stdlib/load.js";
import { Fault, NativeFunction, pausable } from "../stdlib/native.js";
import type { Machine, NativeCall, Pausable } from "../stdlib/native.js";
import { fileKeys, packageField } from "../stdlib/package/finders.js";
import type { SystemProfile } from "./dialects.js";
import { searchPaths } from "./search-paths.js";
import { readSourceFile } from "./source-file.js";
import { isFile } from "./source-tree.js";
import { pathOf } from "./system-errors.js";

const NO_C_MODULES = "dynamic libraries not enabled; check your Lua installation";

function* loadFile(
  call: NativeCall,
  name: string | undefined,
  mode: string,
  environment: Value,
): Pausable<Closure | string> {
  let source: string;
  try {
    source = readSourceFile(name === undefined ? undefined : pathOf(name));
  } catch (thrown) {
    if (thrown instanceof Fault) return thrown.message;
    throw thrown;
  }
  return yield* loadChunk(
    call,
    source,
    name === undefined ? "=stdin" : `@${name}`,
    mode,
    environment,
  );
}

export function* loadModule(
  call: NativeCall,
  name: string,
  file: string,
  mode = "bt",
): Pausable<Closure> {
  const loader = yield* loadFile(call, file, mode, threadGlobals(call.machine));
  if (typeof loader === "string")
    throw new Fault(`error loading module '${name}' from file '${file}':\n\t${loader}`, false);
  return loader;
}

/** A key that is the same for every path to the file. */
export function keyOfFile(file: string): string {
  try {
    return fs.realpathSync.native(pathOf(file), "latin1");
  } catch {
    // Loading the file will report the error.
    return file;
  }
}

function searchPath(
  name: string,
  path: string,
  separator = ".",
  replacement: string = SEPARATOR,
): [string] | [undefined, string] {
  const relative = separator === "" ? name : name.split(separator).join(replacement);
  const candidates = path.split("?").join(relative).split(";");
  const found = candidates.find((candidate) => isFile(pathOf(candidate)));
  return found === undefined
    ? [undefined, `no file '${candidates.join("'\n\tno file '")}'`]
    : [found];
}

function searcher(
  field: "path" | "cpath",
  nameOf: (name: string) => string | undefined = (name) => name,
): NativeFunction {
  return new NativeFunction(
    pausable(function* (call) {
      const path = packageField(call, field);
      if (typeof path !== "string") throw new Fault(`'package.${field}' must be a string`);
      const name = nameOf(call.string(1));
      const [file, misses] = name === undefined ? [] : searchPath(name, path);
      if (file === undefined) return misses;
      // A miss and not an error, so that a module folder or a built-in module can still supply the name.
      if (field === "cpath") return `file '${file}' is a C module, which Moonwalk cannot load`;
      const loader = yield* loadModule(call, call.string(1), file);
      fileKeys.set(loader, keyOfFile(file));
      return [loader, file];
    }),
  );
}

const SEARCHERS = [
  searcher("path"),
  searcher("cpath"),
  searcher("cpath", (name) => (name.includes(".") ? name.split(".")[0] : undefined)),
];
const fileArgument = (call: NativeCall) => (call.arg(1) === undefined ? undefined : call.name(1));

const GLOBALS = members({
  dofile: pausable(function* (call) {
    const loaded = yield* loadFile(call, fileArgument(call), "bt", threadGlobals(call.machine));
    if (typeof loaded === "string") throw new Fault(loaded, false);
    return callYielding(call, loaded, []);
  }),
  loadfile: pausable(function* (call) {
    const environment = call.args.length > 2 ? call.arg(3) : threadGlobals(call.machine);
    return orMessage(yield* loadFile(call, fileArgument(call), call.name(2, "bt"), environment));
  }),
});

const PACKAGE = members({
  loadlib: () => [undefined, NO_C_MODULES, "absent"],
  searchpath: (call) =>
    searchPath(call.name(1), call.name(2), call.name(3, "."), call.name(4, SEPARATOR)),
});

export function openFileLoading(machine: Machine, { loadfile }: SystemProfile): void {
  const globals = addMembers(machine.ownRealm.globals, GLOBALS);
  if (loadfile) adapt(globals, { loadfile });
}

export function openSearchers(
  machine: Machine,
  profile: SystemProfile,
  ignoresEnvironment = false,
): void {
  const library = defineModule(
    machine,
    "package",
    PACKAGE,
    searchPaths(profile, ignoresEnvironment),
  );
  // The first line of `package.config` is the directory separator.
  library.setName("config", SEPARATOR + (library.get("config") as string).slice(1));
  for (const next of SEARCHERS) {
    if (profile.addSearcher) profile.addSearcher(library, next);
    else (library.get("searchers") as Table).append(next);
  }
}
