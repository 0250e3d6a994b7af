import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { readTextFile } from "../../node/source-file.js";
import { toText } from "../../runtime/strings.js";

/**
 * Newest first, as `readline` keeps it. A file that cannot be read or written only costs the
 * history.
 */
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
      // The session matters more than its history.
    }
  }
}
