/** What Moonwalk's dialects and options add to the standard library, for an editor. */
import { comment, functionAt } from "./annotations.js";

/** A path, and either a value's type or `(name: type; …) -> type; …`, and then a description. */
type Addition = [path: string, form: string, description: string];

const TEST = "(list: T[]; test: fun(element: T, ...): any; ...: any)";
const NUMBER = "(x: number) -> number";
const SHIFT = "(x: integer; count: integer) -> integer";
const START = "f: function|thread; ...: any) -> thread";
const OF_VECTOR = "(v: vector) -> vector";

const numberAccess = (type: string): Addition[] => [
  [
    `buffer.read${type}`,
    "(b: buffer; offset: integer) -> number",
    `Reads an ${type}, little-endian.`,
  ],
  [
    `buffer.write${type}`,
    "(b: buffer; offset: integer; value: number)",
    `Writes an ${type}, little-endian.`,
  ],
];

// prettier-ignore
export const ADDITIONS: Addition[] = [
  ["table.where", `${TEST} -> T[]`, "A new list of the elements that pass."],
  ["table.first", `${TEST} -> T?; integer?`, "The first element that passes, and its index."],
  ["table.contains", `${TEST} -> boolean`, "Whether any element passes. To look for a value, use table.find."],
  ["table.count", `${TEST} -> integer`, "How many elements pass."],
  ["table.removeWhere", `${TEST} -> integer`, "Removes the elements that pass, and gives their number."],
  ["table.transform", "(list: T[]; convert: fun(element: T, ...): any; ...: any) -> any[]", "Replaces each element by its result. Nil removes it."],
  ["table.find", "(list: T[]; value: T; start?: integer) -> integer?", "The index of the first element that equals the value."],
  ["table.create", "(count: integer; value?: T) -> T[]", "A list with the value in each place."],
  ["table.clone", "(t: T) -> T", "A shallow copy with the same metatable."],
  ["table.clear", "(t: table)", "Removes every key."],
  ["table.freeze", "(t: T) -> T", "Makes the table read-only for good."],
  ["table.isfrozen", "(t: table) -> boolean", "Whether the table is frozen."],
  ["table.foreach", "(t: table; f: fun(key: any, value: any): any) -> any", "Calls f for each key, until it gives something."],
  ["table.foreachi", "(list: T[]; f: fun(index: integer, value: T): any) -> any", "Calls f for each element, until it gives something."],
  ["table.getn", "(list: table) -> integer", "The length, ignoring __len."],
  ["table.maxn", "(t: table) -> number", "The largest positive numeric key, or 0."],
  ["unpack", "(list: T[]; i?: integer; j?: integer) -> T ...", "The same as table.unpack."],
  ["typeof", "(value: any) -> string", "The name of a host object's class, or else the value's type."],
  ["string.split", "(text: string; separator?: string) -> string[]", "The pieces between separators, which are commas by default."],
  ["math.clamp", "(x: number; min: number; max: number) -> number", "x, limited to a range."],
  ["math.sign", NUMBER, "-1, 0 or 1."],
  ["math.round", NUMBER, "The nearest whole number. Halves go away from zero."],
  ["math.lerp", "(a: number; b: number; t: number) -> number", "a + (b - a) * t."],
  ["math.map", "(x: number; a: number; b: number; c: number; d: number) -> number", "x, carried from the range a..b to c..d."],
  ["bit32.band", "(...: integer) -> integer", "Bitwise and."],
  ["bit32.bor", "(...: integer) -> integer", "Bitwise or."],
  ["bit32.bxor", "(...: integer) -> integer", "Exclusive or."],
  ["bit32.btest", "(...: integer) -> boolean", "Whether the bitwise and is not zero."],
  ["bit32.bnot", "(x: integer) -> integer", "Flips every bit."],
  ["bit32.lshift", SHIFT, "Shifts left."],
  ["bit32.rshift", SHIFT, "Shifts right, filling with zeros."],
  ["bit32.arshift", SHIFT, "Shifts right, filling with the top bit."],
  ["bit32.lrotate", SHIFT, "Rotates left."],
  ["bit32.rrotate", SHIFT, "Rotates right."],
  ["bit32.extract", "(x: integer; bit: integer; width?: integer) -> integer", "Reads some bits."],
  ["bit32.replace", "(x: integer; value: integer; bit: integer; width?: integer) -> integer", "x with some bits replaced."],
  ["bit32.countlz", "(x: integer) -> integer", "The number of leading zero bits."],
  ["bit32.countrz", "(x: integer) -> integer", "The number of trailing zero bits."],
  ["bit32.byteswap", "(x: integer) -> integer", "Reverses the four bytes."],
  ["task.spawn", `(${START}`, "Runs f at once, until it ends or waits."],
  ["task.defer", `(${START}`, "Runs f when the script next waits, or ends."],
  ["task.delay", `(seconds: number; ${START}`, "Runs f after a time."],
  ["task.wait", "(seconds?: number) -> number", "Pauses, and gives the seconds that passed."],
  ["task.cancel", "(thread: thread)", "Ends a waiting task for good."],
  ["json.null", "userdata", "JSON's null."],
  ["json.array", "(t?: table) -> table", "Marks a table as an array."],
  ["json.encode", "(value: any) -> string", "Compact JSON text."],
  ["json.decode", "(text: string) -> any", "The value of JSON text."],
  ["loadstring", "(source: string; name?: string) -> function?; string?", "Compiles source."],
  ["getfenv", "(f?: function|integer) -> table", "The globals of a function or a stack level."],
  ["setfenv", "(f: function|integer; globals: table) -> function", "Replaces them."],
  ["newproxy", "(withMetatable?: boolean) -> userdata", "An empty userdata."],
  ["gcinfo", "() -> integer", "The size of the heap in kilobytes."],
  ["debug.info", "(...: any) -> any ...", "Facts about a function or a stack level."],
  ["math.isnan", "(x: number) -> boolean", "Whether x is NaN."],
  ["math.isinf", "(x: number) -> boolean", "Whether x is infinite."],
  ["math.isfinite", "(x: number) -> boolean", "Whether x is neither infinite nor NaN."],
  ["math.noise", "(x: number; y?: number; z?: number) -> number", "Perlin noise."],
  ["math.e", "number", "Euler's number."],
  ["math.phi", "number", "The golden ratio."],
  ["math.sqrt2", "number", "The square root of 2."],
  ["math.tau", "number", "Twice pi."],
  ["math.nan", "number", "Not a number."],
  ["buffer.create", "(size: integer) -> buffer", "A buffer of zeros."],
  ["buffer.fromstring", "(text: string) -> buffer", "A buffer with the bytes of a string."],
  ["buffer.tostring", "(b: buffer) -> string", "Its bytes as a string."],
  ["buffer.len", "(b: buffer) -> integer", "Its size."],
  ["buffer.readstring", "(b: buffer; offset: integer; count: integer) -> string", "Reads bytes."],
  ["buffer.writestring", "(b: buffer; offset: integer; text: string; count?: integer)", "Writes bytes."],
  ["buffer.readbits", "(b: buffer; bit: integer; count: integer) -> integer", "Reads up to 32 bits."],
  ["buffer.writebits", "(b: buffer; bit: integer; count: integer; value: integer)", "Writes up to 32 bits."],
  ["buffer.fill", "(b: buffer; offset: integer; byte: integer; count?: integer)", "Sets bytes."],
  ["buffer.copy", "(b: buffer; offset: integer; source: buffer; from?: integer; count?: integer)", "Copies into b."],
  ...["i8", "u8", "i16", "u16", "i32", "u32", "f32", "f64"].flatMap(numberAccess),
  ["vector.create", "(x: number; y: number; z?: number) -> vector", "A vector."],
  ["vector.zero", "vector", "All zeros."],
  ["vector.one", "vector", "All ones."],
  ["vector.magnitude", "(v: vector) -> number", "Its length."],
  ["vector.normalize", OF_VECTOR, "The vector of length 1 in its direction."],
  ["vector.dot", "(a: vector; b: vector) -> number", "The dot product."],
  ["vector.cross", "(a: vector; b: vector) -> vector", "The cross product."],
  ["vector.angle", "(a: vector; b: vector; axis?: vector) -> number", "The angle in radians."],
  ["vector.floor", OF_VECTOR, "Each component rounded down."],
  ["vector.ceil", OF_VECTOR, "Each component rounded up."],
  ["vector.abs", OF_VECTOR, "The absolute value of each component."],
  ["vector.sign", OF_VECTOR, "The sign of each component."],
  ["vector.min", "(...: vector) -> vector", "The least of each component."],
  ["vector.max", "(...: vector) -> vector", "The greatest of each component."],
  ["vector.clamp", "(v: vector; min: vector; max: vector) -> vector", "Each component limited to a range."],
  ["vector.lerp", "(a: vector; b: vector; t: number) -> vector", "a + (b - a) * t."],
];

/** The libraries that the language server does not know, with the types that each brings. */
export const NEW_LIBRARIES: Record<string, string[] | undefined> = {
  bit32: [],
  task: [],
  json: [],
  buffer: ["---@class buffer", ""],
  vector: ["---@class vector", ...["x", "y", "z"].map((name) => `---@field ${name} number`), ""],
};

export function annotationOf([path, form, description]: Addition): string[] {
  if (form[0] !== "(") return [...comment(description), `---@type ${form}`, `${path} = nil`];
  const [list, results] = form.split(" -> ");
  const params = list === "()" ? [] : list.slice(1, -1).split("; ");
  return functionAt(path, {
    params: params.map((param) => [
      param.slice(0, param.indexOf(":")),
      param.slice(param.indexOf(":") + 2),
    ]),
    returns: results?.split("; ") ?? [],
    description,
  });
}
