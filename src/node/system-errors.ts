/** The operating system's errors and names, as Lua gives and takes them. */
import { Halt } from "../interpreter/model/failure.js";
import { toTextOrBytes } from "../runtime/strings.js";
import type { Results } from "../runtime/values.js";
import { loadBuiltin } from "./builtins.js";
import { codeInC, IS_WINDOWS, WINDOWS_WORDING, withDeviceName } from "./system/windows.js";

/**
 * Thrown by `os.exit`, and with status 141 by a write to a pipe whose reader has gone. It leaves the
 * process alone.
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

/** Where C Lua is ended by `SIGPIPE`. The status is what a shell shows for that. */
export class BrokenPipe extends LuaExit {
  constructor() {
    super(128 + 13);
  }
}

/** Where libuv's words are not those of C's `strerror`, or Node's message lacks them. */
const C_WORDING: Record<string, string | undefined> = {
  E2BIG: "Argument list too long",
  EACCES: "Permission denied",
  EAGAIN: "Resource temporarily unavailable",
  EBADF: "Bad file descriptor",
  EBUSY: "Device or resource busy",
  EEXIST: "File exists",
  EINVAL: "Invalid argument",
  EIO: "Input/output error",
  EISDIR: "Is a directory",
  ELOOP: "Too many levels of symbolic links",
  EMFILE: "Too many open files",
  ENAMETOOLONG: "File name too long",
  ENFILE: "Too many open files in system",
  ENOENT: "No such file or directory",
  ENOMEM: "Cannot allocate memory",
  ENOSYS: "Function not implemented",
  ESPIPE: "Illegal seek",
  ETXTBSY: "Text file busy",
  EXDEV: "Invalid cross-device link",
  ...(IS_WINDOWS && WINDOWS_WORDING),
};

const errorNumbers = () => loadBuiltin("node:os").constants.errno;

type ErrorCode = keyof ReturnType<typeof errorNumbers>;

export function systemError(code: ErrorCode): Error {
  return Object.assign(new Error(code), { code });
}

/** C's name for an error of the system, such as `ENOENT`. Undefined for anything else. */
export function codeOf(thrown: unknown): string | undefined {
  const code = (thrown as NodeJS.ErrnoException | undefined)?.code;
  return typeof code === "string" ? codeInC(code) : undefined;
}

export function systemErrorNumbered(errno: number): Error {
  const codes = Object.keys(errorNumbers()) as ErrorCode[];
  return systemError(codes.find((code) => errorNumbers()[code] === errno) ?? "EINVAL");
}

/** As C's `strerror` would say it. Throws again what is not an error of the system. */
export function reasonOf(thrown: unknown): string {
  const code = codeOf(thrown);
  if (code === undefined) throw thrown;
  const { message } = thrown as Error;
  const text = C_WORDING[code] ?? /^\w+: ([^,]+)/.exec(message)?.[1] ?? code;
  return text[0].toUpperCase() + text.slice(1);
}

/** Nil, a message and an error number. */
export function failureResults(thrown: unknown, subject?: string): [undefined, string, number] {
  const reason = reasonOf(thrown);
  return [
    undefined,
    subject === undefined ? reason : `${cString(subject)}: ${reason}`,
    // On Windows, the error's own number is libuv's and not C's.
    errorNumbers()[codeOf(thrown) as ErrorCode] ??
      Math.abs((thrown as NodeJS.ErrnoException).errno ?? 0),
  ];
}

/** The results of `action`, or those of its failure. */
export function orFailure(action: () => Results, subject?: string): Results {
  try {
    return action();
  } catch (thrown) {
    return failureResults(thrown, subject);
  }
}

/** True, or the results of a failure. */
export function succeeds(action: () => void, subject?: string): Results {
  return orFailure(() => {
    action();
    return true;
  }, subject);
}

/** A Lua string as C sees it, which is up to a NUL. */
export function cString(bytes: string): string {
  return bytes.split("\0", 1)[0];
}

/** A Lua string as a path. */
export function pathOf(name: string): string | Buffer {
  const path = toTextOrBytes(cString(name));
  return typeof path === "string" ? withDeviceName(path) : Buffer.from(path);
}
