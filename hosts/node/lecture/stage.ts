// Where the display runs: on the terminal, or unseen until its last screen is printed.

import { firstValueFrom } from "rxjs";
import { FEED } from "../../../apps/feed.ts";
import { assemble } from "../../../boot.ts";
import { type Body, type Call, getpid, killjob } from "../../../kernel/calls.ts";
import type { Simulator } from "../../../machine.ts";
import type { Hint } from "../../../tools/live/chrome.ts";
import { Live } from "../../../tools/live/live.ts";
import { printable } from "../../../tools/run/headless.ts";
import { PC_SIZE } from "../../../windows/screen.ts";
import type { Size } from "../../../windows/surface.ts";
import { Viewport } from "../../../windows/viewport.ts";
import { host } from "../host.ts";
import { fatalSignals } from "../signals.ts";
import type { LectureFlags } from "./options.ts";

export interface Stage {
  feed(data: unknown): void;
  /** Says on the status line that the source is not live. */
  warn(text: string | undefined): void;
  /** Waits for the end, and returns the exit status. `pumping` ends with the input; `last` comes just before a dump. */
  finish(pumping: Promise<void>, last: () => void): Promise<number>;
}

export function isDump({ dump, size }: LectureFlags): boolean {
  return Boolean(dump || size || !process.stdout.isTTY);
}

export function makeStage(program: Body, flags: LectureFlags, hints: Hint[]): Stage {
  function* main(): Call {
    yield* program();
    yield* killjob(yield* getpid());
  }
  function start(size: Size): Simulator {
    const machine = assemble(main, { ...size, job: "display" });
    // The feed device must be there before the first data.
    machine.run();
    return machine;
  }
  return isDump(flags)
    ? dumpStage(start, flags)
    : liveStage(new Live(host, { start, ascii: Boolean(flags.ascii), atEnd: "quit", hints }));
}

function liveStage(live: Live): Stage {
  return {
    feed: (data) => live.send({ kind: "data", dev: FEED, data }),
    warn: (text) => live.tell(text === undefined ? undefined : { text, isBad: true }),
    async finish(pumping) {
      try {
        return await Promise.race([live.ended, pumping.then(() => live.ended)]);
      } finally {
        live.quit();
      }
    },
  };
}

/** A named pipe or a port never ends, so there it is a signal that brings the dump. */
function dumpStage(start: (size: Size) => Simulator, { size = PC_SIZE, ascii }: LectureFlags): Stage {
  const machine = start(size);
  return {
    feed: (data) => machine.deliver({ kind: "data", dev: FEED, data }),
    warn: () => {},
    async finish(pumping, last) {
      const status = await Promise.race([pumping.then(() => 0), firstValueFrom(fatalSignals)]);
      last();
      process.stdout.write(printable(new Viewport().look(machine.screen, size).lines.map(String), ascii));
      return status;
    },
  };
}
