import fs from "node:fs";
import { loadBuiltin } from "../builtins.js";

/** Nearly as good as `isTerminal`, without the milliseconds of loading Node's module for terminals. */
export function mayBeTerminal(status: fs.Stats): boolean {
  return (
    status.isCharacterDevice() &&
    status.rdev !== fs.statSync("/dev/null", { throwIfNoEntry: false })?.rdev
  );
}

export function isTerminal(descriptor: number): boolean {
  return mayBeTerminal(fs.fstatSync(descriptor)) && loadBuiltin("node:tty").isatty(descriptor);
}
