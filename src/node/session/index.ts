/**
 * All that the command line needs beyond the public API. Only plain data crosses it, and strings are
 * bytes unless they are said to be text.
 */
export { luaVersionOf } from "../dialects.js";
export { DIALECT_NAMES, dialectOf } from "../../interpreter/dialects/dialects.js";
export { diagnose, type Diagnosis } from "./diagnosis.js";
export { findMistakes, type Mistake } from "./mistakes.js";
export type { Place } from "./place.js";
export { Session, type SessionSettings } from "./session.js";
