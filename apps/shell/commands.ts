// The shell's commands. Each returns the lines of its answer, and throws a Complaint if it fails.

import {
  BBL,
  type Body,
  type Call,
  CONSOLE,
  chprio,
  close,
  control,
  devtab,
  getpid,
  jobtab,
  kill,
  killjob,
  open,
  proctab,
  reason,
  resume,
  SYSERR,
  suspend,
  TCCLEAR,
  TCCOLOR,
  TCINFO,
  TCSHOWCURSOR,
  write,
} from "xinuwin";
import { DEMOS } from "../demos/catalog.ts";
import { launch } from "./jobs.ts";
import { devs, ps, sem, table, windows } from "./listings.ts";
import { expandEscapes } from "./parse.ts";
import type { Tiler } from "./tiling.ts";

/** The machine has no disk, so its host lends the shell these. */
export interface Files {
  /** Returns a file's program, or why it cannot. */
  load(path: string): Body | string;
  /** The programs and folders in a folder; the name of a folder ends in `/`. */
  list(folder: string): string[];
}

export interface Context {
  files: Files;
  tiler: Tiler;
}

export class Complaint extends Error {}

interface Command {
  /** A word for each argument; one in brackets may be left out, and `...` takes all the rest. */
  takes: string;
  about: string;
  run(args: string[], context: Context): Call<string[]> | string[];
}

export const COMMANDS = new Map<string, Command>(
  Object.entries({
    help: { takes: "", about: "this list", run: help },
    ps: { takes: "", about: "the processes, and what each waits for", run: ps },
    sem: { takes: "", about: "the semaphores", run: sem },
    devs: { takes: "", about: "the device switch table", run: devs },
    windows: { takes: "", about: "the open windows", run: windows },
    run: { takes: "[PROGRAM...]", about: "start a demo or a file in a new window; alone, list the demos", run },
    big: { takes: "TEXT...", about: "show a text in big letters", run: big },
    echo: {
      takes: "[TEXT...]",
      about: "print a text; with > DEVICE, to that device (\\f, \\n, \\x0e work)",
      run: echo,
    },
    kill: { takes: "PID", about: "end a process; a job's number or name ends the job and its windows", run: killOne },
    suspend: { takes: "PID", about: "stop a ready process", run: ([who]) => onProcess(who, suspend) },
    resume: { takes: "PID", about: "let it go on", run: ([who]) => onProcess(who, resume) },
    chprio: {
      takes: "PID PRIO",
      about: "change a priority",
      run: ([who, to]) => onProcess(who, (pid) => chprio(pid, Number(to))),
    },
    close: { takes: "DEVICE", about: "close a window or another device", run: closeOne },
    tile: { takes: "", about: "lay the windows out side by side", run: (_, { tiler }) => silently(tiler.tile()) },
    clear: { takes: "", about: "erase the console", run: () => silently(control(CONSOLE, TCCLEAR)) },
    exit: { takes: "", about: "end every job, and quit", run: () => [] },
  } satisfies Record<string, Command>),
);

export function* checked<Result>(call: Call<Result>): Call<Result> {
  const result = yield* call;
  if (result === SYSERR) throw new Complaint(yield* reason());
  return result;
}

function* silently(call: Call<unknown>): Call<string[]> {
  yield* checked(call);
  return [];
}

function help(): string[] {
  return table([...COMMANDS].map(([name, { takes, about }]) => [`${name} ${takes.replace(/[[\].]/g, "")}`, about]));
}

function* run(args: string[], { files }: Context): Call<string[]> {
  if (args.length === 0) return table([...DEMOS].map(([name, { about }]) => [name, about]));
  const name = args.join(" ");
  const main = DEMOS.get(name)?.main ?? files.load(name);
  if (typeof main === "string")
    throw new Complaint(/[./\\]/.test(name) ? main : `there is no demo ${name}; run alone lists them`);
  const win = yield* checked(launch(main, name.replace(/.*[/\\]/, "")));
  return [`started in window ${win}; F${win} then Ctrl-C ends it`];
}

function* big(args: string[]): Call<string[]> {
  const text = args.join(" ");
  // Lines of about ten letters, broken between words.
  const lines = (text.match(/\S.{0,9}(?= |$)|\S+/gu) ?? [" "]).map((line) => [...line]);
  const cols = Math.max(...lines.map((line) => line.length));
  function* show(): Call {
    yield* control(CONSOLE, TCCOLOR, "+yel/blu");
    yield* control(CONSOLE, TCSHOWCURSOR, false);
    const centred = lines.map((line) => " ".repeat((cols - line.length) >> 1) + line.join(""));
    yield* write(yield* open(BBL, CONSOLE, { fit: { cols, rows: lines.length } }), centred.join("\r\n"));
  }
  const win = yield* checked(launch(show, "big"));
  return [`close ${win} takes it away`];
}

function echo(args: string[]): string[] {
  return [expandEscapes(args.join(" "))];
}

/** A process by its number or name. */
function* findProcess(who = ""): Call<number> {
  if (/^\d+$/.test(who)) return Number(who);
  const named = (yield* proctab()).filter(({ name }) => name === who);
  if (named.length > 1) throw new Complaint(`${named.length} processes are named ${who}: give a number from ps`);
  if (!named[0]) throw new Complaint(`there is no process ${who}`);
  return named[0].pid;
}

function* onProcess(who: string | undefined, act: (pid: number) => Call<number>): Call<string[]> {
  const pid = yield* findProcess(who);
  if (pid === (yield* getpid())) throw new Complaint("that is the shell itself; exit ends it");
  return yield* silently(act(pid));
}

function* killOne([who]: string[]): Call<string[]> {
  const job = (yield* jobtab()).find(({ id, name }) => String(id) === who || name === who);
  if (job) return yield* silently(killjob(job.id));
  return yield* onProcess(who, kill);
}

/** A device by its number, its name in `devs`, its key, or a window's title. */
export function* findDevice(name = ""): Call<number> {
  const [, number] = /^f?(\d+)$/i.exec(name) ?? [];
  if (number) return /^f10$/i.test(name) ? CONSOLE : Number(number);
  for (const device of yield* devtab()) {
    if (device.name === name.replace(/^\/dev\//, "")) return device.dev;
    if (device.name.startsWith("tty") && Object(yield* control(device.dev, TCINFO)).title === name) return device.dev;
  }
  throw new Complaint(`there is no device ${name}; devs lists them`);
}

/** A job cannot do without its own window, so closing that ends the job. */
function* closeOne([name]: string[]): Call<string[]> {
  const dev = yield* findDevice(name);
  const job = (yield* jobtab()).find(({ window }) => window === dev && dev !== CONSOLE);
  return yield* silently(job ? killjob(job.id) : close(dev));
}
