/** Built-in versions of the C modules that need the operating system. */
import { waitFor } from "../../interpreter/calling/promises.js";
import { MAX_DELAY_MS } from "../../interpreter/model/host.js";
import { Table } from "../../runtime/table.js";
import { NO_VALUES } from "../../runtime/values.js";
import { C_MODULES, type ModuleMakers } from "../../stdlib/c-modules/c-modules.js";
import { addMembers, members } from "../../stdlib/library.js";
import type { NativeCall, Outcome } from "../../stdlib/native.js";
import { sleep } from "../io/channels.js";
import { streamArgument } from "../io/io.js";
import { isTerminal } from "../io/terminal.js";
import { timeOfDay } from "../system/clock.js";
import { createLfs } from "./lfs.js";

/** Blocks all tasks, but in an asynchronous call the event loop keeps turning. */
function sleepFor(call: NativeCall, milliseconds: number): Outcome {
  const { host, run } = call.machine;
  if (!(milliseconds > 0)) return NO_VALUES;
  if (!run.parking.canWait) {
    host.willStall?.();
    sleep(milliseconds);
    return NO_VALUES;
  }
  const end = host.now() + milliseconds;
  let cancel!: () => void;
  const timer = new Promise<void>((resolve) => {
    cancel = host.schedule(resolve, Math.min(milliseconds, MAX_DELAY_MS));
  });
  // A timer can be a little early.
  return waitFor(call, timer, () => sleepFor(call, end - host.now()), cancel);
}

/** The C part of LuaSystem 0.2.1. */
function createSystem(): Table {
  return addMembers(
    new Table(),
    members({
      gettime: (call) => call.float(timeOfDay()),
      monotime: (call) => call.float(Number(process.hrtime.bigint()) / 1e9),
      sleep: (call) => sleepFor(call, call.double(1) * 1000),
      _VERSION: "LuaSystem 0.2.1",
    }),
  );
}

function isatty(call: NativeCall): boolean {
  const stream = streamArgument(call);
  return stream !== undefined && !stream.isClosed && isTerminal(stream.channel.descriptor);
}

const createTerm = () => addMembers(new Table(), members({ isatty }));

/** Each module depends on `io` or `os`, so that leaving a library out also removes its abilities. */
export function cModulesFor(isOpen: (library: "io" | "os") => boolean): ModuleMakers {
  return {
    ...C_MODULES,
    ...(isOpen("io") && { lfs: createLfs, "term.core": createTerm }),
    ...(isOpen("os") && { "system.core": createSystem }),
  };
}
