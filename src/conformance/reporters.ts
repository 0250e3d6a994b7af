import type { TestResult } from "./cases.js";

function summarize(results: TestResult[]) {
  const count = (status: string) => results.filter((result) => result.status === status).length;
  const total = (field: "lineCount" | "skippedLines") =>
    results.reduce((sum, result) => sum + (result[field] ?? 0), 0);
  const passedWhole = results.filter(
    ({ status, skippedLines }) => status === "passed" && !skippedLines,
  ).length;
  return {
    passed: count("passed"),
    failed: count("failed"),
    skipped: count("skipped"),
    passedWhole,
    lines: total("lineCount"),
    skippedLines: total("skippedLines"),
  };
}

/** Control characters and non-characters are not allowed in XML, and would upset a terminal. */
function printable(text = ""): string {
  return text.replace(
    /[\0-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]/g,
    (character) => `\\${character.charCodeAt(0)}`,
  );
}

/** For an attribute, where a parser would turn a literal tab or line end into a space. */
const xml = (text = "") =>
  printable(text.replace(/[<>&"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`));
const oneLine = (text?: string) => printable(text).replaceAll("\n", " ").replace(/[#\\]/g, "\\$&");

function describeFailure({ file, line, sourceLine, message }: TestResult): string {
  const heading = line ? `FAIL ${file}:${line}` : `FAIL ${file}`;
  const source = sourceLine ? [`${line} | ${sourceLine}`] : [];
  return printable([heading, ...source, message].join("\n")).replaceAll("\n", "\n  ");
}

export const REPORTERS = {
  readable(results: TestResult[]): string[] {
    const { passed, failed, skipped, passedWhole, lines, skippedLines } = summarize(results);
    const report = results.filter(({ status }) => status === "failed").map(describeFailure);
    if (lines > 0) {
      report.push(
        `${passedWhole} of ${results.length} files passed whole; ${skippedLines} of ${lines} lines skipped`,
      );
    }
    return [...report, `${passed} passed, ${failed} failed, ${skipped} skipped`];
  },

  tap: (results: TestResult[]) => [
    "TAP version 13",
    `1..${results.length}`,
    ...results.map(({ file, status, message, line }, index) => {
      const head = `ok ${index + 1} - ${oneLine(file)}`;
      if (status !== "failed")
        return status === "passed" ? head : `${head} # SKIP ${oneLine(message)}`;
      return `not ${head}\n  ---\n  message: ${JSON.stringify(printable(message))}\n  line: ${line ?? "null"}\n  ...`;
    }),
  ],

  junit(results: TestResult[]): string[] {
    const { failed, skipped } = summarize(results);
    const cases = results.map(({ file, status, message }) => {
      const detail =
        status === "passed"
          ? ""
          : `<${status === "failed" ? "failure" : "skipped"} message="${xml(message)}"/>`;
      return `    <testcase name="${xml(file)}" classname="moonwalk">${detail}</testcase>`;
    });
    const suite = `  <testsuite name="moonwalk" tests="${results.length}" failures="${failed}" skipped="${skipped}">`;
    return [
      '<?xml version="1.0" encoding="UTF-8"?>',
      "<testsuites>",
      suite,
      ...cases,
      "  </testsuite>",
      "</testsuites>",
    ];
  },

  json: (results: TestResult[]) => [
    JSON.stringify({ summary: summarize(results), results }, undefined, 2),
  ],
};
