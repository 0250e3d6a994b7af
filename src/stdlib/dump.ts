/**
 * `string.dump` and binary `load`. A dump holds source text, not code:
 *
 *     "\x1bMwk"  version (1 byte)  length of the body (8 hex digits)  checksum (8 hex digits)  body
 *
 * The body of version 1 is JSON with the fields of `Dump`, with one byte for each character.
 */
import { Closure, type Prototype } from "../interpreter/closure.js";
import { compile } from "../interpreter/compile.js";
import { Cell } from "../interpreter/frame.js";
import type { Machine } from "../interpreter/machine.js";
import type { NativeCall } from "../interpreter/native-call.js";
import { Fault } from "../runtime/fault.js";
import type { Value } from "../runtime/values.js";
import { defineModule, members, type Library } from "./library.js";

const SIGNATURE = "\x1bMwk";
const VERSION = 1;
const HEADER_LENGTH = SIGNATURE.length + 17;

interface Dump {
  dialect: string;
  /** Absent if debug information was stripped. */
  name?: string;
  /** A main chunk, or a chunk that declares the function's upvalues and returns it. */
  source: string;
  isMain: boolean;
  /** Line breaks to put before the source, so that its lines keep their numbers. */
  linesBefore: number;
}

function hex(value: number): string {
  return (value >>> 0).toString(16).padStart(8, "0");
}

function checksum(body: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < body.length; index++)
    hash = Math.imul(hash ^ body.charCodeAt(index), 16777619);
  return hex(hash);
}

/** The function as an expression, after declarations of what it uses from outside. */
function standalone({ chunk, syntax, upvalues }: Prototype): string {
  const { text } = chunk.lines;
  if (syntax.kind === "Chunk") return text;
  const { start, end } = syntax.span;
  const constants = new Map<string, string>();
  for (const [offset, { constant, name, declaration }] of chunk.resolution.variables) {
    if (!constant || offset < start || offset >= end || declaration!.span.start >= start) continue;
    const escaped =
      constant.kind === "String" &&
      [...constant.value].map((byte) => `\\${byte.charCodeAt(0)}`).join("");
    constants.set(
      name,
      `local ${name} <const> = ${escaped === false ? text.slice(constant.span.start, constant.span.end) : `"${escaped}"`};`,
    );
  }
  const locals = upvalues
    .filter(({ declaration }, index) => declaration || index > 0)
    .filter(({ name }) => name !== "_ENV");
  const [firstParameter] = syntax.parameters;
  const hasSelf = firstParameter !== undefined && text[firstParameter.span.start] === ":";
  const self = !hasSelf ? "" : syntax.parameters.length > 1 || syntax.isVararg ? "self," : "self";
  const body = text
    .slice(start, end)
    .replace(/^function[^(]*\(/, (head) => `function${head.replace(/[^\r\n]/g, "")}(${self}`);
  return `${locals.map(({ name }) => `local ${name};`).join("")}${[...constants.values()].join("")}return ${body}`;
}

function dump(call: NativeCall): string {
  const closure = call.function(1);
  if (!(closure instanceof Closure)) throw new Fault("unable to dump given function");
  const { chunk, syntax } = closure.prototype;
  call.reserve(2 * (syntax.span.end - syntax.span.start));
  const content: Dump = {
    dialect: call.machine.dialect.name,
    name: call.arg(2) || chunk.isStripped ? undefined : chunk.name,
    source: standalone(closure.prototype),
    isMain: syntax.kind === "Chunk",
    linesBefore: syntax.span.line - 1,
  };
  const body = JSON.stringify(content);
  return SIGNATURE + String.fromCharCode(VERSION) + hex(body.length) + checksum(body) + body;
}

function readDump(data: string): Dump | string {
  if (!SIGNATURE.startsWith(data.slice(0, SIGNATURE.length))) return "not a Moonwalk chunk";
  if (data.length < HEADER_LENGTH) return "truncated chunk";
  if (data.charCodeAt(SIGNATURE.length) !== VERSION) return "version mismatch";
  const body = data.slice(HEADER_LENGTH);
  if (body.length < parseInt(data.slice(5, 13), 16)) return "truncated chunk";
  try {
    const content = JSON.parse(body) as Dump;
    const isSound =
      typeof content.source === "string" &&
      typeof (content.name ?? "") === "string" &&
      content.linesBefore >= 0 &&
      content.linesBefore < 2 ** 28;
    return isSound && data.slice(5, HEADER_LENGTH) === hex(body.length) + checksum(body)
      ? content
      : "corrupted chunk";
  } catch {
    return "corrupted chunk";
  }
}

/** The machines that may load binary chunks. */
const trusting = new WeakSet<Machine>();

/** Gives the function, or the reason why not. */
export function undump(machine: Machine, data: string, environment: Value): Closure | string {
  if (!trusting.has(machine)) return "binary chunks are not allowed here";
  const content = readDump(data);
  if (typeof content === "string") return content;
  if ((content.dialect === "luau") !== (machine.dialect.name === "luau"))
    return "made for another dialect";
  let prototype = compile(
    machine,
    "\n".repeat(content.linesBefore) + content.source,
    content.name ?? "=?",
  );
  prototype.chunk.isStripped = content.name === undefined;
  if (!content.isMain && prototype.syntax.kind === "Chunk") {
    const last = prototype.syntax.body.at(-1);
    if (last?.kind !== "Return" || last.values[0]?.kind !== "Function") return "corrupted chunk";
    prototype = prototype.chunk.prototypeOf(last.values[0]);
  }
  return new Closure(
    prototype,
    prototype.upvalues.map((_, index) => new Cell(index === 0 ? environment : undefined)),
  );
}

const DUMP = members({ dump });

export const openDump: Library = (machine) => {
  trusting.add(machine);
  defineModule(machine, "string", DUMP);
};
