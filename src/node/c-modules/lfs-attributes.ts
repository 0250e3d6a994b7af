import fs from "node:fs";
import { fromBigInt } from "../../runtime/long.js";
import { Table } from "../../runtime/table.js";
import { first, isNumber, type Results } from "../../runtime/values.js";
import { addMembers, type Members } from "../../stdlib/library.js";
import { Fault, type NativeCall } from "../../stdlib/native.js";
import { orFailure, pathOf } from "../system-errors.js";
import { IS_WINDOWS } from "../system/windows.js";

const NANOSECONDS = 1_000_000_000n;

function modeOf(status: fs.BigIntStats): string {
  if (status.isFile()) return "file";
  if (status.isDirectory()) return "directory";
  if (status.isSymbolicLink()) return "link";
  if (status.isSocket()) return "socket";
  if (status.isFIFO()) return "named pipe";
  if (status.isCharacterDevice()) return "char device";
  return status.isBlockDevice() ? "block device" : "other";
}

function attributesOf({ dialect }: NativeCall, status: fs.BigIntStats): Members {
  const integer = (value: bigint) => dialect.integer(fromBigInt(value));
  const seconds = (time: bigint) =>
    integer((time < 0n ? time - NANOSECONDS + 1n : time) / NANOSECONDS);
  const bits = Number(status.mode);
  return {
    mode: modeOf(status),
    dev: integer(status.dev),
    ino: integer(status.ino),
    nlink: integer(status.nlink),
    uid: integer(status.uid),
    gid: integer(status.gid),
    rdev: integer(status.rdev),
    access: seconds(status.atimeNs),
    modification: seconds(status.mtimeNs),
    change: seconds(status.ctimeNs),
    size: integer(status.size),
    permissions: [..."rwxrwxrwx"].map((right, at) => (bits & (0o400 >> at) ? right : "-")).join(""),
    ...(!IS_WINDOWS && { blocks: integer(status.blocks), blksize: integer(status.blksize) }),
  };
}

/** One attribute by its name, or all in a table, which the caller may supply. */
function describe(call: NativeCall, inspect: typeof fs.statSync): Results {
  const name = call.name(1);
  const wanted = call.arg(2);
  return orFailure(() => {
    const all = attributesOf(call, inspect(pathOf(name), { bigint: true }));
    if (typeof wanted !== "string" && !isNumber(wanted))
      return addMembers(wanted instanceof Table ? wanted : new Table(), all);
    const attribute = call.name(2);
    if (Object.hasOwn(all, attribute)) return all[attribute];
    throw new Fault(`invalid attribute name '${attribute}'`);
  }, `cannot obtain information from file '${name}'`);
}

export const attributes = (call: NativeCall): Results => describe(call, fs.statSync);

export function symlinkattributes(call: NativeCall): Results {
  const path = pathOf(call.string(1));
  // Deno returns a string even when asked for a buffer.
  const readTarget = () =>
    orFailure(
      () => Buffer.from(fs.readlinkSync(path, "buffer")).toString("latin1"),
      "could not obtain link target",
    );
  if (call.arg(2) === "target") return readTarget();
  const results = describe(call, fs.lstatSync);
  if (results instanceof Table && results.get("mode") === "link")
    results.set("target", first(readTarget()));
  return results;
}
