// What the tools need from outside, as Node gives it.

import { Console } from "node:console";
import { Writable } from "node:stream";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { createContext, runInNewContext, Script } from "node:vm";
import { map, merge, Observable, timer } from "rxjs";
import { programOf } from "../../languages/choose.ts";
import type { Program } from "../../languages/language.ts";
import type { Display, Host } from "../../tools/host.ts";
import { timeOfDay } from "../../tools/live/pacer.ts";
import { Terminal } from "../../windows/terminal/terminal.ts";
import { define, translate, unbundle } from "./compile.ts";
import { fatalSignals, statusOf } from "./signals.ts";
import { listFolder, sourcesOnDisk } from "./sources.ts";

const context = createContext({ work: undefined });
const script = new Script("work()");

/** Only the JavaScript engine can break into a loop, and `vm` is the way to ask it to. */
function endsInTime(work: () => void, timeout: number): boolean {
  context.work = work;
  try {
    script.runInContext(context, { timeout });
    return true;
  } catch (error) {
    if (Object(error).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  }
}

function heap(collectsFirst: boolean): { used: number; limit: number } {
  if (collectsFirst) {
    setFlagsFromString("--expose-gc");
    runInNewContext("gc()");
  }
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return { used, limit };
}

function makeConsole(print: (text: string) => void): Console {
  function write(chunk: unknown, _: unknown, done: () => void): void {
    print(String(chunk));
    done();
  }
  return new Console({ stdout: new Writable({ write }), colorMode: false });
}

const immediately = new Observable<void>((subscriber) => {
  const handle = setImmediate(() => subscriber.next());
  return () => clearImmediate(handle);
});

function openDisplay({ ascii }: { ascii: boolean }): Display {
  const terminal = new Terminal({ ascii, colour: !process.env.NO_COLOR });
  return Object.assign(terminal, { ends: merge(terminal.hangups.pipe(map(() => statusOf("SIGHUP"))), fatalSignals) });
}

export const host: Host = {
  open: sourcesOnDisk,
  list: listFolder,
  translate,
  define,
  makeConsole,
  unbundle,
  endsInTime,
  heap,
  now: () => performance.now(),
  timeOfDay,
  after: (ms) => (ms > 0 ? timer(ms) : immediately),
  // A terminal that does not know its size says 0.
  size: () => ({ cols: process.stdout.columns || 80, rows: process.stdout.rows || 24 }),
  openDisplay,
};

export function openProgram(path: string, willUse?: (path: string) => void): Program {
  return programOf(host, sourcesOnDisk(path, willUse));
}
