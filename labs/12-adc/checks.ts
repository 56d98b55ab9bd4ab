import { BBL, CONSOLE, control, disable, getc, install, type Lab, OK, open, restore, SYSERR, write } from "xinuwin";
import {
  begin,
  beginRacer,
  expectAtLeast,
  expectAtMost,
  expectOpenLine,
  expectRow,
  finish,
  plugStopwatch,
  spin,
} from "../bench.ts";
import { expect, openTape } from "../expect.ts";
import { READING } from "./reading.ts";
import {
  counting,
  FIRST,
  OVERWRITING_CARD,
  openInput,
  RACING_CARD,
  rising,
  SECOND,
  stateOfCard,
  take,
  takenBy,
} from "./rig.ts";
import type * as Solution from "./starter.ts";

// A check that measures time has no `preempt`, under which each access to memory would cost a cycle.
export default {
  title: "an A/D card with a ring of DMA descriptors",
  checks: {
    ...READING,
    "2. an interrupt brings 8 samples or more, and none waits for over 17 periods": {
      hints: ["The card interrupts once for each descriptor.", "Give each descriptor a ROOM of 8 to 16."],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const rises = { count: 0 };
        const input = yield* openInput(solution, FIRST, counting(rises));
        yield* expectOpenLine(FIRST);
        yield* control(input.dev, solution.START, 200);
        const start = yield* watch.now();
        for (let nth = 1; nth <= 96; nth++) {
          yield* getc(input.dev);
          const age = Math.floor(((yield* watch.now()) - start) / 200) - nth;
          expectAtMost(`the periods for which sample number ${nth} waited`, age, 17);
        }
        const taken = yield* takenBy(input);
        expectAtMost(`the number of interrupts for ${taken} samples`, rises.count, Math.floor(taken / 8));
      },
    },
    "3. nothing is lost while interrupts are disabled for 32 periods": {
      steps: 60_000,
      hints: [
        "The card needs room for 32 more samples even when the descriptor that it is at is nearly full.",
        "After that, one interrupt stands for several descriptors. Go on until you reach one that the card owns.",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        for (const [place, head] of [[FIRST, 7] as const, [SECOND, 15] as const]) {
          const input = yield* openInput(solution, place);
          yield* expectOpenLine(place);
          yield* control(input.dev, solution.START, 100);
          const reader = yield* begin("reader", () => take(input, head + 32));
          yield* watch.pause(100 * head + 50);
          const ps = yield* disable();
          yield* spin(3200);
          yield* control(input.dev, solution.STOP);
          yield* restore(ps);
          expect("the number of samples that the card had no room for", (yield* stateOfCard(input)).missed, 0);
          expectRow("the samples", (yield* finish(reader))[0], rising(input.first, head + 32));
        }
      },
    },
    "4. with nobody reading, each sample is kept or counted in LOST": {
      steps: 60_000,
      hints: [
        "A sample can be lost in the card, and in a ring of your own. Reading MISSED clears it.",
        "When the whole ring has come back, no descriptor has OWN. Does your handler know where to stop?",
      ],
      *run(solution) {
        const { START, STOP, LOST } = solution;
        const watch = yield* plugStopwatch();
        const [input, other] = [yield* openInput(solution), yield* openInput(solution, SECOND)];
        yield* control(input.dev, START, 200);
        yield* watch.pause(200 * 300);
        // The descriptor that the card is filling may hold 16 more.
        expectAtLeast("LOST after 300 samples", yield* control(input.dev, LOST), 300 - 256 - 16);
        yield* watch.pause(200 * 300 + 100);
        yield* control(input.dev, STOP);
        yield* watch.pause(1000);
        const [taken, lost] = [yield* takenBy(input), yield* control(input.dev, LOST)];
        expectAtMost(`the samples kept, which are ${taken} less LOST,`, taken - lost, 256);
        expectAtLeast(`the samples kept, which are ${taken} less LOST,`, taken - lost, 32);
        expect("LOST of another card", yield* control(other.dev, LOST), 0);

        const reader = yield* begin("reader", () => take(input, taken - lost));
        yield* watch.pause(10_000);
        expect(`whether ${taken} less LOST samples can be read`, reader.isDone, true);
        const [kept = []] = yield* finish(reader);
        const isInOrder = (sample: number, index: number) => sample > (kept[index - 1] ?? input.first - 1);
        expect("whether those that were kept are in order", kept.every(isInOrder), true);
        yield* control(input.dev, START, 200);
        expectRow("the samples after those", yield* take(input, 80), rising(input.first + taken, 80));
        expect("LOST, when no more have been lost,", yield* control(input.dev, LOST), lost);

        // The same once more, but the card is never stopped.
        yield* watch.pause(200 * 300);
        const before = yield* takenBy(input);
        expectAtLeast(
          "the last of 280 samples, read later,",
          Number((yield* take(input, 280)).pop()),
          input.first + before,
        );
      },
    },
    "4. LOST also counts those that the card had no room for": {
      steps: 100_000,
      hints: ["While interrupts are disabled, the card runs out of descriptors.", "It counts what it drops in MISSED."],
      *run(solution) {
        const input = yield* openInput(solution);
        yield* control(input.dev, solution.START, 100);
        const ps = yield* disable();
        yield* spin(100 * 300);
        yield* control(input.dev, solution.STOP);
        yield* restore(ps);
        const [taken, lost] = [yield* takenBy(input), yield* control(input.dev, solution.LOST)];
        expectAtMost(`the samples kept, which are ${taken} less LOST,`, taken - lost, 256);
      },
    },
    "5. STOP and START lose nothing, while readers wait": {
      preempt: true,
      steps: 60_000,
      hints: [
        "Clearing RUN can hand back a descriptor that is not full. How many samples has it, and who tells the readers?",
        "Trust FILLED, not ROOM, and leave interrupts on when you clear RUN.",
        "START checks the period, clears RUN, writes PERIOD and sets RUN. It leaves the ring as it is.",
      ],
      *run(solution) {
        const { START, STOP } = solution;
        const watch = yield* plugStopwatch();
        const [input, other] = [yield* openInput(solution), yield* openInput(solution, SECOND)];
        yield* expectOpenLine(FIRST);
        yield* control(other.dev, START, 65_535);
        const readers = [
          yield* begin("reader1", () => getc(input.dev)),
          yield* begin("reader2", () => getc(input.dev)),
        ];
        expect("the result of START", yield* control(input.dev, START, 2000), OK);
        yield* watch.pause(5000);
        expect("the result of STOP", yield* control(input.dev, STOP), OK);
        yield* watch.pause(5000);
        expect("the number of samples taken in 2.5 periods before STOP", yield* takenBy(input), 2);
        expect(
          "whether both readers have got one",
          readers.every(({ isDone }) => isDone),
          true,
        );
        expect("what they got, sorted", (yield* finish(...readers)).sort(), rising(input.first, 2));
        expect("the result of a second STOP", yield* control(input.dev, STOP), OK);

        const reader = yield* begin("reader", () => take(input, 60));
        for (let round = 0; round < 12; round++) {
          expect("the result of START", yield* control(input.dev, START, 1000 + round), OK);
          yield* watch.pause(1000 * (round % 5) + 500);
        }
        for (const period of [99, 65_536, 150.5, -1, undefined])
          expect(`the result of START with ${period}`, yield* control(input.dev, START, period), SYSERR);
        expect("the result of another function", yield* control(input.dev, 99, 500), SYSERR);
        const [mine, others] = [yield* stateOfCard(input), yield* stateOfCard(other)];
        expect("the periods of both cards", [mine.period, others.period], [1011, 65_535]);
        expect("RUN of both cards", [mine.control & 1, others.control & 1], [1, 1]);
        expectRow("the samples across 12 changes of period", (yield* finish(reader))[0], rising(input.first + 2, 60));
      },
    },
    "6. a buffer is read before it is given back": {
      preempt: true,
      steps: 60_000,
      hints: [
        "This card writes 0xFF into a buffer as soon as it sees OWN. Disabled interrupts do not stop it.",
        "Setting OWN is the last thing that you do with a descriptor.",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const input = yield* openInput(solution, FIRST, OVERWRITING_CARD);
        // A descriptor with a single sample shows even a driver that gives it back only one read too soon.
        yield* control(input.dev, solution.START, 100);
        yield* watch.pause(100);
        yield* control(input.dev, solution.START, 100);
        expectRow("the samples of a card that uses its buffers at once", yield* take(input, 9), rising(input.first, 9));
      },
    },
    "7. a descriptor that comes back during the handler is not left behind": {
      preempt: true,
      hints: [
        "A descriptor comes back after you have looked at the ring, and then you clear DONE. Who is told of it?",
        "Clear DONE first, and look at the ring afterwards.",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const input = yield* openInput(solution, FIRST, RACING_CARD);
        yield* expectOpenLine(FIRST);
        yield* control(input.dev, solution.START, 1000);
        yield* watch.pause(20_500);
        const taken = (yield* takenBy(input)) - (yield* stateOfCard(input)).filled;
        const reader = yield* begin("reader", () => take(input, taken));
        yield* watch.pause(5000);
        expect(`whether the ${taken} samples that have been handed back can be read`, reader.isDone, true);
        expectRow("those samples", (yield* finish(reader))[0], rising(input.first, taken));
      },
    },
    "8. no two readers get the same sample, wherever interrupts come": {
      preempt: true,
      schedules: 200,
      hints: [
        "Follow your place in the ring through the table. Who else ran between reading it and moving it on?",
        "After the wait, keep interrupts disabled until the sample is taken and the place has moved.",
      ],
      *run(solution) {
        yield* disable();
        const watch = yield* plugStopwatch();
        const input = yield* openInput(solution);
        yield* expectOpenLine(FIRST);
        yield* control(input.dev, solution.START, 1000);
        const readers = [];
        for (const name of ["reader1", "reader2"]) {
          readers.push(yield* beginRacer(name, () => getc(input.dev)));
          yield* watch.pause(1200);
        }
        yield* control(input.dev, solution.STOP);
        expect("what two readers got, sorted", (yield* finish(...readers)).sort(), rising(input.first, 2));
      },
    },
    "9. the meter shows the mean of each 16 samples, in one write": {
      steps: 60_000,
      hints: [
        "Each reading takes 16 calls of getc, and starts from nothing.",
        "Round the mean with Math.floor, and write the form feed and the number as one string.",
      ],
      *run(solution) {
        const shown: string[][] = [[], []];
        const big = yield* open(BBL, CONSOLE);
        const displays = [];
        for (const writes of shown) {
          function record(_: unknown, data: string | Uint8Array) {
            writes.push(typeof data === "string" ? data : String.fromCharCode(...data));
            return write(big, data);
          }
          displays.push(yield* install({ name: "display", write: record }));
        }
        const [first = 0, second = 0] = displays;
        const input = yield* openInput(solution);
        const tape = yield* openTape(String.fromCharCode(...Array(15).fill(0), 4095, ...Array(17).fill(7)));
        yield* control(input.dev, solution.START, 1000);
        const meter = yield* begin("meter", () => solution.meter(input.dev, first, 3));
        yield* solution.meter(tape.dev, second, 2);
        expect("the writes for fifteen 0s, 4095 and sixteen 7s", shown[1], ["\f255", "\f7"]);
        expect("the number of samples left of 33", tape.unread.length, 1);
        yield* finish(meter);
        expect("the writes for samples that rise from 250", shown[0], ["\f257", "\f273", "\f289"]);
      },
    },
  },
} satisfies Lab<typeof Solution>;
