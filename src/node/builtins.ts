/**
 * The one place that loads Node's own modules; the build sends every `node:` import through it. A
 * bundle in the form of an ES module has no `require`, so the ES entries hand one in.
 */
interface Builtins {
  "node:child_process": typeof import("node:child_process");
  "node:net": typeof import("node:net");
  "node:os": typeof import("node:os");
  "node:tty": typeof import("node:tty");
  "node:worker_threads": typeof import("node:worker_threads");
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- the package is CommonJS
let load: (name: string) => unknown = process.getBuiltinModule ?? ((name) => require(name));

export function useLoader(loader: typeof load): void {
  load = loader;
}

/** Called directly for the modules that take milliseconds to load, and that most scripts never need. */
export function loadBuiltin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return load(name) as Builtins[Name];
}
