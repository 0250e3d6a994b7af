/** What there is to say about an error. Nothing here is worked out until the host asks. */
import { codeFrame, type Colors } from "../hints/code-frame.js";
import { shownOffset, shownPlace } from "../hints/place.js";
import { runtimeHint } from "../hints/runtime-hints.js";
import { Indexer, tokenEnd, type SourceSpan } from "../hints/spans.js";
import { deepStack } from "../hints/stack-hint.js";
import { syntaxHint } from "../hints/syntax-hints.js";
import { inRealm } from "../interpreter/control/realms.js";
import { DEFAULT_DIALECT } from "../interpreter/dialects/dialects.js";
import type { Chunk } from "../interpreter/model/closure.js";
import { Failure, type LimitExceeded } from "../interpreter/model/failure.js";
import { closureOf, isFrame, siteOf } from "../interpreter/model/frame.js";
import { declaredName, nameOfCallee } from "../interpreter/model/names.js";
import type { Realm } from "../interpreter/model/realm.js";
import type { Site } from "../interpreter/model/site.js";
import { levelsFrom } from "../interpreter/model/stack.js";
import { CompileError } from "../parser/compile-error.js";
import { running } from "../runtime/running.js";
import { toText } from "../runtime/strings.js";
import { hostHint } from "./host-hints.js";
import type { Identities } from "./identities.js";

/** A call that was under way when an error arose. */
export interface LuaFrame {
  /** As the caller knew the function, or as it was declared. `"main chunk"` for a script itself. */
  name: string | undefined;
  chunk: string;
  /** -1 in a chunk that was dumped without its lines. */
  line: number;
}

export type Origin = CompileError | Failure | LimitExceeded;

/** An `@` or `=` name is kept whole. Source text used as a name is shortened, as in messages. */
export function chunkNameOf({ name, shortName }: Pick<Chunk, "name" | "shortName">): string {
  return toText(/^[@=]/.test(name) ? name.slice(1) : shortName);
}

export class Diagnosis {
  /**
   * @param site the Lua code that is to blame
   * @param realm the one that the call ran in, which decides what a hint may name
   */
  constructor(
    readonly origin: Origin,
    private readonly site?: Site,
    private readonly realm?: Realm,
    private readonly identities?: Identities,
  ) {}

  hint(): string | undefined {
    const { origin, realm } = this;
    if (origin instanceof CompileError) return syntaxHint(origin);
    if (origin.site === undefined || realm === undefined) return undefined;
    // If a host function asks, the script that has called it pays.
    const { meter } = running.supervisor;
    const hint = inRealm(origin.site.machine, realm, () => {
      running.supervisor = { ...running.supervisor, meter };
      if (!(origin instanceof Failure)) return deepStack(origin);
      return hostHint(origin, this.identities) ?? runtimeHint(origin);
    });
    return hint && toText(hint);
  }

  span(): SourceSpan | undefined {
    const { origin, site } = this;
    if (origin instanceof CompileError) {
      const { lines, offset, syntax = DEFAULT_DIALECT.syntax } = origin;
      const start = shownOffset(lines, offset);
      return new Indexer(lines).spanOf(
        start,
        start < offset ? start : tokenEnd(lines, start, syntax),
      );
    }
    if (site === undefined) return undefined;
    const { lines } = site.prototype!.chunk;
    const { offset, syntax, machine } = site;
    const span = syntax?.span ?? {
      start: offset,
      end: tokenEnd(lines, offset, machine.dialect.syntax),
    };
    return new Indexer(lines).spanOf(span.start, span.end);
  }

  frames(): LuaFrame[] {
    const { origin } = this;
    const frames: LuaFrame[] = [];
    if (origin instanceof CompileError) return frames;
    const names = new Map<Chunk, string>();
    for (const { activation, site } of levelsFrom(origin.activation, origin.site)) {
      if (!isFrame(activation)) continue;
      const { prototype } = closureOf(activation);
      const { chunk, syntax } = prototype;
      if (!names.has(chunk)) names.set(chunk, chunkNameOf(chunk));
      const name = nameOfCallee(siteOf(activation))?.name ?? declaredName(prototype);
      frames.push({
        name:
          syntax.kind === "Chunk" ? "main chunk" : name && toText(name.slice(0, MAX_NAME_LENGTH)),
        chunk: names.get(chunk)!,
        line: site.line,
      });
    }
    return frames;
  }

  /** The source line, with a caret. */
  excerpt(colors: Colors): string[] {
    const { origin, site } = this;
    if (origin instanceof CompileError)
      return codeFrame(shownPlace(origin.lines, origin.offset), colors);
    return site ? codeFrame(shownPlace(site.prototype!.chunk.lines, site.offset), colors) : [];
  }
}

/** A field's name can be any string, and a deep stack would repeat it. */
const MAX_NAME_LENGTH = 256;
