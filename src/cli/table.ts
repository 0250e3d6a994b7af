/** Tables for a terminal. */
import path from "node:path";

const START_FOLDER = path.resolve();

/** Relative to where the command started, if the file is in there. */
export function shortPath(file: string): string {
  return file.startsWith(START_FOLDER + path.sep) ? file.slice(START_FOLDER.length + 1) : file;
}

/** @param numeric the columns to align on the right */
export function table(rows: string[][], numeric: number[]): string {
  // A name from a script must not control the terminal.
  const cells = rows.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, "?")));
  const widths = cells[0].map((_, column) =>
    cells.reduce((width, row) => Math.max(width, row[column].length), 0),
  );
  const pad = (cell: string, column: number) =>
    cell[numeric.includes(column) ? "padStart" : "padEnd"](widths[column]);
  return cells.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}
