export { check, type CheckFinding, type CheckOptions } from "./check.js";
export { definitions } from "./definitions.js";
