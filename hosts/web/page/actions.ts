// What the main buttons do, and the settings that go with them.

import { effect, signal } from "@preact/signals";
import { failure, onScreen, phase, picture, start } from "./machine/machine.ts";
import { settings } from "./settings.ts";
import { lab, programOf, work, workId } from "./work/work.ts";

/** So many rows of the screen show while the inspector has more room. */
const TOP_ROWS = 8;

/** What stands beside the editor. */
export const stage = signal<"machine" | "handout">("machine");
/** What has been given more than its share of the room. */
export const enlarged = signal<"screen" | "inspector" | "inspector, for now" | undefined>();

/** Runs what is in the editor; or a recording that is waiting, if its program has not been changed since. */
export function run(): void {
  const [held, program] = [phase.value.is === "held" ? onScreen.value : undefined, programOf(work.value)];
  const isUnchanged = [...(held?.program?.files ?? [])].every(([name, text]) => program.files.get(name) === text);
  const [preempts, isPaused] = [settings.preempts.value, settings.isPaused.value];
  if (held?.task.kind === "replay" && isUnchanged) start(held);
  else start({ title: work.value.title, program, task: { kind: "run", program, preempts, isPaused } });
}

// Whatever is put on the screen is meant to be seen.
effect(() => {
  if (onScreen.value) stage.value = "machine";
});
// A failing run seldom has much on its screen, and has much to inspect.
effect(() => {
  const { cells = [], cols = 0 } = picture.peek() ?? {};
  const isBlank = failure.value && cells.slice(TOP_ROWS * cols).every((cell) => cell === " ");
  if (isBlank && !enlarged.peek()) enlarged.value = "inspector, for now";
});
effect(() => {
  if (onScreen.value?.task.kind !== "replay" && enlarged.peek() === "inspector, for now") enlarged.value = undefined;
});
effect(() => {
  if (workId.value && !lab.peek()) stage.value = "machine";
});
