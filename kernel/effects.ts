// Every kernel call, with its parameters and its effects. A call that is not in this table does not compile.
// The kernel itself never looks here. The explorer does, to decide which schedules it may leave out, so a missing
// effect can make a verdict wrong. After any call that is not `basic`, the explorer leaves out fewer.

export type Effect =
  /** It does no more than start processes, use semaphores, or work on the caller alone. */
  | "basic"
  /** Another process may run before it returns. */
  | "switches"
  /** It lets more of the program's code run than the caller's: a process, a driver or an invariant. */
  | "starts code"
  | "kills"
  /** It makes a process, or changes the priority of one. */
  | "sets a priority"
  | "masks interrupts"
  | "raises an interrupt"
  /** With an argument of 0, at most it lets other processes run. */
  | "sleeps"
  /** It changes nothing, so a loop that polls a chip may make it again and again. */
  | "only reads"
  | "reads the clock"
  /** What it does depends on which processes are in a semaphore's queue. */
  | "reads a queue"
  /** It can tell whether any process has ended. A call with a `pid` can tell that of one process. */
  | "sees exits"
  /** It looks into the objects that it is given. */
  | "reads its arguments"
  /** It keeps arguments that its trace does not show. */
  | "keeps its arguments"
  /** A result of -1 need not be `SYSERR`. */
  | "returns anything"
  /** It changes what a device does from then on. */
  | "configures"
  /** A lab's check makes it only to arrange its test, so a report may leave it out. */
  | "arranges"
  /** It stands for an access to shared memory, so that an interrupt can come there. See `--preempt`. */
  | "mark";

const row = <const Param extends string>(params: Param[], ...effects: Effect[]) => ({ params, effects });

const CALLS = {
  create: row(["body", "priority", "name", "...args"], "basic", "sets a priority", "keeps its arguments", "arranges"),
  resume: row(["pid"], "basic", "switches", "starts code", "arranges"),
  ready: row(["pid"], "basic", "starts code"),
  suspend: row(["pid"], "switches"),
  kill: row(["pid"], "switches", "kills"),
  getpid: row([], "basic", "only reads", "arranges"),
  getprio: row(["pid"]),
  chprio: row(["pid", "priority"], "switches", "sets a priority", "arranges"),
  startjob: row(["body", "name", "window"], "starts code", "sets a priority"),
  waitjob: row(["job"], "switches", "sees exits"),
  killjob: row(["job"], "switches", "kills"),

  screate: row(["count", "name"], "basic", "arranges"),
  wait: row(["sem"], "basic", "switches", "arranges"),
  claim: row(["sem"], "basic", "switches", "reads a queue"),
  signal: row(["sem"], "basic", "switches", "arranges"),
  signaln: row(["sem", "n"], "basic", "switches", "arranges"),
  scount: row(["sem"], "basic", "reads a queue", "returns anything"),
  sreset: row(["sem", "count"], "basic", "switches", "reads a queue"),
  sdelete: row(["sem"], "basic", "switches", "reads a queue"),

  send: row(["pid", "message"], "switches"),
  sendf: row(["pid", "message"], "switches"),
  sendn: row(["pid", "message"]),
  receive: row([], "switches", "returns anything"),
  recvclr: row([], "returns anything"),

  sleep: row(["seconds"], "switches", "sleeps"),
  sleept: row(["ticks"], "switches", "sleeps"),
  uptime: row([], "reads the clock"),
  timeofday: row([], "reads the clock"),

  disable: row([], "basic", "masks interrupts", "arranges"),
  restore: row(["ps"], "basic", "masks interrupts", "arranges"),
  enable: row([], "basic", "masks interrupts"),
  settimer: row(["dev", "ticks"]),
  interrupt: row(["dev", "data"], "raises an interrupt"),

  install: row(["driver", "state"], "switches", "starts code", "keeps its arguments"),
  uninstall: row(["dev"]),
  open: row(["dev", "...args"], "switches", "reads its arguments", "configures"),
  close: row(["dev"], "switches", "configures"),
  getc: row(["dev"], "switches"),
  putc: row(["dev", "ch"], "switches"),
  read: row(["dev", "count"], "switches"),
  write: row(["dev", "data"], "switches", "reads its arguments"),
  seek: row(["dev", "position"], "switches"),
  control: row(["dev", "func", "...args"], "switches", "reads its arguments", "returns anything", "configures"),
  fprintf: row(["dev", "format", "...args"], "switches", "reads its arguments"),
  printf: row(["format", "...args"], "switches", "reads its arguments"),
  kprintf: row(["format", "...args"], "basic", "reads its arguments"),

  random: row(["below"], "basic"),
  fail: row(["why"], "basic", "returns anything"),
  reason: row([]),

  // These are made in hardware/ports.ts, diagnosis/, boot.ts and languages/.
  plug: row(["chip", "options"], "switches"),
  inb: row(["port"], "only reads"),
  inw: row(["port"]),
  outb: row(["port", "byte"]),
  outw: row(["port", "word"]),
  setvector: row(["line", "dev"]),
  mapdma: row(["bytes"]),
  invariant: row(["name", "holds"], "basic", "starts code", "keeps its arguments", "arranges"),
  // It is not basic, because who starves depends on the order of every queue.
  eventually: row(["name", "holds"], "starts code", "keeps its arguments", "arranges"),
  proctab: row([], "sees exits", "arranges"),
  jobtab: row([], "sees exits"),
  semtab: row([]),
  devtab: row([]),
  start: row([]),
  reads: row([], "mark", "only reads", "arranges"),
  writes: row([], "mark", "arranges"),
  calls: row([], "mark", "arranges"),
};

export type CallName = keyof typeof CALLS;
export type Param = (typeof CALLS)[CallName]["params"][number];

/** The engine is quicker with a map than with an object whose keys vary. */
export const ROWS = new Map<string, { params: Param[]; effects: Effect[] }>(Object.entries(CALLS));

/** These two take a call, or a trace's event about one. */
export function has(call: { name: string }, effect: Effect): boolean {
  return ROWS.get(call.name)?.effects.includes(effect) ?? false;
}

export function paramsOf(call: { name: string }): Param[] {
  return ROWS.get(call.name)?.params ?? [];
}
