import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { pages } from "./pages.js";

/** As GitHub makes them from the headings. */
function anchorsOf(file: string): string[] {
  const prose = pages.find(({ name }) => name === file)?.prose ?? "";
  return [...prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function linksIn(prose: string): string[] {
  const withoutCode = prose.replace(/`[^`]*`/g, "");
  return [...withoutCode.matchAll(/\]\((?!\w+:)([^)]+)\)/g)].map(([, link]) => link);
}

function resolves(link: string, from: string): boolean {
  const [relative, anchor] = link.split("#");
  const file = relative ? path.posix.join(path.posix.dirname(from), relative) : from;
  return anchor === undefined ? fs.existsSync(file) : anchorsOf(file).includes(anchor);
}

for (const { name, prose } of pages) {
  test(`the links in ${name} resolve`, () => {
    expect(linksIn(prose).filter((link) => !resolves(link, name))).toEqual([]);
  });
}

test("the README links to every page", () => {
  const linked = ["README.md", ...linksIn(pages.find(({ name }) => name === "README.md").prose)];
  expect(pages.map(({ name }) => name).filter((name) => !linked.includes(name))).toEqual([]);
});

test("CONTRIBUTING quotes a table function as it is in the source", () => {
  const { blocks } = pages.find(({ name }) => name === "CONTRIBUTING.md");
  const { code } = blocks.find(({ language }) => language === "ts");
  expect(fs.readFileSync("src/stdlib/table/predicates.ts", "utf8")).toContain(code);
});
