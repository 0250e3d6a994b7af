import fs from "node:fs";
import { setMetatable } from "../../interpreter/model/metatables.js";
import { fromText } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { NO_VALUES, Userdata, type Results, type Tracer } from "../../runtime/values.js";
import { members, type Members } from "../../stdlib/library.js";
import { Fault, NativeFunction, pay, Price, type NativeCall } from "../../stdlib/native.js";
import { pathOf, reasonOf, succeeds } from "../system-errors.js";
import { IS_WINDOWS } from "../system/windows.js";

const DIRECTORY = "directory metatable";
const LOCK = "lock metatable";

/** The entries are read all at once, so that a directory left open holds no descriptor. */
class Directory extends Userdata {
  /** @param unread the remaining names in reverse order, or undefined once closed */
  constructor(public unread: string[] | undefined) {
    super();
  }

  override trace(tracer: Tracer): void {
    super.trace(tracer);
    tracer.visit(this.unread);
  }
}

class Lock extends Userdata {
  /** @param path undefined once the lock is freed */
  constructor(public path: string | Buffer | undefined) {
    super();
  }
}

/** In the system's order, which `readdirSync` does not keep. */
function namesIn(call: NativeCall, path: string | Buffer): string[] {
  // Deno gives names only as text.
  const givesText = process.versions.deno !== undefined;
  const folder = fs.opendirSync(path, givesText ? undefined : { encoding: "latin1" });
  const names = [".", ".."];
  try {
    for (let entry; (entry = folder.readSync()); pay(Price.record)) names.push(entry.name);
  } finally {
    folder.closeSync();
  }
  return givesText ? names.map(fromText) : names;
}

function directoryArgument(call: NativeCall): Directory {
  const value = call.arg(1);
  if (value instanceof Directory) return value;
  throw call.badType(1, DIRECTORY);
}

function next(call: NativeCall): Results {
  const directory = directoryArgument(call);
  if (directory.unread === undefined) throw call.badArgument(1, "closed directory");
  return directory.unread.pop() ?? close(call);
}

function close(call: NativeCall): Results {
  directoryArgument(call).unread = undefined;
  return NO_VALUES;
}

function free(call: NativeCall): Results {
  const lock = call.arg(1);
  if (!(lock instanceof Lock)) throw call.badType(1, LOCK);
  const { path } = lock;
  lock.path = undefined;
  if (path !== undefined) succeeds(() => fs.unlinkSync(path));
  return NO_VALUES;
}

const metatableOf = (name: string, methods: Members, metamethods: Members) =>
  Table.of({ __name: name, __index: Table.of(methods), ...metamethods });

const createDirectoryMetatable = () =>
  metatableOf(DIRECTORY, members({ next, close }), members({ __gc: close, __close: close }));

const createLockMetatable = () => metatableOf(LOCK, members({ free }), members({ __gc: free }));

export function dir(call: NativeCall): Results {
  const name = call.name(1);
  let directory: Directory;
  try {
    directory = new Directory(namesIn(call, pathOf(name)).reverse());
  } catch (thrown) {
    throw new Fault(`cannot open ${name}: ${reasonOf(thrown)}`);
  }
  directory.metatable = call.machine.ownRealm.state(createDirectoryMetatable);
  return [new NativeFunction(next), directory, undefined, directory];
}

export function lockDirectory(call: NativeCall): Results {
  const path = pathOf(`${call.name(1)}/lockfile.lfs`);
  try {
    // On Windows a link needs privileges, so the C module makes a file.
    if (IS_WINDOWS) fs.writeFileSync(path, "", { flag: "wx" });
    else fs.symlinkSync("lock", path);
  } catch (thrown) {
    return [undefined, reasonOf(thrown)];
  }
  const lock = new Lock(path);
  setMetatable(call.machine, lock, call.machine.ownRealm.state(createLockMetatable));
  return lock;
}
