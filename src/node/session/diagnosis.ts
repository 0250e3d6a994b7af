import { originOf } from "../../embed/errors.js";
import { Failure, positionOf, type LimitExceeded } from "../../interpreter/model/failure.js";
import type { Site } from "../../interpreter/model/site.js";
import { levelsFrom } from "../../interpreter/model/stack.js";
import { CompileError } from "../../parser/compile-error.js";
import { Fault } from "../../runtime/fault.js";
import { fromText, toText } from "../../runtime/strings.js";
import { shownPlace, type Place } from "./place.js";
import { runtimeHint } from "./runtime-hints.js";
import { deepStack } from "./stack-hint.js";
import { syntaxHint } from "./syntax-hints.js";

/** How many stack levels are searched for the place that `error(message, level)` blames. */
const MAX_BLAMED_LEVELS = 8;

export interface Diagnosis {
  message: string;
  place?: Place;
  /** Text, not bytes. */
  hint?: string;
}

/** In bytes, so that a message in a legacy code page comes out as it went in. */
function messageOf(error: unknown, origin: unknown): string {
  if (origin instanceof Failure && typeof origin.value === "string") return origin.value;
  if (error instanceof Fault) return error.message;
  return fromText(error instanceof Error ? error.message : String(error));
}

/** The place that the message names, or else the innermost Lua code. */
function blamedSite(origin: Failure | LimitExceeded, message: string): Site | undefined {
  const sites: Site[] = [];
  for (const { site } of levelsFrom(origin.activation, origin.site)) {
    if (site.line > 0 && sites.push(site) === MAX_BLAMED_LEVELS) break;
  }
  return sites.find((site) => message.startsWith(positionOf(site))) ?? sites.at(0);
}

/** Undefined if the dialect shows nothing for this error. */
export function diagnose(error: unknown): Diagnosis | undefined {
  const origin = originOf(error);
  const isNil = origin instanceof Failure && origin.value === undefined;
  if (isNil && origin.site?.machine.dialect.wording.hidesNilError) return undefined;
  const message = messageOf(error, origin);
  if (origin === undefined) return { message };
  if (origin instanceof CompileError)
    return { message, place: shownPlace(origin.lines, origin.offset), hint: syntaxHint(origin) };
  const site = blamedSite(origin, message);
  return {
    message,
    place: site && shownPlace(site.prototype!.chunk.lines, site.offset),
    hint: origin instanceof Failure ? toText(runtimeHint(origin) ?? "") : deepStack(origin),
  };
}
