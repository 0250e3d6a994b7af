// Untrusted scripts in a pool of workers: limits stop a script, and a worker's own heap limit backs them up.
import { once } from "node:events";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { Lua } from "moonwalk-lua";

if (isMainThread) {
  const jobs = ["return 6 * 7", "while true do end", "return ('x'):rep(1e9)"].entries();
  const results = [];
  const serve = async () => {
    const worker = new Worker(new URL(import.meta.url), {
      resourceLimits: { maxOldGenerationSizeMb: 256 },
    });
    for (const [index, source] of jobs) {
      worker.postMessage(source);
      [results[index]] = await once(worker, "message");
    }
    await worker.terminate();
  };
  await Promise.all([serve(), serve()]);
  console.log(results.join("\n"));
} else {
  parentPort.on("message", (source) => {
    try {
      parentPort.postMessage(
        String(new Lua({ limits: { steps: 1e6, memoryBytes: 16e6 } }).eval(source)),
      );
    } catch (error) {
      parentPort.postMessage(error.limit ?? error.message);
    }
  });
}
