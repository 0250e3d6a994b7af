export type { TestCase, TestOptions, TestResult } from "./cases.js";
export { defineTests } from "./define-tests.js";
export { findTests } from "./scripts.js";
export { findSuiteTests, type SuiteOptions } from "./suite.js";
