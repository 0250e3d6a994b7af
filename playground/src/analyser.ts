import type { Analysis, FromWorker, ToWorker } from "./messages.js";
import { isSameScript, type Script } from "./script.js";

const TYPING_PAUSE_MS = 250;

/** Gives a function to call after each change. `show` gets only analyses of the script as it then is. */
export function analyser(current: () => Script, show: (analysis: Analysis) => void): () => void {
  const worker = new Worker("worker.js");
  let asked: Script | undefined;
  let timer: number | undefined;

  function ask(): void {
    if (asked) return;
    asked = current();
    worker.postMessage({ type: "analyse", script: asked } satisfies ToWorker);
  }

  worker.onmessage = ({ data }: MessageEvent<FromWorker & { type: "analysis" }>) => {
    const isCurrent = isSameScript(asked!, current());
    asked = undefined;
    if (isCurrent) show(data.analysis);
    else ask();
  };
  worker.onerror = () => (asked = undefined);

  return () => {
    clearTimeout(timer);
    timer = setTimeout(ask, TYPING_PAUSE_MS);
  };
}
