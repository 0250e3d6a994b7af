/** A process together with all that it starts. Windows has no groups, so there it is a tree. */
import { spawn, spawnSync, type ChildProcess, type ChildProcessByStdio } from "node:child_process";
import fs from "node:fs";
import type { Readable, Writable } from "node:stream";
import { IS_WINDOWS } from "../node/system/windows.js";
import type { Launch } from "./launch.js";

const HAS_GROUPS = !IS_WINDOWS;

/**
 * A detached group does not get Ctrl-C. So a shell waits on a pipe from this process, and kills the group
 * if the pipe closes. Unlike a signal handler, that works however this process ends.
 */
function guard(leader: ChildProcess): void {
  const watcher = spawn("/bin/sh", ["-c", `read nothing; kill -s KILL -- -${leader.pid}`], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  watcher.on("error", (error) => leader.emit("error", error));
  leader.on("close", () => watcher.kill("SIGKILL"));
}

/**
 * Node reads `process.stderr` whenever a pipe closes, and crashes if it cannot make a stream of the
 * descriptor, as under Wine. In that case, install a file stream instead.
 */
function ensureStandardError(): void {
  try {
    void process.stderr;
  } catch {
    Object.defineProperty(process, "stderr", { value: fs.createWriteStream("", { fd: 2 }) });
  }
}

/** Holds a command back until a line comes on descriptor 3, so that it never runs unguarded. */
const GATE = ["/bin/sh", "-c", 'read go <&3 && exec "$@" 3<&-', "sh"];

/** The group does not outlive this process while its leader runs. */
export function spawnGroup(
  { commandLine, isQuoted }: Launch,
  env: NodeJS.ProcessEnv,
  cwd?: string,
  input: "ignore" | "pipe" = "ignore",
) {
  if (IS_WINDOWS) ensureStandardError();
  const [program, ...args] = HAS_GROUPS ? [...GATE, ...commandLine] : commandLine;
  const leader = spawn(program, args, {
    cwd,
    env,
    detached: HAS_GROUPS,
    windowsVerbatimArguments: isQuoted,
    stdio: [input, "pipe", "pipe", HAS_GROUPS ? "pipe" : "ignore"],
  }) as ChildProcessByStdio<Writable | null, Readable, Readable>;
  leader.stdin?.destroy();
  if (HAS_GROUPS && leader.pid !== undefined) {
    guard(leader);
    // A leader that has died already is reported by its own `close`.
    (leader.stdio[3] as Writable).on("error", () => {}).end("\n");
  }
  return leader;
}

/** Does nothing once the leader has ended, since its process id may have been reused. */
function killTree(leader: ChildProcess): void {
  if (leader.exitCode !== null || leader.signalCode !== null) return;
  spawnSync("taskkill.exe", ["/f", "/t", "/pid", `${leader.pid}`], { stdio: "ignore" });
  leader.kill();
}

export function killGroup(leader: ChildProcess): void {
  if (leader.pid === undefined) return;
  if (!HAS_GROUPS) return killTree(leader);
  try {
    process.kill(-leader.pid, "SIGKILL");
  } catch {
    // The whole group has already ended.
  }
}
