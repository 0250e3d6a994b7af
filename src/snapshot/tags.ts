/** The first byte of each value. The numbers are a part of the stored format. */
// prettier-ignore
export const Tag = {
  nil: 0, false: 1, true: 2, positive: 3, negative: 4, long: 5, float: 6,
  newString: 7, string: 8, object: 9, null: 10, vector: 11,
  table: 16, cell: 17, chunk: 18, closure: 19, thread: 20, named: 21, ownTable: 22, builtin: 23, builtinMember: 24,
  wrap: 25, gmatch: 26, arrayIterator: 27, cjsonFunction: 28, cjsonSettings: 29, buffer: 30, proxy: 31, file: 32,
  instance: 33, shared: 34,
} as const;
