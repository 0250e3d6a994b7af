interface Builtins {
  "node:child_process": typeof import("node:child_process");
  "node:os": typeof import("node:os");
  "node:tty": typeof import("node:tty");
}

/** For the modules of Node that take milliseconds to load, and that most scripts never need. */
export function loadBuiltin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- the package is CommonJS
  return require(name);
}
