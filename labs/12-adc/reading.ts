// The checks of requirement 1.

import { control, disable, getc, type Lab, restore, SYSERR } from "xinuwin";
import { begin, expectOpenLine, expectRow, finish, openLines, plugStopwatch, pollers, spin } from "../bench.ts";
import { expect } from "../expect.ts";
import { FIRST, freeze, openInput, plugCard, rising, SECOND, take, takenBy } from "./rig.ts";
import type * as Solution from "./starter.ts";

export const READING: Lab<typeof Solution>["checks"] = {
  "1. readers block, and get each card's samples once and in order": {
    steps: 100_000,
    hints: [
      "The card and your driver each go round the ring. Each needs to know which descriptor is next.",
      "Set OWN in all descriptors at first, and in each one again when you have read its samples.",
      "In irq: clear DONE, signal once for each sample that has come back, and send each EOI.",
    ],
    *run(solution) {
      const watch = yield* plugStopwatch();
      const [one, two] = [yield* openInput(solution), yield* openInput(solution, SECOND)];
      expect("the list of unmasked lines", yield* openLines(), [2, 5, 10]);
      const readers = [yield* begin("reader1", () => take(one, 300)), yield* begin("reader2", () => take(two, 40))];
      yield* watch.pause(2000);
      expect("the number of samples taken before START", yield* takenBy(one), 0);
      expect("the list of processes that poll or sleep", yield* pollers(), []);
      yield* control(one.dev, solution.START, 500);
      yield* control(two.dev, solution.START, 2000);
      yield* watch.pause(325 * 500);
      for (const input of [one, two]) yield* freeze(input);
      const got = yield* finish(...readers);
      expectRow("the first card's samples", got[0], rising(one.first, 300));
      expectRow("the second card's samples", got[1], rising(two.first, 40));
    },
  },
  "1. cards on lines 7 and 8 work, even when two processes open them at once": {
    hints: [
      "Line 7 is the master's last, and line 8 the slave's first. Look at your choice of mask, and of EOI.",
      "Keep all that belongs to a card in its device's state, its line too, and nothing in the module.",
    ],
    *run(solution) {
      const watch = yield* plugStopwatch();
      const card = yield* plugCard({ ...SECOND, irq: 8 });
      // The pause ends while interrupts are disabled, so the opener loses the processor at the driver's first call.
      const opener = yield* begin("opener", function* () {
        const ps = yield* disable();
        yield* spin(20);
        yield* restore(ps);
        return yield* solution.openAdc(SECOND.port, 8);
      });
      yield* watch.pause(10);
      const seventh = yield* openInput(solution, { ...FIRST, irq: 7 });
      const [dev = SYSERR] = yield* finish(opener);
      expect("the list of unmasked lines", yield* openLines(), [2, 7, 8]);
      for (const input of [seventh, { card, dev, first: SECOND.first }]) {
        yield* control(input.dev, solution.START, 100);
        yield* watch.pause(100 * 34);
        yield* freeze(input);
        expectRow("the samples", yield* take(input, 17), rising(input.first, 17));
      }
    },
  },
  "1. a reader that has waited behind another gets the next sample": {
    hints: [
      "While one reader waits, another can finish a descriptor.",
      "Look at your place in the ring only after the wait.",
    ],
    *run(solution) {
      const watch = yield* plugStopwatch();
      const input = yield* openInput(solution);
      yield* expectOpenLine(FIRST);
      const readers = [yield* begin("reader1", () => getc(input.dev)), yield* begin("reader2", () => getc(input.dev))];
      for (const count of [1, 3, 2]) {
        yield* control(input.dev, solution.START, 1000);
        yield* watch.pause(1000 * count + 500);
        yield* control(input.dev, solution.STOP);
        yield* watch.pause(1000);
      }
      expect("what two readers got, sorted", (yield* finish(...readers)).sort(), rising(input.first, 2));
      expectRow("the samples after those", yield* take(input, 4), rising(input.first + 2, 4));
    },
  },
};
