/** Suggests the Lua equivalent of a name from another language's library, or from Roblox. */
import type { Machine } from "../interpreter/machine.js";
import { Table } from "../runtime/table.js";
import { isSequence } from "../runtime/traversal.js";
import type { Value } from "../runtime/values.js";
import { foreignName } from "./dialect-hints.js";
import { valueAtPath } from "./members.js";

/** Names, in lower case and without underscores, and the Lua for them. `$` stands for the object. */
type Equivalents = [names: string, code: string, remark?: string][];

const LENGTH = "length len size";

const OF_LIST: Equivalents = [
  [LENGTH, "#$"],
  ["push pushback append add", "table.insert($, value)"],
  ["unshift prepend", "table.insert($, 1, value)"],
  ["pop popback", "table.remove($)"],
  ["shift popleft", "table.remove($, 1)"],
  ["join implode", "table.concat($, separator)"],
  ["slice", "table.move($, first, last, 1, {})"],
  ["foreach each reduce fold", "for index, value in ipairs($) do ... end"],
  ["filter select findall", "table.where($, test)"],
  ["map", "table.transform($, convert)", ", which changes the table itself"],
  ["indexof index includes include contains has", "table.find($, value)", ", which gives the index or nil"],
  ["find findindex findfirst", "table.first($, test)", ", which gives the element and its index"],
  ["some any", "table.contains($, test)"],
  ["every all", "table.count($, test) == #$"],
  ["removeif removeall", "table.removeWhere($, test)"],
]; // prettier-ignore

const OF_TABLE: Equivalents = [
  ["keys values entries items", "for key, value in pairs($) do ... end"],
  ["copy shallowcopy", "table.clone($)"],
  ["isempty", "next($) == nil"],
];

const OF_STRING: Equivalents = [
  [LENGTH, "#$"],
  ["touppercase toupper", "string.upper($)"],
  ["tolowercase tolower", "string.lower($)"],
  ["substring substr slice", "string.sub($, first, last)", ", which counts from 1"],
  ["indexof includes contains", "string.find($, piece, 1, true)"],
];

const OF_GLOBAL: Equivalents = [
  ["wait sleep", "task.wait(seconds)"],
  ["spawn", "task.spawn(callback)"],
  ["delay", "task.delay(seconds, callback)"],
  ["tick", "os.time()"],
];

const ROBLOX_GLOBALS = ["game", "workspace", "script", "Instance", "Enum"];

/** How a missing member was used. */
export interface Use {
  /** The source of the object. */
  subject: string;
  name: string;
  isCalled: boolean;
}

function adviceFrom(
  machine: Machine,
  table: Equivalents,
  { subject, name }: Use,
): string | undefined {
  const plainName = name.toLowerCase().replaceAll("_", "");
  const [, code, remark = ""] = table.find(([names]) => names.split(" ").includes(plainName)) ?? [];
  if (code === undefined) return undefined;
  const path = /^\w+\.\w+/.exec(code)?.[0].split(".");
  if (path === undefined || valueAtPath(machine, machine.realm.globals, path) !== undefined)
    return `write '${code.replaceAll("$", () => subject)}'${remark}`;
  const elsewhere = foreignName(machine, ...path);
  return elsewhere && `its counterpart ${elsewhere}`;
}

/** Advice for a member that `object` lacks. None if it has a metatable, and so its own methods. */
export function borrowedMember(machine: Machine, object: Value, use: Use): string | undefined {
  const { realm } = machine;
  const among = (...tables: Equivalents[]) => adviceFrom(machine, tables.flat(), use);
  if (typeof object === "string") return among(OF_STRING);
  if (!(object instanceof Table) || object.metatable) return undefined;
  if (object === realm.global("string"))
    return adviceFrom(machine, OF_STRING, { ...use, subject: "text" });
  if (object === realm.global("table"))
    return adviceFrom(machine, [...OF_LIST, ...OF_TABLE], { ...use, subject: "list" });
  if (!isSequence(object)) return use.isCalled ? among(OF_TABLE) : undefined;
  if (!use.isCalled) {
    // An empty table could also be a record whose `size` has not been set.
    const isLength = use.name === "length" || object.get(1) !== undefined;
    return isLength ? among([[LENGTH, "#$"]]) : undefined;
  }
  const isInLibrary = valueAtPath(machine, realm.globals, ["table", use.name]) !== undefined;
  return (
    among(OF_LIST, OF_TABLE) ??
    (isInLibrary ? `a table has no methods; pass it to 'table.${use.name}'` : undefined)
  );
}

export function borrowedGlobal(
  machine: Machine,
  name: string,
  isCalled: boolean,
): string | undefined {
  if (ROBLOX_GLOBALS.includes(name))
    return `'${name}' belongs to Roblox, and is not available here`;
  return isCalled ? adviceFrom(machine, OF_GLOBAL, { subject: "", name, isCalled }) : undefined;
}
