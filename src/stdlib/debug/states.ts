/** What `debug` keeps in a realm. */
import type { Realm } from "../../interpreter/model/realm.js";
import { Table } from "../../runtime/table.js";
import { addMembers } from "../library.js";

export const createRegistry = (realm: Realm) =>
  addMembers(new Table([undefined, realm.globals]), { _LOADED: realm.loaded });

/** In Lua 5.1, the environments of native functions and userdata. Only `debug.getfenv` reads them. */
export function createEnvironments(): Table {
  return Object.assign(new Table(), { metatable: Table.of({ __mode: "k" }) });
}
