import path from "node:path";
import { DEFAULT_DIALECT, DIALECT_NAMES } from "../interpreter/dialects/dialects.js";
import type { DialectName } from "../interpreter/model/dialect-name.js";
import { readTextFile } from "../node/source-file.js";
import { withSlashes } from "../node/system/windows.js";
import { Fault } from "../runtime/fault.js";
import { toText } from "../runtime/strings.js";

export interface Skip {
  /** The first and the last. */
  lines: [number, number];
  reason: string;
}

export interface Entry {
  name: string;
  /** Replaces the manifest's. */
  prelude?: string;
  skips?: Skip[];
}

export interface Manifest {
  version: 1;
  dialect?: DialectName;
  prelude?: string;
  files: Entry[];
}

function isSound(skip: Skip | null): boolean {
  if (typeof skip?.reason !== "string" || skip.reason === "" || !Array.isArray(skip.lines))
    return false;
  return skip.lines[0] >= 1 && skip.lines[0] <= skip.lines[1];
}

function mistakeInEntry(entry: Entry | null): string | undefined {
  if (
    typeof entry?.name !== "string" ||
    path.isAbsolute(entry.name) ||
    withSlashes(entry.name).split("/").includes("..")
  ) {
    return 'each file needs a "name" inside the root';
  }
  if (typeof (entry.prelude ?? "") !== "string")
    return `the "prelude" of ${entry.name} must be a string`;
  const skips = entry.skips ?? [];
  if (Array.isArray(skips) && skips.every(isSound)) return undefined;
  return `each skip of ${entry.name} needs "lines": [first, last] and a "reason"`;
}

function mistakeIn(manifest: Manifest | null): string | undefined {
  if (manifest?.version !== 1) return '"version" must be 1';
  if (!DIALECT_NAMES.includes(manifest.dialect ?? DEFAULT_DIALECT.name))
    return `"dialect" must be one of ${DIALECT_NAMES.join(", ")}`;
  if (typeof (manifest.prelude ?? "") !== "string") return '"prelude" must be a string';
  if (!Array.isArray(manifest.files)) return '"files" must be a list';
  return manifest.files.map(mistakeInEntry).find((mistake) => mistake !== undefined);
}

export function readManifest(file: string): Manifest {
  let manifest: Manifest;
  try {
    manifest = JSON.parse(toText(readTextFile(file)));
  } catch (thrown) {
    const { message } = thrown as Error | Fault;
    throw new Error(thrown instanceof Fault ? toText(message) : `${file}: ${message}`, {
      cause: thrown,
    });
  }
  const mistake = mistakeIn(manifest);
  if (mistake) throw new Error(`${file}: ${mistake}`);
  return manifest;
}
