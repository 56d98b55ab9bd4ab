// The browser's storage. Every tab writes to the same one, so nothing is written over unless this tab has seen it.

import { type Document, toDocument } from "./document.ts";

const PREFIX = "xinuwin:1:work:";
const LAST = "xinuwin:1:last";

/** What this tab last read or wrote under each id. */
const seen = new Map<string, string | null>();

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

/** What cannot be read does not count as seen, and so is never lost without a question. */
export function read(id: string): Document | undefined {
  const text = attempt(() => localStorage.getItem(PREFIX + id));
  const document = parse(text);
  seen.set(id, document ? (text as string) : null);
  return document;
}

export function write(id: string, document: Document, overwrites = false): Trouble | undefined {
  try {
    const [text, there] = [JSON.stringify(document), localStorage.getItem(PREFIX + id)];
    if (there !== null && there !== seen.get(id) && there !== text && !overwrites) return "conflict";
    localStorage.setItem(PREFIX + id, text);
    seen.set(id, text);
    return undefined;
  } catch (error) {
    return Object(error).name === "QuotaExceededError" ? "full" : "refused";
  }
}

export function remove(id: string): void {
  attempt(() => localStorage.removeItem(PREFIX + id));
  seen.delete(id);
}

/** The title of each piece of work, by its id. */
export function list(): Map<string, string> {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX))) ?? [];
  const titleOf = (key: string): string | undefined => parse(localStorage.getItem(key))?.title;
  return new Map(keys.sort().flatMap((key) => (titleOf(key) ? [[key.slice(PREFIX.length), titleOf(key) ?? ""]] : [])));
}

export function onChangeElsewhere(listener: (id: string | undefined) => void): void {
  addEventListener("storage", ({ key }) => {
    if (key === null || key.startsWith(PREFIX)) listener(key?.slice(PREFIX.length));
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
