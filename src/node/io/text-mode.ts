/**
 * Text mode, which only Windows has. A line ends in CR LF outside and in LF inside, and Ctrl-Z ends
 * the input. Positions still count the bytes outside.
 */
const END_MARK = "\x1a";

export const toWindowsLines = (bytes: string) => bytes.replaceAll("\n", "\r\n");
export const fromWindowsLines = (bytes: string) => bytes.replaceAll("\r\n", "\n");

/** Translates what a stream reads, and can give back the original of what was not used. */
export class TextInput {
  /** The original of the text that has been given, and that may not have been used yet. */
  private given = "";
  /** What came after it: a CR that an LF may follow, or all from a Ctrl-Z on. */
  private held = "";

  /** @param goesOnAfterEnd as a terminal does, where Ctrl-Z ends only one read */
  constructor(private readonly goesOnAfterEnd = false) {}

  get hasEnded(): boolean {
    return this.held.startsWith(END_MARK);
  }

  /**
   * Undefined at the end of the input.
   *
   * @param bytes none at the end of the file
   * @param unused how much of the earlier text has not been used
   */
  translate(bytes: string, unused: number): string | undefined {
    const all = this.held + bytes;
    const mark = all.indexOf(END_MARK);
    const end = mark >= 0 ? mark : all.length - Number(bytes.endsWith("\r"));
    const ready = all.slice(0, end);
    this.given = this.originalOfLast(unused) + ready;
    this.held = mark >= 0 && this.goesOnAfterEnd ? "" : all.slice(end);
    return all === "" || mark === 0 ? undefined : fromWindowsLines(ready);
  }

  /** All that has been read and not used, as it came. It is forgotten here. */
  takeBack(unused: number): string {
    const bytes = this.originalOfLast(unused) + this.held;
    this.given = this.held = "";
    return bytes;
  }

  private originalOfLast(count: number): string {
    let start = this.given.length;
    for (; count > 0; count--) start -= this.given.endsWith("\r\n", start) ? 2 : 1;
    return this.given.slice(start);
  }
}
