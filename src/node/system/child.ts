/**
 * A command that runs beside Lua, and can be waited for synchronously. Node reports a child's exit only
 * through an event loop, so a worker thread spawns it.
 */
import fs from "node:fs";
import type { Worker } from "node:worker_threads";
import type { Value } from "../../runtime/values.js";
import { loadBuiltin } from "../builtins.js";
import { systemError, systemErrorNumbered } from "../system-errors.js";
import { pathTo } from "./descriptors.js";
import { endingOf, IN_SHELL, shellCommand } from "./shell.js";

// Indices into a child's shared state. Each slot is 0 until the worker reports.
/** 1, or a negative error number. */
const STARTED = 0;
/** The exit status plus 1, or a signal's number negated. */
const ENDED = 1;

const SUPERVISOR = `
const { spawn } = require("node:child_process");
const { signals, errno } = require("node:os").constants;
const { parentPort, workerData: ready } = require("node:worker_threads");
Atomics.store(ready, 0, 1);
Atomics.notify(ready, 0);
parentPort.on("message", ({ command, options, state }) => {
  const report = (place, value) => {
    Atomics.store(state, place, value);
    Atomics.notify(state, place);
  };
  const refuse = (error) => report(${STARTED}, error.errno ?? -errno.EINVAL);
  try {
    spawn(command, options)
      .on("spawn", () => report(${STARTED}, 1))
      .on("error", refuse)
      .on("exit", (status, signal) => report(${ENDED}, signal ? -signals[signal] : status + 1));
  } catch (error) {
    refuse(error);
  }
});`;

/** Only a worker that could not start takes this long. */
const START_TIMEOUT_MS = 30_000;

let supervisor: Worker | undefined;

function startSupervisor(): Worker {
  const { Worker } = loadBuiltin("node:worker_threads");
  const ready = new Int32Array(new SharedArrayBuffer(4));
  // Without `stdout: true`, a worker would set up `process.stdout`, and make it non-blocking.
  const worker = new Worker(SUPERVISOR, {
    eval: true,
    workerData: ready,
    execArgv: [],
    env: {},
    stdout: true,
    stderr: true,
  });
  worker.on("error", () => (supervisor = undefined)).unref();
  if (Atomics.wait(ready, 0, 0, START_TIMEOUT_MS) === "timed-out") throw systemError("EAGAIN");
  return worker;
}

function isWorkingFolderDeleted(): boolean {
  try {
    fs.realpathSync.native(".");
    return false;
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === "ENOENT";
  }
}

/** A worker cannot start in a working folder that has been deleted, so the process moves out of it. */
function inExistingFolder(start: () => Worker): Worker {
  if (!isWorkingFolderDeleted()) return start();
  const folder = fs.openSync(".", "r");
  try {
    // Test the way back first, so that a failure leaves the process where it is.
    process.chdir(pathTo(folder));
    process.chdir("/");
    return start();
  } finally {
    try {
      process.chdir(pathTo(folder));
    } finally {
      fs.closeSync(folder);
    }
  }
}

export class Child {
  private readonly state = new Int32Array(new SharedArrayBuffer(8));

  /** Throws the system's error if the command cannot start. */
  constructor(command: string, stdio: number[]) {
    const { state } = this;
    const options = { ...IN_SHELL, stdio, env: { ...process.env } };
    supervisor ??= inExistingFolder(startSupervisor);
    supervisor.postMessage({ command: shellCommand(command), options, state });
    Atomics.wait(state, STARTED, 0, START_TIMEOUT_MS);
    const { EAGAIN } = loadBuiltin("node:os").constants.errno;
    if (state[STARTED] !== 1) throw systemErrorNumbered(-state[STARTED] || EAGAIN);
  }

  /** How it ended, or undefined if it has not within this time. */
  wait(timeoutMs: number): Value[] | undefined {
    Atomics.wait(this.state, ENDED, 0, timeoutMs);
    const code = Atomics.load(this.state, ENDED);
    if (code === 0) return undefined;
    return code > 0 ? endingOf("exit", code - 1) : endingOf("signal", -code);
  }
}
