export {
  defineTests,
  findTests,
  type TestCase,
  type TestOptions,
  type TestResult,
} from "./cases.js";
export { findSuiteTests, type SuiteOptions } from "./suite.js";
