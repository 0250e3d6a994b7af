import { FieldName } from "../../runtime/field-name.js";

export type ArithmeticEvent = "add" | "sub" | "mul" | "div" | "idiv" | "mod" | "pow" | "unm";
export type BitwiseEvent = "band" | "bor" | "bxor" | "shl" | "shr" | "bnot";

// prettier-ignore
const NAMES = [
  "add", "sub", "mul", "div", "idiv", "mod", "pow", "unm", "band", "bor", "bxor", "shl", "shr", "bnot",
  "index", "newindex", "call", "concat", "len", "eq", "lt", "le", "close", "iter", "gc", "mode",
  "tostring", "name", "metatable", "pairs",
] as const;

/** A key of a metatable, less its two underscores. */
export type Event = (typeof NAMES)[number];

export const EVENTS = Object.fromEntries(
  NAMES.map((name) => [name, new FieldName(`__${name}`)]),
) as Record<Event, FieldName>;
