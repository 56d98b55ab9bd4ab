// `--watch`: starts a program again when one of its files changes.
//
// The files are polled by their paths. The system's own notifications follow a folder and not its path, so they stop
// when the folder is made again, and they do not follow a symbolic link. A program has few files, so polling is cheap.

import { statSync } from "node:fs";
import { interval, takeUntil } from "rxjs";
import { UsageError } from "../../diagnosis/errors.ts";
import type { Live } from "../../tools/live/live.ts";

const POLL_MS = 100;

export class Watcher {
  /** Each path that the last start asked for, with the version of the file that was there. */
  private readonly used = new Map<string, string>();

  /** Call this just before the program looks at a path, so that no save is missed. A missing file counts too. */
  readonly willUse = (path: string): void => {
    if (!this.used.has(path)) this.used.set(path, versionOf(path));
  };

  restartOnChange(live: Live): void {
    let previous = "";
    interval(POLL_MS)
      .pipe(takeUntil(live.ended))
      .subscribe(() => {
        const now = [...this.used.keys()].map(versionOf).join();
        // An editor may save in several steps, so two polls in a row must agree.
        if (now === previous && now !== [...this.used.values()].join()) this.restart(live);
        previous = now;
      });
  }

  private restart(live: Live): void {
    this.used.clear();
    try {
      live.restart();
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      live.tell({ text: error.message, isBad: true });
    }
  }
}

/** Differs whenever the file is written, or the path has come to lead to another file or to none. */
function versionOf(path: string): string {
  try {
    const { dev, ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [dev, ino, size, mtimeMs, ctimeMs].join(" ");
  } catch {
    return "missing";
  }
}
