/** A private `redis-server` on a Unix socket, and a client that has the replies in Moonwalk's form. */
import { isUtf8 } from "node:buffer";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";

export const serverVersion = /v=(\S+)/.exec(
  spawnSync("redis-server", ["--version"], { encoding: "utf8" }).stdout ?? "",
)?.[1];

/** The reply at `start` and where it ends, or undefined if it is not all there yet. */
function parse(input: Buffer, start: number): [unknown, number] | undefined {
  const lineEnd = input.indexOf("\r\n", start);
  if (lineEnd < 0) return undefined;
  const [kind, line] = [
    String.fromCharCode(input[start]),
    input.toString("utf8", start + 1, lineEnd),
  ];
  let end = lineEnd + 2;
  const number = Number(line);
  if (kind === "+") return [{ ok: line }, end];
  if (kind === "-") return [new Error(line), end];
  if (kind === ":") return [Number.isSafeInteger(number) ? number : BigInt(line), end];
  if (number < 0) return [null, end];
  if (kind === "$") {
    if (input.length < end + number + 2) return undefined;
    const bytes = input.subarray(end, end + number);
    return [isUtf8(bytes) ? bytes.toString() : new Uint8Array(bytes), end + number + 2];
  }
  const elements = [];
  while (elements.length < number) {
    const element = parse(input, end);
    if (element === undefined) return undefined;
    elements.push(element[0]);
    end = element[1];
  }
  return [elements, end];
}

export async function startServer() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "moonwalk-redis-"));
  const socketPath = path.join(folder, "socket");
  const options = ["--port", "0", "--unixsocket", socketPath, "--save", "", "--dir", folder];
  const server = spawn("redis-server", options, { stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  const orEnd = (promise) =>
    Promise.race([promise, ended.then(() => Promise.reject(new Error("redis-server has ended")))]);
  let log = "";
  await orEnd(
    new Promise((resolve) =>
      server.stdout.on("data", (text) => /ready to accept/i.test((log += text)) && resolve(log)),
    ),
  );

  const socket = net.connect(socketPath);
  const waiting = [];
  let input = Buffer.alloc(0);
  socket.on("data", (data) => {
    input = Buffer.concat([input, data]);
    for (let parsed; (parsed = parse(input, 0)); input = input.subarray(parsed[1]))
      waiting.shift()(parsed[0]);
  });

  return {
    async call(...words) {
      const parts = words.flatMap((word) => [`$${Buffer.byteLength(word)}\r\n`, word, "\r\n"]);
      socket.write(
        Buffer.concat([`*${words.length}\r\n`, ...parts].map((part) => Buffer.from(part))),
      );
      const reply = await orEnd(new Promise((resolve) => waiting.push(resolve)));
      if (reply instanceof Error) throw reply;
      return reply;
    },
    async stop() {
      socket.destroy();
      server.kill("SIGKILL");
      await ended;
      fs.rmSync(folder, { recursive: true });
    },
  };
}
