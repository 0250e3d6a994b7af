/** All of Moonwalk runs here. The page has one worker to analyse what is typed, and a new one for each run. */
import type { FromWorker, ToWorker } from "../messages.js";
import { analyse } from "./analyse.js";
import { Execution } from "./execution.js";

const send = (message: FromWorker) => postMessage(message);
let execution: Execution;

onmessage = ({ data }: MessageEvent<ToWorker>) => {
  switch (data.type) {
    case "analyse":
      return send({ type: "analysis", analysis: analyse(data.script) });
    case "load":
      return void (execution = new Execution(data.script, send));
    case "start":
      return execution.start();
    case "debug":
      return execution.adapter.handleMessage(data.message);
  }
};
