/** Facts about Windows and its C runtime. The functions change nothing on another system. */

export const IS_WINDOWS = process.platform === "win32";

/** A path with `/` between its segments, which Windows takes as well as `\`. */
export function withSlashes(path: string): string {
  return IS_WINDOWS ? path.replaceAll("\\", "/") : path;
}

/** C takes `NUL` for the null device, where Node would make a file of that name. */
export function withDeviceName(path: string): string {
  return IS_WINDOWS && /^nul:?$/i.test(path) ? "\\\\.\\NUL" : path;
}

export const commandInterpreter = () => process.env.ComSpec ?? "cmd.exe";

/** The C runtime has fewer error codes than libuv. */
const C_CODES: Record<string, string | undefined> = {
  EBUSY: "EACCES",
  EISDIR: "EACCES",
  EOF: "EPIPE",
  EPERM: "EACCES",
  UNKNOWN: "EINVAL",
};

/** The name of the error that C reports, given Node's. */
export function codeInC(code: string): string {
  return (IS_WINDOWS && C_CODES[code]) || code;
}

/** Where the C runtime's `strerror` differs from that of Linux. */
export const WINDOWS_WORDING = {
  E2BIG: "Arg list too long",
  ENAMETOOLONG: "Filename too long",
  ENOMEM: "Not enough space",
  ESPIPE: "Invalid seek",
  EXDEV: "Improper link",
};
