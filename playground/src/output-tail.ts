import type { Output } from "./messages.js";

const MAX_CHARACTERS = 50_000;
const MAX_PIECES = 500;

/** The end of a script's output. A flood is cut down to that, in the worker and again on the page. */
export class OutputTail {
  private readonly kept: Output[] = [];
  private length = 0;
  hasDropped = false;

  add({ stream, text }: Output): void {
    const { kept } = this;
    if (kept.at(-1)?.stream === stream) kept.at(-1)!.text += text;
    else kept.push({ stream, text });
    this.length += text.length;
    // Cutting copies the text, so it is not done at each line.
    if (this.length > 2 * MAX_CHARACTERS || kept.length > MAX_PIECES) this.cut();
  }

  private cut(): void {
    const { kept } = this;
    while (this.length > MAX_CHARACTERS || kept.length > MAX_PIECES) {
      const [first] = kept;
      const excess = kept.length > MAX_PIECES ? Infinity : this.length - MAX_CHARACTERS;
      this.length -= Math.min(excess, first.text.length);
      if (excess < first.text.length) first.text = first.text.slice(excess);
      else kept.shift();
      this.hasDropped = true;
    }
  }

  get pieces(): Output[] {
    this.cut();
    return this.kept;
  }
}
