/** The variables of a call that is under way, and the entries of a table. Nothing here runs Lua code. */
import { Cell, closureOf, varargsAt, type Frame } from "../../interpreter/model/frame.js";
import type { Realm } from "../../interpreter/model/realm.js";
import type { Site } from "../../interpreter/model/site.js";
import { valueOf } from "../../interpreter/operations/constants.js";
import type * as ast from "../../parser/ast.js";
import { Table } from "../../runtime/table.js";
import { forEachEntry } from "../../runtime/traversal.js";
import type { Value } from "../../runtime/values.js";

/** A place in a Lua function that is running, or suspended. */
export interface FramePlace {
  frame: Frame;
  site: Site;
}

export interface ShownVariable {
  /** For a variable that no closure shares, a cell with a copy of its value. */
  cell: Cell;
  /** Writes that copy back. */
  save?(): void;
  isConstant?: true;
}

function constantOf({ machine }: Site, literal: ast.Literal): ShownVariable {
  const value = literal.kind === "String" ? literal.value : valueOf(machine.dialect, literal);
  return { cell: new Cell(value), isConstant: true };
}

function copyOf(frame: Frame, slot: number): ShownVariable {
  const cell = new Cell(frame[slot]);
  return { cell, save: () => void (frame[slot] = cell.value) };
}

/** Those in scope and not shadowed, in the order of their declarations. */
export function localsAt({ frame, site }: FramePlace): Map<string, ShownVariable> {
  const locals = new Map<string, ShownVariable>();
  for (let local = site.scope; local; local = local.previous) {
    const { name, slot, variable } = local;
    if (variable === undefined || locals.has(name)) continue;
    const content: unknown = frame[slot];
    if (variable.constant) locals.set(name, constantOf(site, variable.constant));
    else if (content instanceof Cell) locals.set(name, { cell: content });
    else locals.set(name, copyOf(frame, slot));
  }
  return new Map([...locals].reverse());
}

/** The outer variables that the function uses, without the one that holds its globals. */
export function upvaluesAt({ frame, site }: FramePlace): Map<string, ShownVariable> {
  const { prototype, upvalues } = closureOf(frame);
  const { environment, variables } = prototype.chunk.resolution;
  const { start, end } = prototype.syntax.span;
  const found = new Map<string, ShownVariable>();
  // A constant needs no upvalue, but to a reader it is one.
  for (const [offset, { name, constant, declaration }] of variables)
    if (constant && offset >= start && offset < end && declaration!.span.start < start)
      found.set(name, constantOf(site, constant));
  prototype.upvalues.forEach((variable, index) => {
    if (variable !== environment) found.set(variable.name, { cell: upvalues[index] });
  });
  return found;
}

export function varargsOf({ frame }: FramePlace): Value[] {
  const { varargSlot } = closureOf(frame).code;
  return varargSlot < 0 ? [] : varargsAt(frame, varargSlot);
}

/** What a global name is looked up in. */
export function environmentAt(place: FramePlace | undefined, realm: Realm): Value {
  if (place === undefined) return realm.globals;
  const { prototype, upvalues } = closureOf(place.frame);
  const { name } = prototype.chunk.resolution.environment;
  const cell =
    localsAt(place).get(name)?.cell ??
    upvalues[prototype.upvalues.findIndex((each) => each.name === name)];
  return cell ? cell.value : realm.globals;
}

/** A scope's own globals, and those that it inherits. */
export function allGlobals(realm: Realm): Table {
  const all = new Table();
  for (let each: Realm | undefined = realm; each; each = each.parent)
    forEachEntry(each.globals, (name) => all.set(name, realm.global(name)));
  return all;
}
