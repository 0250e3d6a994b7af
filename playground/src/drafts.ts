/**
 * What has been typed, in the browser's storage. The first change to an example or a link starts a new draft,
 * so nothing is ever written over. Each has a key of its own, so that two tabs can work on two drafts.
 */
import { isDialect, type Script } from "./script.js";

/** The 1 is the version of the format. */
const PREFIX = "moonwalk-draft-1:";

export interface Draft extends Script {
  key: string;
  changedAt: number;
}

export const newDraftKey = () => `${PREFIX}${Date.now()}-${Math.random().toString(36).slice(2)}`;

function read(key: string): Draft[] {
  try {
    const { source, dialect, changedAt } = JSON.parse(localStorage.getItem(key)!);
    return typeof source === "string" && isDialect(dialect)
      ? [{ key, source, dialect, changedAt }]
      : [];
  } catch {
    return [];
  }
}

/** The last to be changed comes first. */
export function allDrafts(): Draft[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap(read).sort((a, b) => b.changedAt - a.changedAt);
  } catch {
    // The browser allows this page no storage.
    return [];
  }
}

/** An empty draft is removed. False if the storage is full or forbidden. */
export function saveDraft(key: string, { source, dialect }: Script): boolean {
  try {
    if (source.trim() === "") localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify({ source, dialect, changedAt: Date.now() }));
    return true;
  } catch {
    return false;
  }
}
