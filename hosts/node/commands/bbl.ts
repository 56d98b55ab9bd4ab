// `xinuwin bbl`: joins a source to a machine that runs the display.

import { Readable } from "node:stream";
import { debounce, map, merge, Subject, throttleTime, timer } from "rxjs";
import { display } from "../../../apps/lecture/display.ts";
import type { PanelOptions } from "../../../apps/lecture/panel.ts";
import { rawDisplay } from "../../../apps/lecture/raw.ts";
import type { Snapshot } from "../../../apps/lecture/snapshot.ts";
import { UsageError } from "../../../diagnosis/errors.ts";
import { Readings } from "../../../tools/readings/readings.ts";
import { PC_SIZE } from "../../../windows/screen.ts";
import { complain } from "../errors.ts";
import { checkFlags, fieldsOf, type LectureFlags, panelsOf, portSettingsOf } from "../lecture/options.ts";
import { namedPipe, type Source, serialPort, standardInput } from "../lecture/sources.ts";
import { isDump, makeStage } from "../lecture/stage.ts";

const UPDATE_MS = 30;
const SILENCE_MS = 3000;
/** How long a line that has not ended waits before it is shown; not long if the source never ends them. */
const PEEK_MS = { overwriting: 100, other: 1500 };

export async function runLecture(words: string[], flags: LectureFlags): Promise<void> {
  checkFlags(words.length > 0, flags);
  const panels = panelsOf(flags);
  const source = await openSource(words, flags);
  const isFixed = words.length > 0;
  process.exitCode = await (flags.raw ? showRaw(source, panels, flags) : showReadings(source, panels, flags, isFixed));
}

async function openSource(words: string[], flags: LectureFlags): Promise<Source> {
  const { fifo, serial } = flags;
  if (fifo !== undefined) return namedPipe(fifo);
  if (serial !== undefined) return serialPort(serial, portSettingsOf(flags));
  if (words.length > 0) return Readable.from([Buffer.from(words.join(" ").replace(/\r?\n/g, " "))]);
  if (process.stdin.isTTY && !isDump(flags))
    throw new UsageError(
      "there is nothing to show: give a text, or pipe readings in, as in python -u sensor.py | xinuwin bbl",
    );
  return standardInput();
}

function showReadings(source: Source, panels: PanelOptions[], flags: LectureFlags, isFixed: boolean): Promise<number> {
  // A terminal may yet be made wider.
  const plotWidth = isDump(flags) ? (flags.size ?? PC_SIZE).cols : undefined;
  const readings = new Readings({
    ...flags,
    fields: fieldsOf(flags),
    isFixed,
    plotWidth,
    startsMidLine: flags.serial !== undefined,
  });
  const first = readings.snapshot();
  const stage = makeStage(
    () => display({ panels, first, isFixed }),
    flags,
    isFixed
      ? [["any key", "quit"]]
      : [
          ["Space", "freeze"],
          ["q", "quit"],
        ],
  );
  const news = new Subject<void>();
  let state: Pick<Snapshot, "trouble" | "hasEnded"> = { hasEnded: false };
  const update = (peeks: boolean): void => stage.feed({ ...readings.snapshot(peeks), ...state });
  const updates = merge(
    news.pipe(
      throttleTime(UPDATE_MS, undefined, { trailing: true }),
      map(() => false),
    ),
    news.pipe(
      debounce(() => timer(readings.isOverwriting ? PEEK_MS.overwriting : PEEK_MS.other)),
      map(() => true),
    ),
  );
  if (!isDump(flags)) updates.subscribe(update);

  async function pump(): Promise<void> {
    for await (const event of source) {
      if (event === "closed") readings.end();
      else if (event === "unplugged") readings.restart();
      else if (event !== "plugged") readings.push(event);
      state = {
        hasEnded: false,
        trouble: event === "unplugged" ? "OLD: the port is unplugged; trying again" : undefined,
      };
      news.next();
    }
    state = { hasEnded: true };
    readings.end();
    news.next();
  }

  return stage.finish(pump(), () => {
    state = { ...state, hasEnded: true };
    update(false);
    const { notice } = readings.snapshot();
    if (notice) complain(notice);
  });
}

function showRaw(source: Source, panels: PanelOptions[], flags: LectureFlags): Promise<number> {
  const { colour, font } = panels[0] as PanelOptions;
  let onDrawn = (): void => {};
  const stage = makeStage(() => rawDisplay({ colour, font, onDrawn: () => onDrawn() }), flags, [["q", "quit"]]);

  async function pump(): Promise<void> {
    let silence: NodeJS.Timeout | undefined;
    for await (const event of source) {
      clearTimeout(silence);
      stage.warn(event === "unplugged" ? "The port is unplugged; trying again." : undefined);
      if (event !== "unplugged") silence = setTimeout(() => stage.warn("The source is silent."), SILENCE_MS);
      // Every byte may be a command, so none can be skipped: a fast source must wait.
      if (typeof event === "string") continue;
      await new Promise<void>((resolve) => {
        onDrawn = resolve;
        stage.feed(event);
      });
    }
    clearTimeout(silence);
    stage.feed(undefined);
    stage.warn("The input has ended. Any key quits.");
  }
  return stage.finish(pump(), () => {});
}
