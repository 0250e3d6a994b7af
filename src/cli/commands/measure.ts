/** `--coverage` and `--profile`. */
import { coverageOfFiles, type Coverage } from "../../tools/coverage/coverage.js";
import type { CpuProfile } from "../../tools/profile/call-tree.js";
import { profile, type Profiler } from "../../tools/profile/profile.js";
import { dearestFunctions } from "../../tools/profile/summary.js";
import { write } from "../output.js";
import { ReportFile } from "../report-file.js";
import { shortPath, table } from "../table.js";
import { run, type ScriptSettings } from "./run.js";

export interface MeasureSettings extends ScriptSettings {
  /** The files to write, in bytes. */
  coverage?: string;
  profile?: string;
}

const SHOWN_FUNCTIONS = 10;

function summaryOf(result: CpuProfile): string {
  const times = dearestFunctions(result);
  const busyMs = times.reduce((total, { selfMs }) => total + selfMs, 0);
  const rows = times
    .slice(0, SHOWN_FUNCTIONS)
    .map(({ frame, selfMs, totalMs }) => [
      `${((100 * selfMs) / busyMs).toFixed(1)}%`,
      selfMs.toFixed(1),
      totalMs.toFixed(1),
      frame.functionName,
      frame.url && `${shortPath(frame.url)}:${frame.lineNumber + 1}`,
    ]);
  return table([["self", "self ms", "total ms", "function", ""], ...rows], [0, 1, 2]);
}

/** As `run`. The reports are written however the script ends. */
export async function measure(rest: string[], settings: MeasureSettings): Promise<number> {
  const open = (flag: string, name?: string) =>
    name === undefined ? undefined : new ReportFile(flag, name);
  if (settings.coverage !== undefined && settings.coverage === settings.profile)
    throw new Error("--coverage and --profile need a file each");
  const [coverageFile, profileFile] = [
    open("--coverage", settings.coverage),
    open("--profile", settings.profile),
  ];
  let coverage: Coverage | undefined;
  let profiler: Profiler | undefined;
  const watch: ScriptSettings["watch"] = (lua) => {
    settings.watch?.(lua);
    coverage = coverageFile && coverageOfFiles(lua);
    profiler = profileFile && profile(lua);
  };
  try {
    return await run(rest, { ...settings, watch });
  } finally {
    const result = profiler?.stop();
    if (coverage) coverageFile!.write(coverage.lcov());
    if (result) profileFile!.write(JSON.stringify(result));
    if (result) write(2, summaryOf(result));
  }
}
