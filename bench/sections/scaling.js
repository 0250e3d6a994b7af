// The cases of scaling.lua.
import { heading, LUA, MOONWALK, node, numberFrom, row, times } from "./common.js";

/** The JIT would take over part of the way through, and so blur the ratios. */
const TREE_WALKER = [...MOONWALK, "--no-jit"];

const STANDARD = {
  append: "`s = s .. x`",
  appendAndRead: "the same, with reads",
  queue: "a queue",
  backwards: "an array filled backwards",
  keys: "distinct keys",
  drain: "draining with `next`",
  source: "a long source file",
};
const EXTENDED = ["removeWhere", "transform", "unique", "condense", "GetIntersection"];
const PREDICATES = ["where", "first", "contains", "count", "removeWhere", "transform"];

function median(command, call) {
  const run = () => numberFrom(...command, "-e", `print(dofile("scaling.lua").${call})`);
  return times([run(), run(), run()].sort((a, b) => a - b)[1]);
}

const growth = (command, name) => median(command, `growth("${name}")`);
const memory = (name) => times(node("--expose-gc", "measure.js", "held", "moonwalk", name));

export function scaling() {
  heading("Ten times the work", "Time", "Time on lua5.4", "Memory held");
  for (const [name, label] of Object.entries(STANDARD)) {
    row(label, growth(TREE_WALKER, name), growth(LUA, name), memory(name));
  }
  for (const name of EXTENDED) row(`\`${name}\``, growth(TREE_WALKER, name), "", memory(name));
  heading("Predicate function", "Time ÷ the same loop in Lua");
  for (const name of PREDICATES) row(`\`${name}\``, median(TREE_WALKER, `versusLoop("${name}")`));
}
