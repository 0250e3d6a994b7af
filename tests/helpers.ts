import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

export const BIN = path.resolve("bin/moonwalk.js");

export function moonwalk(args, options = {}) {
  return spawnSync(process.execPath, [BIN, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
}

/** Runs a line of `sh`, in which `moonwalk` is the command. Its output is read as bytes. */
export function shell(line, options = {}) {
  const definition = `moonwalk() { "${process.execPath}" "${BIN}" "$@"; }`;
  return spawnSync("/bin/sh", ["-c", `${definition}\n${line}`], { encoding: "latin1", ...options });
}

/** Starts the command, and sends it a signal each time that it prints `ready`. */
export function signalled(args, signal, options = {}) {
  const child = spawn(process.execPath, [BIN, ...args], options);
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  child.stderr.on("data", (text) => (output.stderr += text));
  child.stdout.on("data", (text) => {
    output.stdout += text;
    if (output.stdout.endsWith("ready\n")) child.kill(signal);
  });
  return new Promise((resolve) =>
    child.on("close", (status, signal) => resolve({ ...output, status, signal })),
  );
}

export function oracle(args, options = {}) {
  return spawnSync("lua5.4", args, { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
}

/** A folder with these files, for the length of a test. */
export function folderWith(files) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "moonwalk é "));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}
