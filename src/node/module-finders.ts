import path from "node:path";
import { levelsFrom } from "../interpreter/model/stack.js";
import { fromText, toText } from "../runtime/strings.js";
import { Fault, pay, Price, type NativeCall } from "../stdlib/native.js";
import type { Finder, Module } from "../stdlib/package/finders.js";
import { keyOfFile, loadModule } from "./loading.js";
import { aliasTarget } from "./luaurc.js";
import { isFile, sourceFilesIn } from "./source-tree.js";
import { withSlashes } from "./system/windows.js";

const ENDINGS = [".luau", ".lua", `${path.sep}init.luau`, `${path.sep}init.lua`];

function theOnly(call: NativeCall, name: string, files: string[], mode?: string): Module {
  if (files.length > 1)
    throw new Fault(`module '${name}' is ambiguous:\n\t${fromText(files.join("\n\t"))}`);
  const origin = fromText(files[0]);
  const loader = () => loadModule(call, name, origin, mode);
  return { key: keyOfFile(origin), name, origin, loader, isNamed: false };
}

function requiringFile(call: NativeCall): string {
  for (const { site } of levelsFrom(call.caller, call.site)) {
    if (site.prototype?.chunk.name[0] === "@") return toText(site.prototype.chunk.name.slice(1));
  }
  return "stdin";
}

/** The file path, without extension, that a Luau path names. An `init` file stands for its folder. */
function stemOf(name: string, requirer: string): string {
  const module = withSlashes(requirer)
    .replace(/(^|\/)init\.luau?$/, "$1.")
    .replace(/\.luau?$/, "");
  const parent = path.join(module, "..");
  const [head, ...rest] = name.split(/[/\\]/);
  if (head.toLowerCase() === "@self") return path.join(module, ...rest);
  const start = head[0] === "@" ? aliasTarget(head.slice(1), parent) : path.join(parent, head);
  return path.join(start, ...rest);
}

/** `./x`, `../x`, `@self/x` and `@alias/x`. */
export const LUAU_PATHS: Finder = {
  isEarly: true,
  names: () => [],
  find(call, { segments, allowsFirst }) {
    const name = allowsFirst ? segments[0] : segments.join("/");
    if (!/^(\.\.?[/\\]|@)/.test(name)) return undefined;
    const stem = stemOf(toText(name), requiringFile(call));
    const files = ENDINGS.map((ending) => stem + ending).filter(isFile);
    if (files.length > 0) return theOnly(call, name, files);
    return fromText(ENDINGS.map((ending) => `no file '${stem}${ending}'`).join("\n\t"));
  },
};

interface Candidate {
  file: string;
  /** The file's path within its module folder. */
  segments: string[];
}

function candidatesIn(folder: string): Candidate[] {
  return sourceFilesIn(folder).map((file) => {
    const name = fromText(withSlashes(path.relative(folder, file))).replace(
      /(\/init)?\.luau?$/,
      "",
    );
    return { file, segments: name.split("/") };
  });
}

/** The shallowest files whose paths end in `wanted`. */
function bestMatches(candidates: Candidate[], wanted: string[]): string[] {
  const found = candidates.filter(
    ({ segments }) => segments.slice(-wanted.length).join("/") === wanted.join("/"),
  );
  const depth = found.reduce((least, { segments }) => Math.min(least, segments.length), Infinity);
  return found.filter(({ segments }) => segments.length === depth).map(({ file }) => file);
}

function isInside(folder: string, { file }: Candidate): boolean {
  const root = path.join(keyOfFile(fromText(folder)), path.sep);
  return keyOfFile(fromText(file)).startsWith(root);
}

/**
 * The folders are scanned when a module is first wanted, and again after each miss.
 *
 * @param isConfined for a sandbox: no binary chunks, and no links that lead out of the folders
 */
export function moduleFolders(folders: readonly string[], isConfined = false): Finder {
  const isAllowed = (candidate: Candidate) =>
    !isConfined || folders.some((folder) => isInside(folder, candidate));
  let candidates: Candidate[] = [];
  return {
    isEarly: false,
    names: () => candidates.map(({ segments }) => segments[segments.length - 1]),
    find(call, { segments }) {
      const name = segments.join("/");
      const wanted = name.split(/[./]/);
      let files = bestMatches(candidates, wanted);
      if (files.length === 0) {
        candidates = folders.flatMap(candidatesIn).filter(isAllowed);
        pay(Price.chunk * (folders.length + candidates.length));
        files = bestMatches(candidates, wanted);
      }
      if (files.length === 0) {
        return folders
          .map((folder) => `no module '${name}' in folder '${fromText(folder)}'`)
          .join("\n\t");
      }
      const module = theOnly(call, name, files, isConfined ? "t" : "bt");
      return { ...module, isNamed: segments.length === 1, hasSubmodules: true };
    },
  };
}
