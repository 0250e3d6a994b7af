import { openBase } from "./base.js";
import { openBit32 } from "./bit32.js";
import { openCoroutine } from "./coroutine.js";
import type { Library } from "./library.js";
import { openBuffer } from "./luau/buffer.js";
import { openVector } from "./luau/vector.js";
import { openMath } from "./math/math.js";
import { openOs } from "./os/os.js";
import { openPackage } from "./package/package.js";
import { openString } from "./string/string.js";
import { openTable } from "./table/table.js";
import { openTask } from "./task/task.js";
import { openUtf8 } from "./utf8.js";

/** The libraries that are safe in a sandbox, in the order that they open. Each knows its dialects. */
export const LIBRARIES = {
  base: openBase,
  package: openPackage,
  coroutine: openCoroutine,
  table: openTable,
  string: openString,
  math: openMath,
  utf8: openUtf8,
  os: openOs,
  bit32: openBit32,
  task: openTask,
  buffer: openBuffer,
  vector: openVector,
} satisfies Record<string, Library>;
