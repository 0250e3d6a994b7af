/** How a `table` function reads and writes a list: with metamethods, or raw. */
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { exactLength, get, set } from "../metamethods.js";

export interface Access {
  get: typeof get;
  set: typeof set;
  length: typeof exactLength;
  /** Whether `list` is a table whose accesses can call no metamethod. */
  isPlain(list: Value): list is Table;
}

export const WITH_METAMETHODS: Access = {
  get,
  set,
  length: exactLength,
  isPlain: (list): list is Table => list instanceof Table && list.metatable === undefined,
};

/** Ignores a table's metatable. Other values have only their metamethods, so those still apply. */
export const RAW: Access = {
  get: (call, list, key) => (list instanceof Table ? list.get(key) : get(call, list, key)),
  set: (call, list, key, value) =>
    list instanceof Table ? void list.set(key, value) : set(call, list, key, value),
  length: (call, list) => (list instanceof Table ? list.length() : exactLength(call, list)),
  isPlain: (list) => list instanceof Table,
};
