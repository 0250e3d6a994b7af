/**
 * A link's fragment is `v=1&dialect=NAME&script=DATA`. The data is the script's UTF-8 in zlib's format, whose
 * checksum finds damage, and then in base64url. Links are kept, so version 1 must always open.
 */
import { isDialect, type Script } from "./script.js";

const VERSION = "1";
const MAX_BYTES = 1_000_000;

/** Its message is for the reader. */
export class LinkError extends Error {}

const DAMAGED = "This link is damaged. It may have been cut short when it was copied.";

export async function fragmentOf({ source, dialect }: Script): Promise<string> {
  const text = new Blob([source]);
  if (text.size > MAX_BYTES) throw new LinkError("This script is too long for a link.");
  const packed = new Response(text.stream().pipeThrough(new CompressionStream("deflate")));
  const bytes = Array.from(new Uint8Array(await packed.arrayBuffer()), (byte) =>
    String.fromCharCode(byte),
  );
  const script = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#${new URLSearchParams({ v: VERSION, dialect, script })}`;
}

async function unpack(data: string): Promise<string> {
  const binary = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  // A short link can unpack to a thousand times its length.
  const limited = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      if ((size += chunk.length) > MAX_BYTES) stream.error();
      else stream.enqueue(chunk);
    },
  });
  const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  return new Response(
    packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limited),
  ).text();
}

export async function scriptIn(fragment: string): Promise<Script> {
  const fields = new URLSearchParams(fragment.slice(1));
  const [version, dialect, data] = ["v", "dialect", "script"].map((name) => fields.get(name));
  if (Number(version) > Number(VERSION))
    throw new LinkError("This link is from a newer playground.");
  if (version !== VERSION || !isDialect(dialect) || !data) throw new LinkError(DAMAGED);
  try {
    return { dialect, source: await unpack(data) };
  } catch {
    throw new LinkError(DAMAGED);
  }
}
