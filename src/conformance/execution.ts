import fs from "node:fs";
import { MAX_DELAY_MS } from "../interpreter/model/host.js";
import { fromWindowsLines } from "../node/io/text-mode.js";
import { createTemporaryFile } from "../node/system/temporary.js";
import { IS_WINDOWS } from "../node/system/windows.js";
import { fromText } from "../runtime/strings.js";
import { readErrorReport, type ErrorReport } from "./error-report.js";
import { launchOf, type Script } from "./launch.js";
import { killGroup, spawnGroup } from "./process-group.js";

const MAX_OUTPUT = 64 * 2 ** 20;

interface Job extends Script {
  timeoutMs: number;
  folder?: string;
  alwaysSuspend?: boolean;
  alwaysCompile?: boolean;
  /** Standard input is an empty pipe, which cannot seek, instead of the null device. */
  pipesInput?: boolean;
  onCoverage?: ((lcov: string) => void) | undefined;
}

/** What a run did. The texts are bytes. */
export interface Execution {
  output: string;
  status: number;
  /** Its message is empty if the run succeeded or was killed. */
  error: ErrorReport;
  /** Why it was killed, if it was. */
  stopped?: string;
}

/** Runs a script in a process of its own, on Moonwalk or on a shell command such as `lua5.4`. */
export async function execute(job: Job, command?: string): Promise<Execution> {
  if (job.onCoverage === undefined || command !== undefined) return spawnJob(job, command);
  const coverageFile = createTemporaryFile();
  try {
    const execution = await spawnJob({ ...job, coverageFile }, command);
    job.onCoverage(fs.readFileSync(coverageFile, "utf8"));
    return execution;
  } finally {
    fs.rmSync(coverageFile, { force: true });
  }
}

function spawnJob(job: Job, command: string | undefined): Promise<Execution> {
  const launch = launchOf(job, command);
  // Node would read `NODE_EXTRA_CA_CERTS` at every start, and no script needs it.
  const env = {
    ...process.env,
    ...launch.variables,
    NODE_EXTRA_CA_CERTS: undefined,
    MOONWALK_ALWAYS_SUSPEND: job.alwaysSuspend ? "1" : undefined,
    MOONWALK_ALWAYS_COMPILE: job.alwaysCompile ? "1" : undefined,
  };
  const child = spawnGroup(launch, env, job.folder, job.pipesInput ? "pipe" : "ignore");
  const texts = ["", ""];
  let stopped: string | undefined;
  const stop = (reason: string) => {
    stopped ??= reason;
    killGroup(child);
    child.stdout.destroy();
    child.stderr.destroy();
  };
  [child.stdout, child.stderr].forEach((stream, index) => {
    stream.setEncoding("latin1").on("data", (text: string) => {
      texts[index] += text;
      if (texts[index].length > MAX_OUTPUT) stop("too much output");
    });
  });
  const timer = setTimeout(
    () => stop(`timed out after ${job.timeoutMs} ms`),
    Math.min(job.timeoutMs, MAX_DELAY_MS),
  );
  return new Promise((resolve) => {
    child.on("error", ({ message }) => stop(message));
    child.on("close", (status, signal) => {
      clearTimeout(timer);
      if (signal) stopped ??= `was killed by ${signal}`;
      const [output, stderr] = IS_WINDOWS ? texts.map(fromWindowsLines) : texts;
      const program = command?.trim().split(/\s/)[0] ?? "moonwalk";
      const error =
        status === 0 || stopped
          ? { message: "" }
          : readErrorReport(stderr, fromText(program), fromText(job.file));
      resolve({ output, stopped, status: status ?? -1, error });
    });
  });
}
