import { parse, type DialectName } from "../../node/index.js";
import { dialectOf } from "../../node/session/index.js";
import { readSourceFile } from "../../node/source-file.js";
import { toBytes, toText } from "../../runtime/strings.js";
import { write } from "../output.js";

/** Deeper levels are not indented further. */
const MAX_INDENT = 40;
const BATCH_LENGTH = 1 << 16;

/** Iterative, since `JSON.stringify` would overflow the stack on a long chain of operators. */
function printJson(root: object): void {
  const pending: (string | { value: unknown; depth: number })[] = ["\n", { value: root, depth: 0 }];
  let text = "";
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (text.length > BATCH_LENGTH) {
      write(1, text);
      text = "";
    }
    if (typeof next === "string") {
      text += next;
      continue;
    }
    const { value, depth } = next;
    const entries =
      typeof value === "object"
        ? Object.entries(value!).filter(([, member]) => member !== undefined)
        : [];
    // A span takes one line.
    if (entries.length === 0 || "column" in (value as object)) {
      text += JSON.stringify(typeof value === "string" ? toText(value) : value);
      continue;
    }
    const indent = `\n${"  ".repeat(Math.min(depth, MAX_INDENT))}`;
    const isList = Array.isArray(value);
    text += isList ? "[" : "{";
    pending.push(indent + (isList ? "]" : "}"));
    for (let index = entries.length - 1; index >= 0; index--) {
      const [key, member] = entries[index];
      pending.push(
        { value: member, depth: depth + 1 },
        `${index > 0 ? "," : ""}${indent}  ${isList ? "" : `"${key}": `}`,
      );
    }
  }
  write(1, text);
}

export function ast(file: string, { dialect }: { dialect?: DialectName }): number {
  const source = readSourceFile(file === "-" ? undefined : file);
  printJson(parse(toBytes(source), { name: file, dialect: dialect ?? dialectOf(file, source) }));
  return 0;
}
