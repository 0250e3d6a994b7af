/** Takes the process's standard streams away from scripts and their commands, for a protocol to have them. */
import fs from "node:fs";
import os from "node:os";
import { createTemporaryFile } from "../system/temporary.js";
import { Channel, CHUNK_SIZE, FileChannel, Sink } from "./channels.js";
import { redirectCommands, stderr, stdin, stdout } from "./standard-streams.js";

const NAMES = ["stdout", "stderr"] as const;
/** How often the output of a command that is still running is passed on. */
const POLL_MS = 100;

/** A file with no name, which commands append to. */
function scratchFile(): FileChannel {
  const path = createTemporaryFile();
  const channel = new FileChannel(fs.openSync(path, "a+"));
  fs.unlinkSync(path);
  return channel;
}

/** Standard input is empty from now on. Gives a function that passes on what commands have written so far. */
export function captureStreams(
  receive: (stream: (typeof NAMES)[number], bytes: string) => void,
): () => void {
  const nothing = fs.openSync(os.devNull, "r");
  let files: FileChannel[] = [];
  const drain = () =>
    files.forEach((file, index) => {
      for (let bytes; (bytes = file.read(CHUNK_SIZE)) !== "";) receive(NAMES[index], bytes);
    });
  stdin.channel = new Channel(nothing);
  [stdout, stderr].forEach((stream, index) => {
    stream.channel = new Sink((bytes) => {
      drain();
      receive(NAMES[index], bytes);
    });
  });
  stdout.buffering = stderr.buffering = "no";
  redirectCommands(() => {
    if (files.length === 0) {
      files = NAMES.map(scratchFile);
      setInterval(drain, POLL_MS).unref();
    }
    return [nothing, files[0].descriptor, files[1].descriptor];
  });
  return drain;
}
