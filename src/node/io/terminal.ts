import fs from "node:fs";
import { loadBuiltin } from "../builtins.js";
import { statusOfDescriptor } from "../system/descriptors.js";

/** Nearly as good as `isTerminal`, without the milliseconds of loading Node's module for terminals. */
export function mayBeTerminal(status: fs.Stats | undefined): boolean {
  return (
    status?.isCharacterDevice() === true &&
    status.rdev !== fs.statSync("/dev/null", { throwIfNoEntry: false })?.rdev
  );
}

export function isTerminal(descriptor: number): boolean {
  return (
    mayBeTerminal(statusOfDescriptor(descriptor)) && loadBuiltin("node:tty").isatty(descriptor)
  );
}
