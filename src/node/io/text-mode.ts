/**
 * Text mode, which only Windows has. A line ends in CR LF in the file and in LF in Lua, and Ctrl-Z ends
 * the input. Positions count the file's bytes.
 */
const END_MARK = "\x1a";

export const toWindowsLines = (bytes: string) => bytes.replaceAll("\n", "\r\n");
export const fromWindowsLines = (bytes: string) => bytes.replaceAll("\r\n", "\n");

/** Translates what a stream reads, and can give back the original of what was not used. */
export class TextInput {
  /** The untranslated form of the text that has been returned, and may still be unused. */
  private given = "";
  /** Bytes that are held back: a CR that an LF may follow, or everything from a Ctrl-Z on. */
  private held = "";

  /** @param goesOnAfterEnd true for a terminal, where Ctrl-Z ends only one read */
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

  /** Removes and gives all the unused input, untranslated. */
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
