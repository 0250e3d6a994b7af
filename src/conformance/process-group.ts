/** A process together with all that it starts. Windows has no groups, so there it stands alone. */
import { spawn, type ChildProcess, type ChildProcessByStdio } from "node:child_process";
import type { Readable, Writable } from "node:stream";

const HAS_GROUPS = process.platform !== "win32";

/**
 * A group of its own is out of reach of Ctrl-C. So a shell waits on a pipe from this process, and
 * kills the group if the pipe closes. Unlike a signal handler, that works however this process ends.
 */
function guard(leader: ChildProcess): void {
  const watcher = spawn("/bin/sh", ["-c", `read nothing; kill -s KILL -- -${leader.pid}`], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  watcher.on("error", (error) => leader.emit("error", error));
  leader.on("close", () => watcher.kill("SIGKILL"));
}

/** Holds a command back until a line comes on descriptor 3, so that it never runs unguarded. */
const GATE = ["/bin/sh", "-c", 'read go <&3 && exec "$@" 3<&-', "sh"];

/** The group does not outlive this process while its leader runs. */
export function spawnGroup(
  commandLine: string[],
  env: NodeJS.ProcessEnv,
  cwd?: string,
  input: "ignore" | "pipe" = "ignore",
) {
  const [program, ...args] = HAS_GROUPS ? [...GATE, ...commandLine] : commandLine;
  const leader = spawn(program, args, {
    cwd,
    env,
    detached: HAS_GROUPS,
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

export function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(HAS_GROUPS ? -pid : pid, "SIGKILL");
  } catch {
    // All of it has ended already.
  }
}
