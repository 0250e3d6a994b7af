import { IS_WINDOWS } from "../node/system/windows.js";

/** Node ignores `SIGPIPE`, but removing the last listener brings back the default. */
export function dieOfBrokenPipe(): void {
  if (IS_WINDOWS) return;
  const ignore = () => {};
  process.on("SIGPIPE", ignore).off("SIGPIPE", ignore).kill(process.pid, "SIGPIPE");
}
