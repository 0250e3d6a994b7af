import fs from "node:fs";
import { withSlashes } from "./system/windows.js";

/**
 * The `.lua` and `.luau` files at any depth, the shallowest first. A folder reached twice is read
 * once.
 */
export function sourceFilesIn(root: string): string[] {
  const files: string[] = [];
  const seen = new Set<string>();
  const folders = [withSlashes(root).replace(/\/+$/, "/")];
  for (const folder of folders) {
    try {
      const real = fs.realpathSync(folder);
      if (seen.has(real)) continue;
      seen.add(real);
      for (const name of fs.readdirSync(folder).sort()) {
        const path = folder.endsWith("/") ? folder + name : `${folder}/${name}`;
        if (!isFolder(path)) {
          if (/\.luau?$/.test(name)) files.push(path);
        } else if (name !== "node_modules" && name[0] !== ".") {
          folders.push(path);
        }
      }
    } catch {
      // Skip a folder that cannot be listed.
    }
  }
  return files;
}

export function statusOf(path: string | Buffer): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFolder(path: string): boolean {
  return statusOf(path)?.isDirectory() ?? false;
}

export function isFile(path: string | Buffer): boolean {
  return statusOf(path)?.isDirectory() === false;
}

/** The files that the paths name, or that are in the folders that they name. The default is `.`. */
export function sourceFilesAt(paths: readonly string[]): string[] {
  const expand = (path: string) =>
    isFolder(path) ? sourceFilesIn(path).sort() : [withSlashes(path)];
  return [...new Set((paths.length > 0 ? paths : ["."]).flatMap(expand))];
}
