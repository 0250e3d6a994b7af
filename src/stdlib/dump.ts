/**
 * `string.dump` and binary `load`. A dump holds source text, not code:
 *
 *     "\x1bMwk"  version (1 byte)  length of the body (8 hex digits)  checksum (8 hex digits)  body
 *
 * The body of version 1 is JSON with the fields of `Dump`, with one byte for each character.
 */
import type { IToken } from "chevrotain";
import { compile } from "../interpreter/compile.js";
import { DIALECTS } from "../interpreter/dialects/dialects.js";
import { Closure, type Chunk, type Prototype } from "../interpreter/model/closure.js";
import { Cell } from "../interpreter/model/frame.js";
import { Scanner } from "../lexer/lexer.js";
import { LeftParen } from "../lexer/tokens.js";
import type * as ast from "../parser/ast.js";
import { checksum } from "../runtime/strings.js";
import { isTruthy, type Value } from "../runtime/values.js";
import { defineModule, members, type Library } from "./library.js";
import { Fault, type Machine, type NativeCall } from "./native.js";

const SIGNATURE = "\x1bMwk";
const VERSION = 1;
const HEADER_LENGTH = SIGNATURE.length + 1 + 8 + 8;
/** Bounds the run of line breaks that loading a dump can allocate. */
const MAX_LINES_BEFORE = 2 ** 28;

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

/** The length and checksum fields of the header. */
function sealOf(body: string): string {
  return body.length.toString(16).padStart(8, "0") + checksum(body);
}

function sourceOf(literal: ast.Literal): string {
  if (literal.kind === "Nil") return "nil";
  if (literal.kind === "Boolean") return `${literal.value}`;
  if (literal.kind === "Number") return literal.text;
  return `"${[...literal.value].map((byte) => `\\${byte.charCodeAt(0)}`).join("")}"`;
}

/** Redeclares the outer `<const>` variables that a function uses, since those are not upvalues. */
function outerConstants({ resolution }: Chunk, { start, end }: ast.Span): string {
  const declarations = new Map<string, string>();
  for (const [offset, { constant, name, declaration }] of resolution.variables) {
    if (!constant || offset < start || offset >= end || declaration!.span.start >= start) continue;
    declarations.set(name, `local ${name} <const> = ${sourceOf(constant)};`);
  }
  return [...declarations.values()].join("");
}

/** The offset of the parameter list. It needs the lexer, since a comment before it may contain `(`. */
function openingParenthesis({ lines, machine }: Chunk, { start }: ast.Span): number {
  const scanner = new Scanner(lines.text, machine.dialect.syntax);
  scanner.offset = start;
  for (;;) {
    const tokens: IToken[] = [];
    scanner.readInto(tokens);
    const found = tokens.find(({ tokenType }) => tokenType === LeftParen);
    if (found) return found.startOffset;
  }
}

/** A function's source as an anonymous function, with `self` explicit and line numbers unchanged. */
function asExpression(
  chunk: Chunk,
  { span, parameters, isVararg }: ast.FunctionExpression,
): string {
  const { lines } = chunk;
  const isMethod = parameters.length > 0 && lines.text[parameters[0].span.start] === ":";
  const self = parameters.length > 1 || isVararg ? "self," : "self";
  const opening = openingParenthesis(chunk, span);
  const lineBreaks = "\n".repeat(lines.lineAt(opening) - span.line);
  return `function${lineBreaks}(${isMethod ? self : ""}${lines.text.slice(opening + 1, span.end)}`;
}

/** A main chunk as it is, or a chunk that declares what a function uses from outside and returns it. */
function standalone({ chunk, syntax, upvalues }: Prototype): string {
  if (syntax.kind === "Chunk") return chunk.lines.text;
  const locals = upvalues
    .filter((variable) => variable !== chunk.resolution.environment && variable.name !== "_ENV")
    .map(({ name }) => `local ${name};`);
  // The function may declare some globals itself, and still rely on outer declarations for others.
  const globals = chunk.machine.dialect.syntax.globalDeclarations ? "global *;" : "";
  return `${globals}${locals.join("")}${outerConstants(chunk, syntax.span)}return ${asExpression(chunk, syntax)}`;
}

function dump(call: NativeCall): string {
  const closure = call.function(1);
  if (!(closure instanceof Closure)) throw new Fault("unable to dump given function");
  const { chunk, syntax } = closure.prototype;
  call.reserve(2 * (syntax.span.end - syntax.span.start));
  const content: Dump = {
    dialect: call.dialect.name,
    name: isTruthy(call.arg(2)) || chunk.isStripped ? undefined : chunk.name,
    source: standalone(closure.prototype),
    isMain: syntax.kind === "Chunk",
    linesBefore: syntax.span.line - 1,
  };
  const body = JSON.stringify(content);
  return SIGNATURE + String.fromCharCode(VERSION) + sealOf(body) + body;
}

function readDump(data: string): Dump | string {
  if (!SIGNATURE.startsWith(data.slice(0, SIGNATURE.length))) return "not a Moonwalk chunk";
  if (data.length < HEADER_LENGTH) return "truncated chunk";
  if (data.charCodeAt(SIGNATURE.length) !== VERSION) return "version mismatch";
  const body = data.slice(HEADER_LENGTH);
  const seal = data.slice(SIGNATURE.length + 1, HEADER_LENGTH);
  if (body.length < parseInt(seal.slice(0, 8), 16)) return "truncated chunk";
  return (seal === sealOf(body) && parseBody(body)) || "corrupted chunk";
}

function parseBody(body: string): Dump | undefined {
  try {
    const content = JSON.parse(body) as Dump;
    const { source, name = "", linesBefore } = content;
    const hasTexts = typeof source === "string" && typeof name === "string";
    return hasTexts && linesBefore >= 0 && linesBefore < MAX_LINES_BEFORE ? content : undefined;
  } catch {
    return undefined;
  }
}

/** Gives the function, or what is wrong with the data. */
export function rebuild(machine: Machine, data: string, environment: Value): Closure | string {
  const content = readDump(data);
  if (typeof content === "string") return content;
  const maker = Object.values(DIALECTS).find(({ name }) => name === content.dialect);
  if (maker?.family !== machine.dialect.family) return "made for another dialect";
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

export const DUMP = members({ dump });

export const openDump: Library = (machine) => {
  defineModule(machine, "string", DUMP);
};
