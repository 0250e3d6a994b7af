import fs from "node:fs";
import { Channel } from "../node/io/channels.js";
import { statusOf } from "../node/source-tree.js";
import { pathOf, reasonOf } from "../node/system-errors.js";
import { Fault } from "../runtime/fault.js";
import { fromText } from "../runtime/strings.js";

/** A file for a tool's report. It is opened at once, so that a mistake shows early, but not emptied until the end. */
export class ReportFile {
  private readonly descriptor: number;
  private isWritten = false;

  /** @param name in bytes */
  constructor(
    flag: string,
    private readonly name: string,
  ) {
    // Then the file's own name has probably been forgotten, and this is the script.
    if (/\.luau?$/i.test(name) || name.startsWith("-"))
      throw new Fault(`${flag} takes the file to write, and will not write to ${name}`);
    const path = pathOf(name);
    const isNew = statusOf(path) === undefined;
    this.descriptor = this.attempt(() => fs.openSync(path, "a"));
    if (!isNew) return;
    const created = fs.realpathSync.native(path, "buffer");
    process.once("exit", () => this.isWritten || fs.rmSync(created, { force: true }));
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (thrown) {
      throw new Fault(`cannot write ${this.name}: ${reasonOf(thrown)}`);
    }
  }

  write(text: string): void {
    this.isWritten = true;
    this.attempt(() => {
      if (fs.fstatSync(this.descriptor).isFile()) fs.ftruncateSync(this.descriptor);
      new Channel(this.descriptor).write(fromText(text));
    });
  }
}
