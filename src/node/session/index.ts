/**
 * All that the command line needs beyond the public API. Only plain data crosses it, and strings are
 * bytes unless they are said to be text.
 */
export { luaVersionOf } from "../dialects.js";
export { DIALECT_NAMES, dialectOf } from "../../interpreter/dialects/dialects.js";
export { detailsOf } from "../../embed/errors.js";
export { codeFrame } from "../../hints/code-frame.js";
export { messageOf } from "./messages.js";
export { findMistakes, type Mistake } from "../../tools/mistakes.js";
export type { Place } from "../../hints/place.js";
export { Session, type SessionSettings } from "./session.js";
