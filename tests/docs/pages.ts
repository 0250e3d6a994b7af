/** The Markdown pages of the project, each taken apart into its prose and its code blocks. */
import fs from "node:fs";

export interface Block {
  language: string;
  code: string;
  /** Of the opening fence. */
  line: number;
  /** Set if the paragraph before the block is only a file's name in backticks, and a colon. */
  file?: string;
}

export interface Page {
  name: string;
  /** The text without its code blocks. */
  prose: string;
  blocks: Block[];
}

const BLOCK = /^( *)```(\w*).*\n([^]*?)^\1```$/gm;

function readPage(name: string): Page {
  const text = fs.readFileSync(name, "utf8");
  const blocks = [...text.matchAll(BLOCK)].map(({ 1: indent, 2: language, 3: code, index }) => {
    const before = text.slice(0, index);
    return {
      language,
      code: code.replace(new RegExp(`^${indent}`, "gm"), ""),
      line: before.split("\n").length,
      file: /\n\n`([^`\n]+)`:\n\n$/.exec(before)?.[1],
    };
  });
  return { name, prose: text.replace(BLOCK, ""), blocks };
}

export const pages = [
  ...fs.readdirSync("."),
  ...fs.readdirSync("docs").map((name) => `docs/${name}`),
]
  .filter((name) => name.endsWith(".md"))
  .map(readPage);
