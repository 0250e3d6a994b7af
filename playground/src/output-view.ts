import { byId, element } from "./dom.js";
import type { Output } from "./messages.js";
import { OutputTail } from "./output-tail.js";

/** The output of one run. Making it clears that of the last. */
export class OutputView {
  private readonly panel = byId("output");
  private readonly tail = new OutputTail();
  private frame: number | undefined = undefined;

  constructor() {
    this.panel.replaceChildren();
  }

  add(output: Output[], hasDropped = false): void {
    if (output.length === 0) return;
    for (const piece of output) this.tail.add(piece);
    this.tail.hasDropped ||= hasDropped;
    // Layout is the slow part, so a browser that is falling behind does it less often.
    this.frame ??= requestAnimationFrame(() => this.draw());
  }

  /** Draws what is left, and then nothing more. */
  finish(report: string | undefined): void {
    const last = this.tail.pieces.at(-1)?.text ?? "\n";
    if (report)
      this.tail.add({ stream: "stderr", text: last.endsWith("\n") ? report : `\n${report}` });
    cancelAnimationFrame(this.frame ?? 0);
    this.draw();
    if (this.tail.pieces.length === 0)
      this.panel.append(element("span", "note", "Nothing was printed."));
  }

  private draw(): void {
    const { panel, tail } = this;
    this.frame = undefined;
    const isAtEnd = panel.scrollHeight - panel.scrollTop - panel.clientHeight < 20;
    const pieces = tail.pieces.map(({ stream, text }) =>
      element("span", stream === "stderr" ? "error" : "", text),
    );
    if (tail.hasDropped) pieces.unshift(element("span", "note", "Earlier output is not shown.\n"));
    panel.replaceChildren(...pieces);
    if (isAtEnd) panel.scrollTop = panel.scrollHeight;
  }
}
