// What the checks of the hardware labs share: a stopwatch, processes to wait for, and measures.

import {
  type Call,
  type Chip,
  control,
  disable,
  getpid,
  inb,
  kill,
  plug,
  proctab,
  SYSERR,
  screate,
  sdelete,
  signal,
  wait,
} from "xinuwin";
import { spawn } from "./expect.ts";

/** Below `main`, so that a check gets the processor back when it wants it. */
const WORKER = 10;

const [NOW, PAUSE] = [1, 2];

/** The clock's ticks are far too coarse for a chip. */
const STOPWATCH: Chip<{ rung: number }> = {
  name: "stopwatch",
  make: () => ({ ports: [], state: { rung: SYSERR } }),
  read: () => 0,
  write: () => {},
  timer: (socket) => socket.notify(),
  otherSide: {
    *init({ state: socket }): Call {
      socket.state.rung = yield* screate(0, "stopwatch");
    },
    input: ({ state: socket }) => signal(socket.state.rung),
    *control({ state: socket }, func, cycles): Call<number> {
      if (func === NOW) return socket.now;
      socket.after(Number(cycles));
      return yield* wait(socket.state.rung);
    },
  },
};

/** Its times are in cycles, which are microseconds. One process at a time may pause. */
export interface Stopwatch {
  now(): Call<number>;
  pause(cycles: number): Call<number>;
}

export function* plugStopwatch(): Call<Stopwatch> {
  const dev = yield* plug(STOPWATCH);
  return { now: () => control(dev, NOW), pause: (cycles) => control(dev, PAUSE, cycles) };
}

export interface Task<Result> {
  pid: number;
  done: number;
  isDone: boolean;
  result?: Result;
}

/** Starts a process whose result `finish` will wait for. */
export function* begin<Result>(name: string, body: () => Call<Result>, priority = WORKER): Call<Task<Result>> {
  const task: Task<Result> = { pid: SYSERR, done: yield* screate(0, `the end of ${name}`), isDone: false };
  function* work(): Call {
    task.result = yield* body();
    task.isDone = true;
    yield* signal(task.done);
  }
  task.pid = yield* spawn(name, work, priority);
  return task;
}

/** Begins a process that can be interrupted only where the driver allows it. That keeps a search short. */
export function beginRacer<Result>(name: string, body: () => Call<Result>): Call<Task<Result>> {
  return begin(name, function* racer() {
    yield* disable();
    return yield* body();
  });
}

export function* finish<Result>(...tasks: Task<Result>[]): Call<Result[]> {
  for (const { done } of tasks) {
    yield* wait(done);
    yield* sdelete(done);
  }
  return tasks.map(({ result }) => result as Result);
}

/** Keeps the processor busy. With interrupts disabled, that keeps every handler out. */
export function* spin(cycles: number): Call {
  for (let done = 0; done < cycles; done++) yield* getpid();
}

/** What share of the next cycles is left for a process of the lowest priority, in per cent. */
export function* freeShare(watch: Stopwatch, cycles: number): Call<number> {
  let free = 0;
  function* idler(): Call {
    for (; ; free++) yield* getpid();
  }
  const pid = yield* spawn("idler", idler, 1);
  const start = yield* watch.now();
  yield* watch.pause(cycles);
  yield* kill(pid);
  return Math.round((100 * free) / ((yield* watch.now()) - start));
}

/** The names of the other processes that run or sleep, as one that polls does. */
export function* pollers(states = ["ready", "sleeping"]): Call<string[]> {
  const all = (yield* proctab()).filter(({ priority, state }) => priority > 0 && states.includes(state));
  return all.map(({ name }) => name);
}

/** The lines that the interrupt controllers let through. */
export function* openLines(): Call<number[]> {
  const masks = (yield* inb(0x21)) | ((yield* inb(0xa1)) << 8);
  return Array.from({ length: 16 }, (_, line) => line).filter((line) => !(masks & (1 << line)));
}

/** For a check that means nothing without a handler. */
export function* expectOpenLine({ irq }: { irq: number }): Call {
  if (!(yield* openLines()).includes(irq)) throw new Error(`this check needs a handler, and line ${irq} is masked`);
}

/** Bytes that differ from their neighbours, and from those of another seed. Any 256 in a row are all the values. */
export function bytesOf(count: number, seed = 0): Uint8Array {
  const bytes = new Uint8Array(count);
  for (let index = 0; index < count; index++) bytes[index] = seed + 37 * index;
  return bytes;
}

export function expectAtMost(what: string, actual: number, limit: number): void {
  if (!(actual <= limit)) throw new Error(`${what} should be at most ${limit}, and is ${actual}`);
}

export function expectAtLeast(what: string, actual: number, limit: number): void {
  if (!(actual >= limit)) throw new Error(`${what} should be at least ${limit}, and is ${actual}`);
}

/** For a long row of numbers, or of characters that stand for them, it names only the first that is wrong. */
export function expectRow(what: string, actual: unknown, wanted: ArrayLike<number>): void {
  const got = typeof actual === "string" ? Array.from(actual, (char) => char.codePointAt(0)) : actual;
  if (!(Array.isArray(got) || got instanceof Uint8Array))
    throw new Error(`${what} should be ${wanted.length} values, and is ${got === SYSERR ? "SYSERR" : got}`);
  // This is far quicker than a search, whose every step the explorer watches.
  if (JSON.stringify(Array.from(got)) === JSON.stringify(Array.from(wanted))) return;
  const at = Array.from(wanted).findIndex((value, index) => index < got.length && got[index] !== value);
  if (at >= 0) throw new Error(`in ${what}, value number ${at} should be ${wanted[at]}, and is ${got[at]}`);
  if (got.length !== wanted.length) throw new Error(`${what} should be ${wanted.length} values, and is ${got.length}`);
}
