import { continueWith, pay, Price, type NativeCall, type Outcome } from "./native.js";

const OPTIONS = [
  "collect",
  "step",
  "count",
  "stop",
  "restart",
  "isrunning",
  "setpause",
  "setstepmul",
  "incremental",
  "generational",
] as const;

/** Every collection is a full one, so these settings are stored but have no effect. */
export const createSettings = () => ({
  mode: "incremental",
  stepMultiplier: undefined as number | undefined,
});

export function collectgarbage(call: NativeCall, initialMultiplier = 100): Outcome {
  const { memory, run, realm, nativeSite } = call.machine;
  const option = call.option(1, OPTIONS, "collect");
  if (run.isFinalizing) return undefined;
  const settings = realm.state(createSettings);
  const { mode, stepMultiplier = initialMultiplier } = settings;
  const pause = realm.gc.pause;
  switch (option) {
    case "collect":
    case "step":
      if (option === "step") call.int32(2, 0);
      return continueWith(call, call.machine.collect(call, nativeSite), () => {
        pay(Price.copy * memory.estimate);
        return option === "step" ? true : 0;
      });
    case "count":
      return call.float(memory.watchedEstimate(call, nativeSite) / 1024);
    case "stop":
    case "restart":
      realm.gc.isRunning = option === "restart";
      return 0;
    case "isrunning":
      return realm.gc.isRunning;
    case "setpause":
      realm.gc.pause = call.int32(2, 0);
      return pause;
    case "setstepmul":
      settings.stepMultiplier = call.int32(2, 0);
      return stepMultiplier;
    case "incremental":
      realm.gc.pause = call.int32(2, 0) || pause;
      settings.stepMultiplier = call.int32(3, 0) || stepMultiplier;
      call.int32(4, 0);
      settings.mode = option;
      return mode;
    case "generational":
      for (const position of [2, 3]) call.int32(position, 0);
      settings.mode = option;
      return mode;
  }
}
