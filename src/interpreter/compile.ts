import type { Fold } from "../parser/constants.js";
import { parse } from "../parser/parse.js";
import { resolve } from "../parser/resolver.js";
import { allocation } from "../runtime/allocation.js";
import { detached } from "../runtime/strings.js";
import type { Value } from "../runtime/values.js";
import { buildCode } from "./builder/statements.js";
import type { Machine } from "./machine.js";
import { Chunk, Closure, sizeOfChunk, type Prototype } from "./model/closure.js";
import { Cell } from "./model/frame.js";
import { foldNumerals } from "./operations/constants.js";

interface CompileSettings {
  /** Top-level locals that last from chunk to chunk, for the REPL. */
  sharedLocals?: Map<string, Cell>;
  /** Called periodically with the chunk's size so far. It may throw. */
  onGrowth?: (bytes: number, tokens: number) => void;
}

/**
 * Turns a byte string into the prototype of its main function, or throws a `CompileError`.
 *
 * @param name as for `load`: `@file`, `=text`, or source
 */
export function compile(
  machine: Machine,
  source: string,
  name: string,
  { sharedLocals, onGrowth }: CompileSettings = {},
): Prototype {
  let bytes = 0;
  const parsed = parse(source, machine.dialect.syntax, (tokens) => {
    bytes = sizeOfChunk(source.length, tokens);
    onGrowth?.(bytes, tokens);
  });
  const fold: Fold = (node, left, right) => foldNumerals(machine.dialect, node, left, right);
  // Stop at the first error: formatting them all could take far longer than parsing.
  const resolution = resolve(parsed, sharedLocals?.keys(), fold, (error) => {
    throw error;
  });
  const chunk = new Chunk(
    machine,
    name,
    shortNameOf(machine, name, false),
    parsed.lines,
    resolution,
    bytes,
    buildCode,
  );
  chunk.sharedLocals = sharedLocals;
  // Capped to keep the tally a small integer in V8.
  allocation.bytes += Math.min(bytes, 2 ** 29);
  machine.watch?.onChunk(chunk);
  return chunk.prototypeOf(parsed.syntax);
}

/** A closure of a main function, with `environment` as its globals. */
export function instantiate(prototype: Prototype, environment: Value): Closure {
  const { sharedLocals } = prototype.chunk;
  const { realm } = prototype.chunk.machine;
  if (prototype.chunk.resolution.namesEnvironment && environment === realm.globals)
    realm.revealGlobals();
  const cells = prototype.upvalues.map(({ name }, index) =>
    index === 0 ? new Cell(environment) : (sharedLocals?.get(name) ?? new Cell(undefined)),
  );
  return new Closure(prototype, cells);
}

/** A chunk's name as messages show it. */
export function shortNameOf(machine: Machine, name: string, isForSyntaxError = true): string {
  const { wording, chunkNameWidth } = machine.dialect;
  return detached(wording.shortName?.(name, isForSyntaxError) ?? shortened(name, chunkNameWidth));
}

function shortened(name: string, width: number): string {
  if (name[0] === "=") return name.slice(1, width + 1);
  if (name[0] === "@")
    return name.length <= width + 1 ? name.slice(1) : `...${name.slice(3 - width)}`;
  const room = width - '[string "..."]'.length;
  const [firstLine] = name.slice(0, room).split("\n");
  return `[string "${firstLine}${firstLine === name && name.length < room ? "" : "..."}"]`;
}
