/** How a `table` function reaches the elements of a list. */
import { Table } from "../../runtime/table.js";
import type { Value } from "../../runtime/values.js";
import { exactLength, get, set } from "../metamethods.js";

export interface Access {
  get: typeof get;
  set: typeof set;
  length: typeof exactLength;
  /** Whether no metamethod can come into it. */
  isPlain(list: Value): list is Table;
}

export const WITH_METAMETHODS: Access = {
  get,
  set,
  length: exactLength,
  isPlain: (list): list is Table => list instanceof Table && list.metatable === undefined,
};

/** Ignores a table's metatable. What is no table has nothing else to go by. */
export const RAW: Access = {
  get: (call, list, key) => (list instanceof Table ? list.get(key) : get(call, list, key)),
  set: (call, list, key, value) =>
    list instanceof Table ? void list.set(key, value) : set(call, list, key, value),
  length: (call, list) => (list instanceof Table ? list.length() : exactLength(call, list)),
  isPlain: (list) => list instanceof Table,
};
