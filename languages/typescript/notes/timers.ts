// JavaScript's own timers, such as `setTimeout`, still work in a program. But they count real time and not the
// machine's, so each use gets a note.

import type { Notes } from "../../../diagnosis/notes.ts";

export const TIMERS = ["setTimeout", "setInterval", "setImmediate", "queueMicrotask", "process.nextTick"];

const CURE = "a process waits with yield* sleep(seconds) or sleept(ticks), and a driver has settimer";

/** Wraps `real`, which is one of the `TIMERS` or the module that has them, so that a call makes a note. */
export function watchTimer(name: string, real: unknown, notes: Notes | undefined): unknown {
  if (!notes || Object(real) !== real) return real;
  return new Proxy(real as (...args: unknown[]) => unknown, {
    apply(fn, self, args) {
      // In a marked program the kernel makes the call, and only the mark knows for which line.
      notes.add(
        `${name} knows nothing of the machine's time, which does not wait for it: ${CURE}`,
        `${new Error().stack}\n${notes.running?.pending?.site?.stack ?? notes.running?.lastSite?.stack}`,
      );
      return Reflect.apply(fn, self, args);
    },
    get(module, key) {
      const value = Reflect.get(module, key);
      return TIMERS.includes(String(key)) ? watchTimer(String(key), value, notes) : value;
    },
  });
}
