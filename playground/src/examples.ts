import coroutines from "../examples/coroutines.lua";
import debugging from "../examples/debugging.lua";
import hints from "../examples/hints.lua";
import integers from "../examples/integers.lua";
import loops from "../examples/loops.lua";
import luau from "../examples/luau.lua";
import tables from "../examples/tables.lua";
import tasks from "../examples/tasks.lua";
import { isDialect, type Script } from "./script.js";

/** Each is also a test of the conformance harness, whose comments are not for the reader. */
function example(title: string, text: string): Script & { title: string } {
  const [directive = "", dialect] = /^-- dialect: (\w+)\n/.exec(text) ?? [];
  const source = text.slice(directive.length).replace(/ -- error: .*/, "");
  return { title, source, dialect: isDialect(dialect) ? dialect : "lua" };
}

export const EXAMPLES = [
  example("Labeled break", loops),
  example("The table library", tables),
  example("Coroutines", coroutines),
  example("Tasks", tasks),
  example("Luau's types", luau),
  example("64-bit integers", integers),
  example("Errors with hints", hints),
  example("The debugger", debugging),
];
