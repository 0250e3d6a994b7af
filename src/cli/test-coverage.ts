import { fromText } from "../runtime/strings.js";
import { countHit, Report, type FileReport } from "../tools/coverage/report.js";
import { write } from "./output.js";
import { ReportFile } from "./report-file.js";
import { shortPath, table } from "./table.js";

/** As in `4, 9-12`. A range goes on over lines that have no code. */
function missedLines({ lines }: FileReport): string {
  const ranges: number[][] = [];
  let isOpen = false;
  for (const [line, count] of [...lines].sort(([a], [b]) => a - b)) {
    if (count === 0 && isOpen) ranges.at(-1)![1] = line;
    else if (count === 0) ranges.push([line]);
    isOpen = count === 0;
  }
  return ranges.map((range) => range.join("-")).join(", ");
}

/** Rounded down, so that only all is 100. */
const percent = (hit: number, all: number) =>
  `${(all === 0 ? 0 : Math.floor((1000 * hit) / all) / 10).toFixed(1)}%`;

/** The coverage of all the processes of `moonwalk test`. */
export class TestCoverage {
  private readonly report = new Report();
  private readonly file: ReportFile | undefined;

  constructor(
    name: string | undefined,
    private readonly minimum = 0,
  ) {
    this.file = name === undefined ? undefined : new ReportFile("--coverage", fromText(name));
  }

  readonly add = (lcov: string): void => this.report.addLcov(lcov);

  /** Writes the file and prints the table. False if too few lines have run. */
  finish(descriptor: 1 | 2): boolean {
    const { report, minimum } = this;
    let [hit, all] = [0, 0];
    const rows = report.files.map(([name, file]) => {
      const count = countHit(file.lines);
      hit += count;
      all += file.lines.size;
      return [
        shortPath(name),
        `${count}/${file.lines.size}`,
        percent(count, file.lines.size),
        missedLines(file),
      ];
    });
    this.file?.write(report.lcov());
    const total = ["all files", `${hit}/${all}`, percent(hit, all), ""];
    write(descriptor, `\n${table([["file", "lines", "", "missed"], ...rows, total], [1, 2])}`);
    const isEnough = minimum === 0 || (all > 0 && 100 * hit >= minimum * all);
    if (!isEnough)
      write(
        2,
        `moonwalk: ${percent(hit, all)} of the lines ran, and --min-coverage is ${minimum}\n`,
      );
    return isEnough;
  }
}
