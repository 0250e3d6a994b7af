import { parse } from "../parser/parse.js";
import { resolve } from "../parser/resolver.js";
import { allocation } from "../runtime/allocation.js";
import type { Value } from "../runtime/values.js";
import { buildCode } from "./builder/statements.js";
import type { Machine } from "./machine.js";
import { BYTES_PER_SOURCE_BYTE, Chunk, Closure, type Prototype } from "./model/closure.js";
import { Cell } from "./model/frame.js";
import { foldNumerals } from "./operations/constants.js";

/**
 * Turns a byte string into the prototype of its main function, or throws a `CompileError`.
 *
 * @param name as for `load`: `@file`, `=text`, or source
 * @param sharedLocals top-level locals that last from chunk to chunk, for the REPL
 */
export function compile(
  machine: Machine,
  source: string,
  name: string,
  sharedLocals?: Map<string, Cell>,
): Prototype {
  const parsed = parse(source, machine.dialect.syntax);
  const resolution = resolve(parsed, sharedLocals?.keys(), (node, left, right) =>
    foldNumerals(machine.dialect, node, left, right),
  );
  for (const error of resolution.errors) throw error;
  const chunk = new Chunk(
    machine,
    name,
    shortNameOf(machine, name),
    parsed.lines,
    resolution,
    buildCode,
  );
  chunk.sharedLocals = sharedLocals;
  allocation.bytes += Math.min(source.length * BYTES_PER_SOURCE_BYTE, 2 ** 29);
  return chunk.prototypeOf(parsed.syntax);
}

/** A closure of a main function, with `environment` as its globals. */
export function instantiate(prototype: Prototype, environment: Value): Closure {
  const { sharedLocals } = prototype.chunk;
  const cells = prototype.upvalues.map(({ name }, index) =>
    index === 0 ? new Cell(environment) : (sharedLocals?.get(name) ?? new Cell(undefined)),
  );
  return new Closure(prototype, cells);
}

/** A chunk's name as messages show it. */
export function shortNameOf(machine: Machine, name: string): string {
  const width = machine.dialect.chunkNameWidth;
  if (name[0] === "=") return name.slice(1, width + 1);
  if (name[0] === "@")
    return name.length <= width + 1 ? name.slice(1) : `...${name.slice(3 - width)}`;
  const room = width - '[string "..."]'.length;
  const [firstLine] = name.slice(0, room).split("\n");
  return `[string "${firstLine}${firstLine === name && name.length < room ? "" : "..."}"]`;
}
