/** What the collection modules share: each is a callable table of methods, with a metatable for its instances. */
import { EVENTS } from "../../interpreter/events.js";
import { NativeFunction, type NativeBody } from "../../interpreter/native-function.js";
import { NativeCall } from "../../interpreter/native-call.js";
import { Table } from "../../runtime/table.js";
import { addMembers, type Members } from "../library.js";

/** The class is the metatable of its instances. Calling it is calling `construct`. */
export function createClass(construct: NativeBody, ...groups: Members[]): Table {
  const type = addMembers(new Table(), { new: new NativeFunction(construct) }, ...groups);
  type.setName(EVENTS.index.name, type);
  const withoutSelf = ({ callee, caller, site, depth, args }: NativeCall) =>
    construct(new NativeCall(callee, caller, site, depth, args.slice(1)));
  type.metatable = Table.of({ __call: new NativeFunction(withoutSelf) });
  return type;
}

export function adopt(table: Table, type: Table): Table {
  table.assertWritable();
  table.metatable = type;
  return table;
}
