import { Halt } from "../interpreter/failure.js";
import { toTextOrBytes } from "../runtime/strings.js";
import type { Results } from "../runtime/values.js";

/**
 * Thrown by `os.exit`, and when the reader of standard output has gone. It leaves the process
 * alone.
 */
export class LuaExit extends Halt {
  /** @param closesState whether finalizers are to run first */
  constructor(
    readonly status: number,
    readonly closesState = false,
  ) {
    super();
  }
}

const C_WORDING: Record<string, string | undefined> = {
  EISDIR: "Is a directory",
  EEXIST: "File exists",
  ESPIPE: "Illegal seek",
  ENAMETOOLONG: "File name too long",
  EBADF: "Bad file descriptor",
  EINVAL: "Invalid argument",
};

export function systemError(code: "EBADF" | "EINVAL" | "ESPIPE"): Error {
  return Object.assign(new Error(code), {
    code,
    errno: { EBADF: -9, EINVAL: -22, ESPIPE: -29 }[code],
  });
}

/** As C's `strerror` would say it. Throws again what is not an error of the system. */
export function reasonOf(thrown: unknown): string {
  const { code, message } = thrown as NodeJS.ErrnoException;
  if (typeof code !== "string") throw thrown;
  const text = C_WORDING[code] ?? /^\w+: ([^,]+)/.exec(message)?.[1] ?? code;
  return text[0].toUpperCase() + text.slice(1);
}

/** The results of `action`, or nil, a message and an error number. */
export function orFailure(action: () => Results, subject?: string): Results {
  try {
    return action();
  } catch (thrown) {
    const reason = reasonOf(thrown);
    return [
      undefined,
      subject === undefined ? reason : `${subject}: ${reason}`,
      Math.abs((thrown as NodeJS.ErrnoException).errno ?? 0),
    ];
  }
}

/** A Lua string as a path. As in C, it ends at a NUL. */
export function pathOf(name: string): string | Buffer {
  const path = toTextOrBytes(name.split("\0")[0]);
  return typeof path === "string" ? path : Buffer.from(path);
}
