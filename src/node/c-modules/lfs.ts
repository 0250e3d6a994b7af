/** LuaFileSystem 1.8.0. */
import fs from "node:fs";
import { fromText } from "../../runtime/strings.js";
import { Table } from "../../runtime/table.js";
import { isTruthy, type Results } from "../../runtime/values.js";
import { addMembers, members } from "../../stdlib/library.js";
import { Fault, type Machine, type NativeCall } from "../../stdlib/native.js";
import { streamArgument } from "../io/io.js";
import { orFailure, pathOf, reasonOf, succeeds, systemError } from "../system-errors.js";
import { timeOfDay } from "../system/clock.js";
import { pathTo } from "../system/descriptors.js";
import { IS_WINDOWS } from "../system/windows.js";
import { attributes, symlinkattributes } from "./lfs-attributes.js";
import { dir, lockDirectory } from "./lfs-objects.js";

const pathArgument = (call: NativeCall, position = 1) => pathOf(call.string(position));

/** `process.chdir` takes only text, so a path that is not UTF-8 is entered through a descriptor. */
function enter(path: string | Buffer): void {
  if (typeof path === "string") return process.chdir(path);
  const descriptor = fs.openSync(path, fs.constants.O_DIRECTORY);
  try {
    process.chdir(pathTo(descriptor));
  } finally {
    fs.closeSync(descriptor);
  }
}

function chdir(call: NativeCall): Results {
  const name = call.name(1);
  try {
    enter(pathOf(name));
    return true;
  } catch (thrown) {
    return [undefined, `Unable to change working directory to '${name}'\n${reasonOf(thrown)}\n`];
  }
}

function link(call: NativeCall): Results {
  const [target, path] = [pathArgument(call), pathArgument(call, 2)];
  return succeeds(() => (isTruthy(call.arg(3)) ? fs.symlinkSync : fs.linkSync)(target, path));
}

function touch(call: NativeCall): Results {
  const path = pathArgument(call);
  const access = call.args.length === 1 ? timeOfDay() : Math.trunc(call.double(2, 0)) || 0;
  const modification = call.integer(3, access);
  // Passed as strings, since Node reads a negative number as the current time.
  return succeeds(() => fs.utimesSync(path, `${access}`, `${modification}`));
}

function checkOpenFile(call: NativeCall, action: string): void {
  if (streamArgument(call)?.isClosed) throw new Fault(`${action}: closed file`);
}

/** Node has no way to lock a part of a file. */
function refuseRange(call: NativeCall, position: number): Results {
  call.integer(position, 0);
  call.integer(position + 1, 0);
  return [undefined, reasonOf(systemError("ENOSYS"))];
}

function lock(call: NativeCall): Results {
  checkOpenFile(call, "lock");
  const mode = call.string(2);
  const refusal = refuseRange(call, 3);
  if (!/^[rwu]/.test(mode)) throw new Fault("lock: invalid mode");
  return refusal;
}

function unlock(call: NativeCall): Results {
  checkOpenFile(call, "unlock");
  return refuseRange(call, 2);
}

function setmode(call: NativeCall): Results {
  checkOpenFile(call, "setmode");
  const mode = call.option(2, ["binary", "text"]);
  return orFailure(() => [true, streamArgument(call)?.setMode(mode) ?? "binary"]);
}

/** On Windows, `realpath` would resolve a mapped drive, which C does not. */
function currentFolder(): string {
  return IS_WINDOWS ? fromText(process.cwd()) : fs.realpathSync.native(".", "latin1");
}

/** As the C module does, it also sets the global `lfs`. */
export function createLfs({ realm }: Machine): Table {
  const lfs = addMembers(
    new Table(),
    members({
      attributes,
      chdir,
      currentdir: () => orFailure(currentFolder, "get_dir getcwd() failed"),
      dir,
      link,
      lock,
      lock_dir: lockDirectory,
      mkdir: (call) => succeeds(() => fs.mkdirSync(pathArgument(call), 0o775)),
      rmdir: (call) => succeeds(() => fs.rmdirSync(pathArgument(call))),
      setmode,
      symlinkattributes,
      touch,
      unlock,
      _COPYRIGHT: "Copyright (C) 2003-2017 Kepler Project",
      _DESCRIPTION:
        "LuaFileSystem is a Lua library developed to complement the set of functions related to file systems offered by the standard Lua distribution",
      _VERSION: "LuaFileSystem 1.8.0",
    }),
  );
  realm.setGlobal("lfs", lfs);
  return lfs;
}
