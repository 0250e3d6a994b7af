import { byId, element } from "./dom.js";
import type { Output } from "./messages.js";
import { OutputTail } from "./output-tail.js";

/** The output of one run. Making it clears that of the last. */
export class OutputView {
  private readonly panel = byId("output");
  private readonly tail = new OutputTail();
  private timer: number | undefined = undefined;
  private drawingMs = 0;
  private isFollowing = true;

  constructor() {
    const { panel } = this;
    panel.replaceChildren();
    panel.onscroll = () => {
      if (!panel.hidden)
        this.isFollowing = panel.scrollHeight - panel.scrollTop - panel.clientHeight < 20;
    };
  }

  add(output: Output[], hasDropped = false): void {
    if (output.length === 0) return;
    for (const piece of output) this.tail.add(piece);
    this.tail.hasDropped ||= hasDropped;
    // However slow the text is to lay out, the page is free for most of the time.
    this.timer ??= setTimeout(() => this.draw(), 4 * this.drawingMs);
  }

  /** Draws what is left, and then nothing more. */
  finish(report: string | undefined): void {
    const last = this.tail.pieces.at(-1)?.text ?? "\n";
    if (report)
      this.tail.add({ stream: "stderr", text: last.endsWith("\n") ? report : `\n${report}` });
    clearTimeout(this.timer);
    this.draw();
    if (this.tail.pieces.length === 0)
      this.panel.append(element("span", "note", "Nothing was printed."));
  }

  private draw(): void {
    const { panel, tail } = this;
    this.timer = undefined;
    const start = performance.now();
    const pieces = tail.pieces.map(({ stream, text }) =>
      element("span", stream === "stderr" ? "error" : "", text),
    );
    if (tail.hasDropped) pieces.unshift(element("span", "note", "Earlier output is not shown.\n"));
    panel.replaceChildren(...pieces);
    const { scrollHeight } = panel;
    if (this.isFollowing) panel.scrollTop = scrollHeight;
    this.drawingMs = performance.now() - start;
  }
}
