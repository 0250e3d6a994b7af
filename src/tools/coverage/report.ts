/** The counts of some files, and their text in LCOV. */

/** Counts, by the fields that come before them in LCOV. */
export interface FileReport {
  lines: Map<number, number>;
  /** By `line,name`. */
  functions: Map<string, number>;
  /** By `line,block,arm`. */
  branches: Map<string, number>;
}

const emptyReport = (): FileReport => ({
  lines: new Map(),
  functions: new Map(),
  branches: new Map(),
});

function addTo<Key>(total: Map<Key, number>, counts: Map<Key, number>): void {
  counts.forEach((count, key) => total.set(key, (total.get(key) ?? 0) + count));
}

const byLine = <Key>(counts: Map<Key, number>) =>
  [...counts].sort(([a], [b]) => parseInt(`${a}`) - parseInt(`${b}`));

export const countHit = (counts: Map<unknown, number>) =>
  [...counts.values()].filter((count) => count > 0).length;

function recordOf(file: string, { lines, functions, branches }: FileReport): string[] {
  const blockOf = (key: string) => key.slice(0, key.lastIndexOf(","));
  const reached = new Set(
    [...branches].filter(([, count]) => count > 0).map(([key]) => blockOf(key)),
  );
  const totals = (prefix: string, counts: Map<unknown, number>) => [
    `${prefix}F:${counts.size}`,
    `${prefix}H:${countHit(counts)}`,
  ];
  return [
    "TN:",
    `SF:${file}`,
    ...byLine(functions).map(([key]) => `FN:${key}`),
    ...byLine(functions).map(([key, count]) => `FNDA:${count},${key.split(",")[1]}`),
    ...totals("FN", functions),
    ...byLine(branches).map(
      ([key, count]) => `BRDA:${key},${reached.has(blockOf(key)) ? count : "-"}`,
    ),
    ...totals("BR", branches),
    ...byLine(lines).map(([line, count]) => `DA:${line},${count}`),
    ...totals("L", lines),
    "end_of_record",
  ];
}

export class Report {
  private readonly byFile = new Map<string, FileReport>();

  /** In order of name. */
  get files(): [string, FileReport][] {
    return [...this.byFile].sort(([a], [b]) => (a < b ? -1 : 1));
  }

  add(name: string, { lines, functions, branches }: FileReport): void {
    // `genhtml` refuses a file with no lines.
    if (lines.size === 0) return;
    // LCOV has no way to quote.
    const file = name.replace(/[\p{Cc}\u2028\u2029]/gu, "?") || "?";
    const total = this.byFile.get(file) ?? emptyReport();
    this.byFile.set(file, total);
    addTo(total.lines, lines);
    addTo(total.functions, functions);
    addTo(total.branches, branches);
  }

  /** Adds what `lcov` has written. */
  addLcov(text: string): void {
    let [file, report] = ["", emptyReport()];
    // Each function's count comes in the same order as its name.
    const functions: string[] = [];
    let counted = 0;
    for (const line of text.split("\n")) {
      const [, field, value = ""] = /^(\w+):?(.*)/s.exec(line) ?? [];
      const parts = value.split(",");
      if (field === "SF") [file, report] = [value, emptyReport()];
      else if (field === "FN") functions.push(value);
      else if (field === "FNDA") report.functions.set(functions[counted++], Number(parts[0]));
      else if (field === "BRDA")
        report.branches.set(parts.slice(0, 3).join(), Number(parts[3]) || 0);
      else if (field === "DA") report.lines.set(Number(parts[0]), Number(parts[1]));
      else if (field === "end_of_record") this.add(file, report);
    }
  }

  lcov(): string {
    return this.files.map(([file, report]) => `${recordOf(file, report).join("\n")}\n`).join("");
  }
}
