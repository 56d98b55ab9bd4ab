// The program that is in the editor, and keeping it safe.

import { batch, computed, signal } from "@preact/signals";
import type { Sample } from "../../catalog.ts";
import type { Program } from "../../messages.ts";
import { type Document, isSame } from "./document.ts";
import { labNamed, SAMPLES } from "./samples.ts";
import * as storage from "./storage.ts";

export interface Work extends Document {
  id: string;
}

/** `fresh` has not been changed, so there is nothing to save. */
export type Saving = "fresh" | "saved" | "saved elsewhere" | storage.Trouble;

/** Work that could not be saved stays here, also while other work is open. */
const unsaved = new Map<string, { work: Work; trouble: storage.Trouble }>();

const sampleOf = (id: string): Sample | undefined => SAMPLES.find((sample) => sample.id === id);
const newId = (): string => `own/${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;

/** When a piece of the reader's own work began, which tells two of one title apart. */
export function creationTimeOf(id: string): Date | undefined {
  const [, time] = /^own\/(\w+)-/.exec(id) ?? [];
  return time ? new Date(Number.parseInt(time, 36)) : undefined;
}

function find(id: string): { work: Work; saving: Saving } | undefined {
  const kept = unsaved.get(id);
  if (kept) return { work: kept.work, saving: kept.trouble };
  const [saved, sample] = [storage.read(id), sampleOf(id)];
  if (saved) return { work: { ...saved, id }, saving: "saved" };
  if (!sample) return undefined;
  const { title, entry, files, lab } = sample;
  return { work: { id, title, entry, files: Object.entries(files), lab: lab?.name }, saving: freshState() };
}

const freshState = (): Saving => (storage.isRefused() ? "refused" : "fresh");
const first = find(storage.lastOpen() ?? "") ?? (find("start/driver") as { work: Work; saving: Saving });

export const work = signal(first.work);
export const saving = signal(first.saving);
/** The name of the file that the editor shows. */
export const shownFile = signal(first.work.entry);
export const lab = computed(() => labNamed(work.value.lab));
/** Work that is not open, and is not saved either. */
export const leftUnsaved = signal<Work[]>([]);
export const workId = computed(() => work.value.id);

export function programOf({ entry, files }: Document): Program {
  return { entry, files: new Map(files) };
}

export function textOf(name: string): string | undefined {
  return work.value.files.find(([each]) => each === name)?.[1];
}

function put(next: Work, state: Saving): void {
  const staysShown = next.id === work.peek().id && next.files.some(([name]) => name === shownFile.peek());
  batch(() => {
    [work.value, saving.value] = [next, state];
    leftUnsaved.value = Array.from(unsaved.values(), (kept) => kept.work).filter(({ id }) => id !== next.id);
    if (!staysShown) shownFile.value = next.entry;
  });
}

/** Once the reader has gone on to other work, or has a copy of their own, a reload must not bring a link back. */
function rememberOpen(id: string): void {
  storage.setLastOpen(id);
  if (location.hash) history.replaceState(null, "", location.href.split("#")[0]);
}

export function openWork(id: string): void {
  const found = find(id) ?? find("start/driver");
  if (!found) return;
  put(found.work, found.saving);
  rememberOpen(found.work.id);
}

/** What a link or a recording holds gets a new id, and so can replace nothing. It is saved once it is changed. */
export function openNew(document: Document): void {
  put({ ...document, id: newId() }, freshState());
}

/** The reader's own files are saved at once. They too replace nothing, but opening them again makes no second copy. */
export function openOwn(document: Document): void {
  const [id] = [...storage.list()].find(([each, saved]) => !unsaved.has(each) && isSame(saved, document)) ?? [];
  if (id) openWork(id);
  else save({ ...document, id: newId() });
}

function store(next: Work, overwrites = false): storage.Trouble | undefined {
  const { id, ...document } = next;
  const trouble = storage.write(id, document, overwrites);
  if (trouble) unsaved.set(id, { work: next, trouble });
  else unsaved.delete(id);
  return trouble;
}

/** There may be room now for what could not be saved before. */
function storeOthers(): void {
  for (const kept of [...unsaved.values()]) if (kept.trouble !== "conflict") store(kept.work);
}

export function save(next = work.peek(), overwrites = false): void {
  const trouble = store(next, overwrites);
  if (!trouble) storeOthers();
  put(next, trouble ?? "saved");
  rememberOpen(next.id);
}

/** With no text, the file is removed. */
export function setFile(name: string, text: string | undefined): void {
  const files = new Map(work.peek().files);
  if (text === undefined) files.delete(name);
  else files.set(name, text);
  save({ ...work.peek(), files: [...files] });
}

export function settleConflict(keep: "this" | "other" | "both"): void {
  const mine = work.peek();
  unsaved.delete(mine.id);
  if (keep === "this") save(mine, true);
  else if (keep === "other") openWork(mine.id);
  else save({ ...mine, id: newId(), title: `${mine.title} (copy)` });
}

/** A sample goes back to how it came, and other work is gone. */
export function discard(): void {
  const { id } = work.peek();
  unsaved.delete(id);
  storage.remove(id);
  storeOthers();
  openWork(id);
}

/** The title of all that has been changed, by id. */
export function allWork(): Map<string, string> {
  const titles = new Map(Array.from(storage.list(), ([id, { title }]) => [id, title]));
  for (const [id, kept] of unsaved) titles.set(id, kept.work.title);
  return titles;
}

// Another tab writes only over what it has seen. So if all of ours is saved, its text is ours with its changes.
storage.onChangeElsewhere((changed, hasCrossed) => {
  const id = changed ?? work.peek().id;
  if (id !== work.peek().id || unsaved.has(id)) return;
  const theirs = hasCrossed ? undefined : storage.read(id);
  if (theirs) put({ ...theirs, id }, "saved elsewhere");
  else if (saving.peek() !== "fresh") {
    unsaved.set(id, { work: work.peek(), trouble: "conflict" });
    saving.value = "conflict";
  }
});

addEventListener("beforeunload", (event) => {
  if (unsaved.size > 0) event.preventDefault();
});
