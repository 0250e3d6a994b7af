import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { readTextFile } from "../../node/source-file.js";
import { toText } from "../../runtime/strings.js";

/** Newest first, as `readline` keeps it. Errors in reading or writing the file are ignored. */
export class History {
  private readonly file =
    process.env.MOONWALK_HISTORY ?? path.join(os.homedir(), ".moonwalk_history");

  read(): string[] {
    try {
      return toText(readTextFile(this.file)).split(/\r?\n/).filter(Boolean).reverse();
    } catch {
      return [];
    }
  }

  save(lines: string[]): void {
    try {
      fs.writeFileSync(this.file, `${lines.toReversed().join("\n")}\n`, { mode: 0o600 });
    } catch {
      // Go on without saving.
    }
  }
}
