/**
 * The process's arguments and environment as byte strings. Node decodes them as UTF-8, with U+FFFD for
 * invalid bytes, and only Linux's `/proc` still has the originals.
 */
import fs from "node:fs";
import { fromText, toText } from "../../runtime/strings.js";
import { HAS_PROC } from "./descriptors.js";

const isDamaged = (text = "") => text.includes("\ufffd");

function originals(name: "cmdline" | "environ"): string[] {
  if (!HAS_PROC) return [];
  try {
    return fs.readFileSync(`/proc/self/${name}`, "latin1").split("\0").slice(0, -1);
  } catch {
    return [];
  }
}

/** `process.argv`, from the command's own path on. */
export function commandWords(): string[] {
  const words = process.argv.slice(1);
  const all = words.some(isDamaged) ? originals("cmdline") : [];
  return words.map((word, index) => {
    const original = all.at(index - words.length);
    return original !== undefined && toText(original) === word ? original : fromText(word);
  });
}

/** The variables whose values Node has damaged, with their true bytes. */
export function damagedVariables(): [name: string, value: string][] {
  if (!Object.values(process.env).some(isDamaged)) return [];
  return originals("environ").flatMap((entry) => {
    const name = entry.split("=", 1)[0];
    const value = entry.slice(name.length + 1);
    const text = toText(value);
    return isDamaged(text) && process.env[toText(name)] === text ? [[name, value]] : [];
  });
}

export function environmentVariable(name: string): string | undefined {
  // Node does not show a variable whose name is not UTF-8.
  if (fromText(toText(name)) !== name)
    return originals("environ")
      .find((entry) => entry.startsWith(`${name}=`))
      ?.slice(name.length + 1);
  const value: unknown = process.env[toText(name)];
  if (typeof value !== "string") return undefined;
  const original = isDamaged(value) ? new Map(damagedVariables()).get(name) : undefined;
  return original ?? fromText(value);
}
