/** Finding modules by Luau path, and by name or steps in module folders. */
import path from "node:path";
import type { Steps } from "../interpreter/callbacks.js";
import type { NativeCall } from "../interpreter/native-call.js";
import { levelsFrom } from "../interpreter/stack.js";
import { Fault } from "../runtime/fault.js";
import { fromText, toText } from "../runtime/strings.js";
import type { Finder, Module } from "../stdlib/package/package.js";
import { loadModule } from "./loading.js";
import { isFile, readSourceFile, sourceFilesIn } from "./source-file.js";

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

function aliasTarget(alias: string, from: string): string {
  for (
    let folder = path.resolve(from), previous = "";
    folder !== previous;
    previous = folder, folder = path.dirname(folder)
  ) {
    const file = path.join(folder, ".luaurc");
    if (!isFile(file)) continue;
    // The file is JSON with comments and trailing commas.
    const json = toText(readSourceFile(file))
      .replace(/("(?:\\.|[^"\\])*")|(?:\/\/|--).*|\/\*[^]*?\*\//g, "$1")
      .replace(/("(?:\\.|[^"\\])*")|,(?=\s*[}\]])/g, "$1");
    let aliases: [string, unknown][];
    try {
      aliases = Object.entries(JSON.parse(json).aliases ?? {});
    } catch {
      throw new Fault(`${fromText(file)} is not valid JSON`);
    }
    const target = aliases.find(([name]) => name.toLowerCase() === alias.toLowerCase())?.[1];
    if (typeof target === "string") return path.resolve(folder, target);
  }
  throw new Fault(`no .luaurc defines the alias '@${fromText(alias)}'`);
}

/** `./x`, `../x`, `@self/x` and `@alias/x`. As in Luau, an `init` file stands for its folder. */
export const LUAU_PATHS: Finder = {
  isEarly: true,
  names: () => [],
  *find(call, [name]) {
    if (!/^(\.\.?\/|@)/.test(name)) return undefined;
    const file = requiringFile(call);
    const module = file.replace(/(^|\/)init\.luau?$/, "$1.").replace(/\.luau?$/, "");
    const [head, ...rest] = toText(name).split("/");
    const base =
      head === "@self"
        ? module
        : head[0] === "@"
          ? aliasTarget(head.slice(1), path.dirname(file))
          : path.join(module, "..", head);
    const stem = path.join(base, ...rest);
    const files = ENDINGS.map((ending) => stem + ending).filter(isFile);
    if (files.length > 0) return yield* theOnly(call, name, files, false);
    return fromText(ENDINGS.map((ending) => `no file '${stem}${ending}'`).join("\n\t"));
  },
};

export function moduleFolders(folders: readonly string[]): Finder {
  let index: { file: string; steps: string[] }[] | undefined;
  const scan = () =>
    (index = folders.flatMap((folder) =>
      sourceFilesIn(folder).map((file) => ({
        file,
        steps: fromText(path.relative(folder, file))
          .replace(/(\/init)?\.luau?$/, "")
          .split(path.sep),
      })),
    ));
  const matches = (entries: NonNullable<typeof index>, wanted: string[]) => {
    const found = entries.filter(({ steps }) =>
      wanted.every((step, position) => steps[steps.length - wanted.length + position] === step),
    );
    const depth = found.reduce((least, { steps }) => Math.min(least, steps.length), Infinity);
    return found.filter(({ steps }) => steps.length === depth).map(({ file }) => file);
  };
  return {
    isEarly: false,
    names: () => (index ?? scan()).map(({ steps }) => steps[steps.length - 1]),
    *find(call, steps) {
      const wanted = steps.flatMap((step) => step.split(/[./]/));
      let files = matches(index ?? [], wanted);
      if (files.length === 0) files = matches(scan(), wanted);
      if (files.length > 0)
        return {
          ...(yield* theOnly(call, steps.join("/"), files, steps.length === 1)),
          hasSteps: true,
        };
      return folders
        .map((folder) => `no module '${steps.join("/")}' in folder '${fromText(folder)}'`)
        .join("\n\t");
    },
  };
}
