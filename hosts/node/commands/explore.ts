// `xinuwin explore`.

import { describe, describeNotes, heightOf, MAX_LINES } from "../../../explorer/report.ts";
import type { Search } from "../../../explorer/search.ts";
import { SEARCH_SECONDS } from "../../../tools/defaults.ts";
import { scriptOf } from "../../../tools/run/headless.ts";
import { runOf } from "../../../tools/search/search.ts";
import { describeProgress, exploreProgram } from "../../../tools/search/verdict.ts";
import { host, openProgram } from "../host.ts";
import { quoted } from "../package.ts";
import { saveFailure } from "../recordings/save.ts";

/** The lines that say how to see the run. */
const LAST_LINES = 2;

export interface ExploreFlags {
  seconds?: number;
  schedules?: number;
  bound?: number;
  steps?: number;
  seed?: number;
  keys?: string;
  record?: string;
  preempt?: boolean;
}

export function exploreFile(file: string, flags: ExploreFlags): void {
  const { schedules = Infinity, bound = Infinity, steps, seed = 1, record } = flags;
  const { seconds = schedules < Infinity ? Infinity : SEARCH_SECONDS } = flags;
  const progress = new Progress();
  try {
    const { verdict, shown, notes } = exploreProgram(host, openProgram(file), {
      ...{ script: scriptOf(flags.keys), seed, bound, steps, seconds, schedules },
      preempts: Boolean(flags.preempt),
      onSlice: (search) => progress.show(search),
    });
    progress.clear();
    const texts = notes.map(({ text }) => text);
    const noted = describeNotes(texts, "xinuwin: note: ");
    for (const line of noted) process.stderr.write(`${line}\n`);
    process.stdout.write(`${describe(verdict, MAX_LINES - heightOf(noted) - LAST_LINES)}\n`);
    process.exitCode = verdict.outcome === "fails" ? 1 : 0;
    if (!shown) return;
    if (record !== undefined) saveFailure(runOf(shown.subject, shown.trial), record);
    const next =
      record === undefined
        ? "Add --record FILE to save it."
        : `xinuwin replay ${quoted(record)} opens it in the inspector.`;
    process.stdout.write(`\n${next}\n`);
  } finally {
    progress.clear();
  }
}

/** On a terminal, one line that is written over; in a log, a new one now and then. */
class Progress {
  private readonly period = process.stderr.isTTY ? 100 : 5000;
  private due = performance.now() + this.period;
  private isShown = false;

  show(search: Search): void {
    if (performance.now() < this.due) return;
    this.due = performance.now() + this.period;
    const text = describeProgress(search);
    this.isShown = process.stderr.isTTY;
    process.stderr.write(this.isShown ? `\r${text}\x1b[K` : `${text}\n`);
  }

  clear(): void {
    if (this.isShown) process.stderr.write("\r\x1b[K");
    this.isShown = false;
  }
}
