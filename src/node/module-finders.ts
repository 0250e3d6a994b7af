/** Finding modules by Luau path, and by name or steps in module folders. */
import path from "node:path";
import type { Steps } from "../interpreter/callbacks.js";
import type { NativeCall } from "../interpreter/native-call.js";
import { levelsFrom } from "../interpreter/stack.js";
import { Fault } from "../runtime/fault.js";
import { fromText, toText } from "../runtime/strings.js";
import type { Finder, Module } from "../stdlib/package/finders.js";
import { loadModule } from "./loading.js";
import { aliasTarget } from "./luaurc.js";
import { isFile, sourceFilesIn } from "./source-tree.js";

const ENDINGS = [".luau", ".lua", "/init.luau", "/init.lua"];

function* theOnly(
  call: NativeCall,
  name: string,
  files: string[],
  isNamed: boolean,
): Steps<Module> {
  if (files.length > 1)
    throw new Fault(`module '${name}' is ambiguous:\n\t${fromText(files.join("\n\t"))}`);
  const origin = fromText(files[0]);
  return { ...(yield* loadModule(call, name, origin)), origin, isNamed };
}

function requiringFile(call: NativeCall): string {
  for (const { site } of levelsFrom(call.caller, call.site)) {
    if (site.prototype?.chunk.name[0] === "@") return toText(site.prototype.chunk.name.slice(1));
  }
  return "stdin";
}

/** The folder that the first step of a path stands for. As in Luau, an `init` file is its folder. */
function startOfPath(step: string, file: string): string {
  const module = file.replace(/(^|\/)init\.luau?$/, "$1.").replace(/\.luau?$/, "");
  if (step === "@self") return module;
  return step[0] === "@"
    ? aliasTarget(step.slice(1), path.dirname(file))
    : path.join(module, "..", step);
}

/** `./x`, `../x`, `@self/x` and `@alias/x`.  */
export const LUAU_PATHS: Finder = {
  isEarly: true,
  names: () => [],
  *find(call, [name]) {
    if (!/^(\.\.?\/|@)/.test(name)) return undefined;
    const [head, ...rest] = toText(name).split("/");
    const stem = path.join(startOfPath(head, requiringFile(call)), ...rest);
    const files = ENDINGS.map((ending) => stem + ending).filter(isFile);
    if (files.length > 0) return yield* theOnly(call, name, files, false);
    return fromText(ENDINGS.map((ending) => `no file '${stem}${ending}'`).join("\n\t"));
  },
};

interface Candidate {
  file: string;
  /** Its path in its module folder. */
  steps: string[];
}

function candidatesIn(folder: string): Candidate[] {
  return sourceFilesIn(folder).map((file) => {
    const name = fromText(path.relative(folder, file)).replace(/(\/init)?\.luau?$/, "");
    return { file, steps: name.split(path.sep) };
  });
}

/** The shallowest files whose paths end in `wanted`. */
function bestMatches(candidates: Candidate[], wanted: string[]): string[] {
  const found = candidates.filter(
    ({ steps }) => steps.slice(-wanted.length).join("/") === wanted.join("/"),
  );
  const depth = found.reduce((least, { steps }) => Math.min(least, steps.length), Infinity);
  return found.filter(({ steps }) => steps.length === depth).map(({ file }) => file);
}

/** The folders are scanned when a module is first wanted, and again after each miss. */
export function moduleFolders(folders: readonly string[]): Finder {
  let candidates: Candidate[] = [];
  return {
    isEarly: false,
    names: () => candidates.map(({ steps }) => steps[steps.length - 1]),
    *find(call, steps) {
      const name = steps.join("/");
      const wanted = name.split(/[./]/);
      let files = bestMatches(candidates, wanted);
      if (files.length === 0) {
        candidates = folders.flatMap(candidatesIn);
        files = bestMatches(candidates, wanted);
      }
      if (files.length === 0) {
        return folders
          .map((folder) => `no module '${name}' in folder '${fromText(folder)}'`)
          .join("\n\t");
      }
      return { ...(yield* theOnly(call, name, files, steps.length === 1)), hasSteps: true };
    },
  };
}
