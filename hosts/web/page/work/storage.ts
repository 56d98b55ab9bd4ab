// The browser's storage. Every tab writes to the same one, so nothing is written over unless this tab has seen it.

import { type Document, isSame, toDocument } from "./document.ts";

const PREFIX = "xinuwin:1:work:";
const LAST = "xinuwin:1:last";
const SETTINGS = "xinuwin:1:settings";

/** What this tab last read or wrote under each id. */
const seen = new Map<string, string | null>();

/** Each write counts one up from what it replaces. This is the count of this tab's last, until another has built on it. */
const written = new Map<string, number>();

export type Trouble = "conflict" | "full" | "refused";

/** A browser may refuse even the look at `localStorage`. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export const isRefused = (): boolean => attempt(() => localStorage.length) === undefined;

const parse = (text: string | null | undefined): Document | undefined =>
  attempt(() => toDocument(JSON.parse(text ?? "")));

const revisionOf = (text: string | null): number => Number(attempt(() => JSON.parse(text ?? "").revision)) || 0;

/** What cannot be read does not count as seen, and so is never lost without a question. */
export function read(id: string): Document | undefined {
  const text = attempt(() => localStorage.getItem(PREFIX + id));
  const document = parse(text);
  seen.set(id, document ? (text as string) : null);
  return document;
}

export function write(id: string, document: Document, overwrites = false): Trouble | undefined {
  try {
    const there = localStorage.getItem(PREFIX + id);
    if (there !== null && there !== seen.get(id) && !overwrites && !isSame(parse(there), document)) return "conflict";
    const revision = revisionOf(there) + 1;
    const text = JSON.stringify({ ...document, revision });
    localStorage.setItem(PREFIX + id, text);
    seen.set(id, text);
    written.set(id, revision);
    return undefined;
  } catch (error) {
    return Object(error).name === "QuotaExceededError" ? "full" : "refused";
  }
}

export function remove(id: string): void {
  attempt(() => localStorage.removeItem(PREFIX + id));
  seen.delete(id);
  written.delete(id);
}

/** All the work that can be read, by its id. None of it counts as seen. */
export function list(): Map<string, Document> {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) ?? [];
  const all = new Map<string, Document>();
  for (const key of keys.sort()) {
    const document = parse(localStorage.getItem(key));
    if (document) all.set(key.slice(PREFIX.length), document);
  }
  return all;
}

/** Storage has no lock, so two tabs can write at one moment. Then `hasCrossed` says that ours was not seen. */
export function onChangeElsewhere(listener: (id: string | undefined, hasCrossed: boolean) => void): void {
  addEventListener("storage", ({ key, newValue }) => {
    if (key === null) listener(undefined, false);
    if (!key?.startsWith(PREFIX)) return;
    const id = key.slice(PREFIX.length);
    const hasCrossed = newValue !== null && revisionOf(newValue) <= (written.get(id) ?? -1);
    written.delete(id);
    listener(id, hasCrossed);
  });
}

/** A tab that is reloaded goes back to its own work, and a new tab to the latest of any. */
export function lastOpen(): string | undefined {
  return attempt(() => sessionStorage.getItem(LAST) ?? localStorage.getItem(LAST)) ?? undefined;
}

export function setLastOpen(id: string): void {
  attempt(() => sessionStorage.setItem(LAST, id));
  attempt(() => localStorage.setItem(LAST, id));
}

/** These are the tab's own, and last through a reload. */
export function readSettings(): Record<string, unknown> {
  return Object(attempt(() => JSON.parse(sessionStorage.getItem(SETTINGS) ?? "")));
}

export function writeSettings(settings: object): void {
  attempt(() => sessionStorage.setItem(SETTINGS, JSON.stringify(settings)));
}
