// What to do about a call that could never be right.

import { isCall, type Trap } from "../kernel/call.ts";

const MAKERS: Record<string, string> = {
  semaphore: "screate",
  process: "create or getpid",
  device: "open or install",
  job: "startjob",
};

const TWINS = ["getc or read", "putc or write"];

const USAGES = `create(body, priority, name, ...args); startjob(body, name, window); chprio(pid, priority);
  screate(count, name); sreset(sem, count); signaln(sem, n); sleep(seconds); sleept(ticks); random(below);
  putc(dev, ch); read(dev, count); write(dev, data); seek(dev, position); control(dev, func, ...args);
  printf(format, ...args); kprintf(format, ...args); fprintf(dev, format, ...args); install(driver, state);
  settimer(dev, ticks); interrupt(dev, data); invariant(name, holds); restore(ps); plug(chip, options);
  inb(port); inw(port); outb(port, byte); outw(port, word); setvector(line, dev); mapdma(bytes)`.split(/;\s+/);

/** The first that fits is the best. There may be none, for some reasons say it all. */
export function cureOf({ name, args }: Trap, reason: string): string[] {
  const usage = USAGES.find((each) => each.startsWith(`${name}(`));
  const [, missing = ""] = /^there is no (\w+) /.exec(reason) ?? [];
  const [, entry] = / has no (\w+) (?:entry|handler)$/.exec(reason) ?? [];
  if (isCall(args[0]) && (name === "create" || name === "startjob"))
    return [`Pass the function itself, and do not call it: ${usage}`];
  if (args.some(isCall)) return ["That is a generator, not its result: put yield* before the call that made it"];
  if (entry)
    return [`Give its driver ${TWINS.find((pair) => pair.includes(entry)) ?? "that entry"}, or use another device`];
  if (reason.startsWith("too few arguments")) return ["Give one for each %, or write %% for a per cent sign"];
  if (Object.hasOwn(MAKERS, missing)) {
    const isFirstMissing = missing === "device" && typeof args[0] === "string" && usage;
    return [isFirstMissing ? `The device comes first: ${usage}` : `Use the number that ${MAKERS[missing]} returns`];
  }
  return usage ? [`The call is ${usage}`] : [];
}
