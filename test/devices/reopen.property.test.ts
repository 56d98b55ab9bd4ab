import fc from "fast-check";
import { expect, test } from "vitest";
import * as x from "xinuwin";
import { typed } from "../../devices/tty/discipline.ts";
import { spawn } from "../helpers/machine.ts";

const action = fc.record({
  verb: fc.constantFrom(
    "open",
    "open",
    "close",
    "kill",
    "write",
    "write",
    "read",
    "peek",
    "hold",
    "type",
    "big",
    "sleep",
  ),
  slot: fc.integer({ min: 1, max: 3 }),
  size: fc.integer({ min: 1, max: 200 }),
  priority: fc.constantFrom(10, 20, 20, 30, 150),
});

// Each window that is opened gets a letter of its own, and nothing else is written or typed to it.
test("no character crosses into or out of a reopened window, and nothing leaks", () => {
  const property = fc.property(
    fc.array(action, { minLength: 20, maxLength: 80 }),
    fc.constantFrom(13, 50, 1000),
    (actions, cyclesPerTick) => {
      const letters = new Map();
      const workers = [];
      let opened = 0;
      let isDone = false;

      // Interrupts are off from choosing the letter to entering the driver, so both mean the same window.
      const work = {
        write: (slot, size) => x.write(slot, letters.get(slot)?.repeat(size) ?? ""),
        close: (slot) => x.close(slot),
        *read(slot, size) {
          const letter = letters.get(slot);
          const text = yield* x.read(slot, size % 9);
          if (text !== x.SYSERR) expect(text.replaceAll(letter, "")).toBe("");
        },
        *peek(slot) {
          const letter = letters.get(slot);
          expect([x.SYSERR, letter?.codePointAt(0)]).toContain(yield* x.control(slot, x.TCNEXTC));
        },
        *big(slot) {
          yield* x.write(yield* x.open(x.BBL, slot), "\f");
        },
      };

      function checkScreen() {
        for (const { id, surface } of machine.screen.windows) {
          const text = Array.from({ length: surface.rows }, (_, row) => surface.peek(row) ?? "").join("");
          expect(text.replaceAll(letters.get(id), "").trim()).toBe("");
        }
      }

      function* main() {
        const tables = function* () {
          return [(yield* x.proctab()).map(({ pid }) => pid), yield* x.semtab(), yield* x.devtab()];
        };
        const before = yield* tables();
        for (const { verb, slot, size, priority } of actions) {
          const ps = yield* x.disable();
          if (verb === "open") {
            const win = yield* x.open(x.CONSOLE, "0,0:39,9");
            letters.set(win, String.fromCodePoint(0x100 + opened++));
            yield* x.control(win, x.TCMODEK);
          } else if (verb === "type" && (yield* x.control(slot, x.TCFOCUS)) === x.OK) {
            const { seq } = yield* x.control(slot, x.TCINFO);
            const tty = machine.kernel.devtab.get(slot).state;
            if (tty.seq === seq) yield* typed(tty, letters.get(slot).codePointAt(0));
          }
          yield* x.restore(ps);
          if (verb === "kill") yield* x.kill(workers[size % workers.length]);
          if (verb === "hold") yield* x.control(slot, x.TCHOLD, size % 3 > 0);
          if (verb === "sleep") yield* x.sleept(1);
          if (work[verb]) {
            const worker = function* () {
              yield* x.disable();
              yield* work[verb](slot, size);
            };
            workers.push(yield* spawn(worker, priority));
          }
          checkScreen();
        }
        yield* x.sleept(500);
        checkScreen();
        for (let win = 1; win <= 9; win++) yield* x.close(win);
        yield* x.sleept(100);
        expect(yield* tables()).toEqual(before);
        isDone = true;
      }

      const machine = x.boot(main, { cyclesPerTick });
      machine.tick(10_000);
      expect([machine.faults, isDone]).toEqual([[], true]);
    },
  );
  fc.assert(property, { seed: 14, numRuns: 300 });
});
