import { watch } from "node:fs";
import { basename, dirname } from "node:path";
import { debounceTime, Subject } from "rxjs";
import { UsageError } from "../../diagnosis/errors.ts";
import type { Live } from "../../tools/live/live.ts";

/** An editor may save in several steps. */
const SETTLE_MS = 80;

/** Starts the program again whenever one of its files is saved. `loaded` lists those of the last start. */
export function watchProgram(live: Live, loaded: () => Iterable<string>): void {
  const saves = new Subject<void>();
  const folders = new Set<string>();
  const names = new Set<string>();
  let isBroken = false;

  // Folders are watched, not files, because many editors save by putting a new file in the old one's place.
  function follow(): void {
    for (const path of loaded()) {
      names.add(basename(path));
      if (folders.has(dirname(path))) continue;
      folders.add(dirname(path));
      const watcher = watch(dirname(path), (_, name) => {
        // What mends a broken program may be a file that we have not yet been able to load.
        if (!name || names.has(name) || (isBroken && /\.[cm]?[jt]s$/.test(name))) saves.next();
      });
      watcher.on("error", () => folders.delete(dirname(path)));
    }
  }

  follow();
  saves.pipe(debounceTime(SETTLE_MS)).subscribe(() => {
    try {
      live.restart();
      isBroken = false;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      live.tell({ text: error.message, isBad: true });
      isBroken = true;
    }
    follow();
  });
}
