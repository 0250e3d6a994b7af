import { openBase } from "./base.js";
import { openCoroutine } from "./coroutine.js";
import type { Library } from "./library.js";
import { openTask } from "./task/task.js";

/** The libraries that need no operating system, in the order that they open. Each knows its dialects. */
export const LIBRARIES = {
  base: openBase,

  coroutine: openCoroutine,

  task: openTask,
} satisfies Record<string, Library>;
