const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** The length of the line break at `offset`, or 0. Lua accepts LF, CR, CRLF and LFCR. */
export function lineBreakLength(text: string, offset: number): number {
  const first = text.charCodeAt(offset);
  if (first !== LINE_FEED && first !== CARRIAGE_RETURN) return 0;
  return first + text.charCodeAt(offset + 1) === LINE_FEED + CARRIAGE_RETURN ? 2 : 1;
}

/** Turns offsets in a source text into lines and columns, both counted from 1. */
export class Lines {
  /** How many characters of the host's source came before the text: a byte-order mark, a `#!` line. */
  skipped = 0;
  private readonly starts = [0];
  /** Lookups cluster on one line, so the last result is tried first. */
  private recent = 1;

  constructor(readonly text: string) {
    const breaks = /\r\n?|\n\r?/g;
    while (breaks.test(text)) this.starts.push(breaks.lastIndex);
    this.starts.push(text.length + 1);
  }

  lineAt(offset: number): number {
    const { starts, recent } = this;
    if (offset >= starts[recent - 1] && offset < starts[recent]) return recent;
    let low = 1;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (offset < starts[middle]) high = middle;
      else low = middle + 1;
    }
    return (this.recent = low);
  }

  /** The column in bytes. */
  columnAt(offset: number): number {
    return offset - this.starts[this.lineAt(offset) - 1] + 1;
  }

  /** What precedes `offset` on its line. */
  textBefore(offset: number): string {
    return this.text.slice(this.starts[this.lineAt(offset) - 1], offset);
  }

  /** The text of a line, without its break. */
  textOf(line: number): string {
    return this.text.slice(this.starts[line - 1], this.starts[line]).replace(/[\r\n]+$/, "");
  }
}
