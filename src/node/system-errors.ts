/** Converts system errors and paths to and from their Lua forms. */
import { Halt } from "../interpreter/model/failure.js";
import { toTextOrBytes } from "../runtime/strings.js";
import type { Results } from "../runtime/values.js";
import { loadBuiltin } from "./builtins.js";
import { codeInC, IS_WINDOWS, WINDOWS_WORDING, withDeviceName } from "./system/windows.js";

/** Thrown by `os.exit`, and with status 141 by a write to a broken pipe. It does not end the process. */
export class LuaExit extends Halt {
  /** @param closesState whether finalizers are to run first */
  constructor(
    readonly status: number,
    readonly closesState = false,
  ) {
    super();
  }
}

/** Thrown where C Lua would die of `SIGPIPE`. A shell shows that as 128 plus the signal's number. */
export class BrokenPipe extends LuaExit {
  constructor() {
    super(128 + 13);
  }
}

/** C's `strerror` texts, where libuv's differ or Node's message has none. */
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

/** The error's text as C's `strerror` has it. Rethrows anything that is not a system error. */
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

/** The results of `action`, or `failureResults` if it throws. */
export function orFailure(action: () => Results, subject?: string): Results {
  try {
    return action();
  } catch (thrown) {
    return failureResults(thrown, subject);
  }
}

/** As `orFailure`, with `true` for success. */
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

export function pathOf(name: string): string | Buffer {
  const path = toTextOrBytes(cString(name));
  return typeof path === "string" ? withDeviceName(path) : Buffer.from(path);
}
