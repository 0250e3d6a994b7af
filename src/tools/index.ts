export { check, type CheckFinding, type CheckOptions } from "./check.js";
export { definitions } from "./definitions.js";
export { coverage, type Coverage } from "./coverage/coverage.js";
export { debugAdapter, type DebugAdapter, type DebugMessage } from "./debugger/adapter.js";
export type { CpuProfile } from "./profile/call-tree.js";
export { profile, type Profiler } from "./profile/profile.js";
