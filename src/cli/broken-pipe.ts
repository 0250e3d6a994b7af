/** Node ignores `SIGPIPE`, but removing the last listener brings back the default. */
export function dieOfBrokenPipe(): void {
  if (process.platform === "win32") return;
  const ignore = () => {};
  process.on("SIGPIPE", ignore).off("SIGPIPE", ignore).kill(process.pid, "SIGPIPE");
}
