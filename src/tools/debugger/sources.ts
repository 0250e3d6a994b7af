/** Matching the client's sources with chunks. */
import type { DebugProtocol } from "@vscode/debugprotocol";
import { chunkNameOf } from "../../embed/diagnosis.js";
import { dialectOf, DIALECTS } from "../../interpreter/dialects/dialects.js";
import type { Chunk } from "../../interpreter/model/closure.js";
import type { DialectName } from "../../interpreter/model/dialect-name.js";
import type { SourceFiles } from "../../interpreter/model/host.js";
import { CompileError } from "../../parser/compile-error.js";
import { parse } from "../../parser/parse.js";
import { Fault } from "../../runtime/fault.js";
import { toText } from "../../runtime/strings.js";
import { fileOf, givenName } from "../instance.js";
import { count, Refusal, text, type Arguments } from "./refusal.js";
import { StopPoints } from "./stop-points.js";

/** A source as the client has named it. */
export interface ClientSource {
  source: DebugProtocol.Source;
  /** The same for two names of one source. */
  key: string;
  /** Its real path, if it is a file that can be read. */
  file?: string | undefined;
  /** Set if the client has named it by its reference. */
  chunk?: Chunk;
}

/** Editors on Windows disagree about slashes, and about the case of a drive. */
const normalised = (path: string) =>
  path
    .replaceAll("\\", "/")
    .replace(/^(\.\/)+/, "")
    .replace(/^[A-Z]:/, (drive) => drive.toLowerCase());

const isAbsolute = (path: string) => /^(\/|[a-z]:\/)/.test(normalised(path));

export class Sources {
  /** Whether the client writes paths as `file:` URIs. */
  usesUris = false;
  /** The chunks that the client has been given a reference for. The first has 1. */
  private readonly referenced: Chunk[] = [];
  private readonly filesByChunk = new WeakMap<Chunk, string | undefined>();
  /** By key. */
  private readonly named = new Map<string, ClientSource>();

  constructor(private readonly files: SourceFiles | undefined) {}

  /** Remembers how the client names it. */
  parse(source: Arguments): ClientSource {
    const reference = count(source, "sourceReference", 0);
    if (reference > 0) {
      const chunk = this.chunkAt(reference);
      return { source: this.byReference(chunk), key: `\0${reference}`, chunk };
    }
    const given = text(source, "path", source.name as string);
    const path = this.usesUris ? pathIn(given) : given;
    const file = this.files?.realPath(path);
    const name = normalised(path).split("/").at(-1);
    const parsed = { source: { name, path: given }, key: file ?? normalised(path), file };
    this.named.set(parsed.key, parsed);
    return parsed;
  }

  /** To be called when a chunk is loaded, since its name may be relative to a folder that the script then leaves. */
  fileOf(chunk: Chunk): string | undefined {
    if (!this.filesByChunk.has(chunk)) this.filesByChunk.set(chunk, fileOf(chunk));
    return this.filesByChunk.get(chunk);
  }

  /** A chunk with no file is any source whose path ends in its name. */
  isSourceOf({ key, chunk: named }: ClientSource, chunk: Chunk): boolean {
    if (named !== undefined)
      return named.name === chunk.name && named.lines.text === chunk.lines.text;
    const file = this.fileOf(chunk);
    if (file !== undefined) return file === key;
    const name = givenName(chunk);
    return name !== undefined && `/${normalised(key)}`.endsWith(`/${normalised(name)}`);
  }

  describe(chunk: Chunk): DebugProtocol.Source {
    const known = [...this.named.values()].find((source) => this.isSourceOf(source, chunk));
    if (
      known !== undefined &&
      (known.file !== undefined || this.files === undefined) &&
      isAbsolute(known.key)
    )
      return known.source;
    const file = this.fileOf(chunk);
    if (file === undefined) return { ...this.byReference(chunk), path: known?.source.path };
    return { name: normalised(file).split("/").at(-1), path: this.usesUris ? uriOf(file) : file };
  }

  private byReference(chunk: Chunk): DebugProtocol.Source {
    const { referenced } = this;
    const sourceReference = referenced.indexOf(chunk) + 1 || referenced.push(chunk);
    return { name: givenName(chunk) ?? chunkNameOf(chunk), sourceReference };
  }

  private chunkAt(reference: number): Chunk {
    const chunk = reference > 0 ? this.referenced.at(reference - 1) : undefined;
    if (chunk === undefined) throw new Refusal(`there is no source ${reference}`);
    return chunk;
  }

  contentOf(args: Arguments): string {
    return toText(this.chunkAt(count(args, "sourceReference")).lines.text);
  }

  /** Undefined unless the source can be read and parsed before it is loaded. */
  pointsOf(
    { chunk, file }: ClientSource,
    dialect: DialectName | undefined,
  ): StopPoints | undefined {
    if (chunk !== undefined) return new StopPoints(chunk.syntax);
    if (file === undefined) return undefined;
    try {
      const source = this.files!.read(file);
      return new StopPoints(
        parse(source, DIALECTS[dialect ?? dialectOf(file, source)].syntax).syntax,
      );
    } catch (thrown) {
      if (thrown instanceof Fault || thrown instanceof CompileError) return undefined;
      throw thrown;
    }
  }
}

function pathIn(uri: string): string {
  try {
    return uri.startsWith("file:")
      ? decodeURIComponent(new URL(uri).pathname).replace(/^\/(\w:)/, "$1")
      : uri;
  } catch {
    throw new Refusal(`'${uri}' is not a valid URI`);
  }
}

const uriOf = (file: string) =>
  `file://${normalised(file)
    .replace(/^\w:/, "/$&")
    .replace(/[^/:]+/g, encodeURIComponent)}`;
