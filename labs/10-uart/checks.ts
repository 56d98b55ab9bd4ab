import { control, devtab, disable, getc, type Lab, putc, read, restore, SYSERR, UARTDRAIN, write } from "xinuwin";
import {
  begin,
  bytesOf,
  expectAtLeast,
  expectRow,
  finish,
  freeShare,
  openLines,
  plugStopwatch,
  pollers,
  spin,
} from "../bench.ts";
import { expect } from "../expect.ts";
import {
  BYTE,
  COM2,
  deliver,
  EDGES,
  expectAlive,
  infoOf,
  openLine,
  SETTLED,
  sendObeyingRts,
  signalsOf,
} from "./rig.ts";
import { SENDING } from "./sending.ts";
import type * as Solution from "./starter.ts";

// A check that measures time has no `preempt`, under which each access to memory would cost a cycle.
export default {
  title: "a UART with interrupts, which loses nothing",
  checks: {
    "1. each UART has its own handler, and opens only its own line": {
      hints: [
        "Other drivers have their bits in the same mask, and lines from 8 on are in another.",
        "Read the mask at port 0x21 or 0xA1, clear bit irq % 8, and write it back.",
        "Write both bytes of the divisor. Lines 8 to 15 need an EOI on both controllers.",
      ],
      *run(solution) {
        const wanted = [2];
        const lines = [];
        for (const place of EDGES) {
          const line = yield* openLine(solution, place);
          lines.push(line);
          wanted.push(place.irq);
          wanted.sort((a, b) => a - b);
          expect("the list of unmasked lines", yield* openLines(), wanted);
          const handlers = (yield* devtab()).filter(({ entries }) => entries.includes("irq"));
          expect("the number of devices with an irq entry", handlers.length, wanted.length - 1);
          expect("whether the device that is returned is one of them", handlers.at(-1)?.dev === line.dev, true);
          expect("the chip's speed", (yield* infoOf(line)).baud, 115_200);
        }
        for (const line of lines) yield* expectAlive(line);
      },
    },
    "2. readers block, and get each byte once and in order": {
      preempt: true,
      hints: [
        "Run it, and read the report: it names the first link of the chain that is broken.",
        "Look at OUT2, and at the EOI. How many controllers does line 11 pass through?",
        "With FIFOs, a byte that comes alone is cause 0x0C, not 0x04. Take bytes while bit 0x01 of LSR is set.",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const lines = [yield* openLine(solution), yield* openLine(solution, COM2)];
        for (const { dev, far } of [...lines, ...lines]) {
          const readers = [yield* begin("reader1", () => getc(dev)), yield* begin("reader2", () => getc(dev))];
          yield* watch.pause(300);
          expect("the list of processes that poll or sleep", yield* pollers(), []);
          yield* write(far, Uint8Array.of(0, 255));
          expect("what two readers got, sorted", (yield* finish(...readers)).sort(), [0, 255]);
          yield* putc(far, "a");
          expect("a byte that came alone", yield* getc(dev), 97);
        }
        for (const { dev, far } of lines) yield* write(far, bytesOf(30, dev));
        for (const { dev } of lines) expectRow("what was read", yield* read(dev, 30), bytesOf(30, dev));
      },
    },
    ...SENDING,
    "4. the handler leaves no cause pending, when there are two at once": {
      preempt: true,
      hints: [
        "IIR names only the most urgent cause. While another is pending, can the line rise again?",
        "Go round until IIR says that there is no cause, and only then send the EOI.",
      ],
      *run(solution) {
        yield* disable();
        const line = yield* openLine(solution);
        yield* write(line.far, "a");
        yield* putc(line.dev, "x");
        yield* spin(6 * BYTE);
        expect("the first byte each way", [yield* getc(line.dev), yield* getc(line.far)], [97, 120]);
        yield* expectAlive(line);
      },
    },
    "4. the handler leaves no cause pending, when a byte comes while it runs": {
      steps: 100_000,
      hints: [
        "A byte comes just after you have looked for one, while the other cause holds the line high. Who is told?",
        "The handler's last access to the chip must be a read of IIR that shows no cause.",
      ],
      *run(solution) {
        yield* disable();
        const [watch, line] = [yield* plugStopwatch(), yield* openLine(solution)];
        // Each round sends a microsecond later than the last. So the byte, and then its timeout, meet each step of the handler.
        for (let lead = 1; lead <= 5 * BYTE; lead++) {
          yield* write(line.far, "a");
          yield* watch.pause(lead);
          yield* putc(line.dev, "x");
          expect("the byte each way", [yield* getc(line.dev), yield* getc(line.far)], [97, 120]);
        }
        yield* expectAlive(line);
      },
    },
    "5. nothing is lost, though interrupts are disabled for 500 microseconds at a time": {
      steps: 100_000,
      hints: [
        "How many bytes come in 500 microseconds, and how many does the chip hold?",
        "Turn the FIFOs on, with a trigger level that leaves room for six more bytes. IIR then has 0xC0 set.",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const lines = [yield* openLine(solution), yield* openLine(solution, COM2)];
        for (const line of lines) yield* expectAlive(line);
        const readers = [];
        for (const { dev, far } of lines) {
          readers.push(yield* begin("reader", () => read(dev, 300), 15));
          yield* begin("writer", () => write(dev, bytesOf(300, far)));
          yield* write(far, bytesOf(300, dev));
        }
        for (let round = 0; round < 24; round++) {
          yield* watch.pause(400 + 23 * round);
          const ps = yield* disable();
          yield* spin(498);
          yield* restore(ps);
        }
        for (const line of lines) expect("the number of bytes lost by overrun", (yield* infoOf(line)).overruns, 0);
        const got = yield* finish(...readers);
        for (const [index, { dev, far }] of lines.entries()) {
          expectRow("what was read", got[index], bytesOf(300, dev));
          expectRow("what was sent", yield* read(far, 300), bytesOf(300, far));
        }
      },
    },
    "6. at full speed both ways, half of the processor is free": {
      steps: 60_000,
      hints: [
        "Does anything of yours go round a loop until the chip is ready?",
        "The handler moves only what can be moved now. The chip will interrupt again when it can take more.",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const line = yield* openLine(solution);
        yield* expectAlive(line);
        yield* write(line.far, bytesOf(200));
        const reader = yield* begin("reader", () => read(line.dev, 200));
        yield* begin("writer", () => write(line.dev, bytesOf(200)));
        expectAtLeast("the free share of the processor, in per cent,", yield* freeShare(watch, 120 * BYTE), 50);
        expectAtLeast("the number of bytes sent in the time of 120", (yield* infoOf(line)).received, 100);
        expectRow("what was read", (yield* finish(reader))[0], bytesOf(200));
      },
    },
    "7. UNREAD counts each UART's own bytes, while readers wait too": {
      preempt: true,
      hints: ["A semaphore's count is negative while processes wait on it.", "Keep the count in the device's state."],
      *run(solution) {
        const { UNREAD } = solution;
        const watch = yield* plugStopwatch();
        const [one, two] = [yield* openLine(solution), yield* openLine(solution, COM2)];
        const readers = [yield* begin("reader1", () => getc(one.dev)), yield* begin("reader2", () => getc(one.dev))];
        yield* deliver(watch, two, "abc");
        expect("UNREAD of both", [yield* control(one.dev, UNREAD), yield* control(two.dev, UNREAD)], [0, 3]);
        yield* deliver(watch, one, "1234567");
        yield* finish(...readers);
        expect("UNREAD after 7 bytes and 2 reads", yield* control(one.dev, UNREAD), 5);
        expect("the result of another function", yield* control(one.dev, UNREAD + 99), SYSERR);
      },
    },
    "7. UNREAD is right, wherever the handler interrupts getc": {
      preempt: true,
      schedules: 120,
      hints: [
        "Which variables do both getc and the handler change? Follow one through the table.",
        "unread-- reads, and then writes. If the handler counts a byte in between, that is written over.",
        "Keep interrupts disabled while getc changes the count.",
      ],
      *run(solution) {
        yield* disable();
        const [watch, line] = [yield* plugStopwatch(), yield* openLine(solution)];
        yield* deliver(watch, line, "a");
        // What interrupts is the timeout after a byte; or if the handler has taken that one already, the next byte.
        yield* write(line.far, "b");
        yield* control(line.far, UARTDRAIN);
        yield* watch.pause(BYTE);
        if ((yield* control(line.dev, solution.UNREAD)) === 2) {
          yield* getc(line.dev);
          yield* write(line.far, "c");
        }
        yield* getc(line.dev);
        yield* watch.pause(SETTLED);
        expect("UNREAD, when one byte more has come than was read,", yield* control(line.dev, solution.UNREAD), 1);
      },
    },
    "8. RTS falls at 32 unread bytes and rises at 16, so a slow reader loses nothing": {
      preempt: true,
      steps: 60_000,
      hints: [
        "The ring fills in the handler, and empties in getc. Each has one of the two things to do.",
        "A write to MCR sets all of its bits. Keep DTR and OUT2 in it.",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const [line, other] = [yield* openLine(solution), yield* openLine(solution, COM2)];
        for (const each of [line, other]) {
          yield* deliver(watch, each, bytesOf(31));
          expect("what is set with 31 bytes unread", yield* signalsOf(each), "DTR and RTS");
          yield* deliver(watch, each, "x");
          expect("what is set with 32 unread", yield* signalsOf(each), "DTR");
        }
        yield* write(other.dev, "still");
        expect("what is sent while RTS is clear", yield* read(other.far, 5), "still");
        yield* read(line.dev, 15);
        expect("what is set with 17 left", yield* signalsOf(line), "DTR");
        yield* getc(line.dev);
        expect("what is set with 16 left", yield* signalsOf(line), "DTR and RTS");
        expect("what is set on the other UART", yield* signalsOf(other), "DTR");
        yield* read(line.dev, 16);

        const sendersWatch = yield* plugStopwatch();
        yield* begin("far end", () => sendObeyingRts(sendersWatch, line, bytesOf(120)));
        for (let done = 0; done < 120; done += 40) {
          yield* watch.pause(100 * BYTE);
          expectRow("what a slow reader got", yield* read(line.dev, 40), bytesOf(120).subarray(done, done + 40));
        }
      },
    },
    "8. a far end that ignores RTS does not stop the driver": {
      hints: [
        "What does your handler do with a byte when the ring is full?",
        "Read it from the chip all the same, or its cause stays pending. Then throw it away.",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const line = yield* openLine(solution);
        yield* deliver(watch, line, bytesOf(90));
        expectRow("the first 48 of 90 bytes that came while nobody read", yield* read(line.dev, 48), bytesOf(48));
        for (;;) {
          yield* watch.pause(SETTLED);
          const unread = yield* control(line.dev, solution.UNREAD);
          if (unread <= 0) break;
          yield* read(line.dev, unread);
        }
        expect("what is set when all that was kept has been read", yield* signalsOf(line), "DTR and RTS");
        yield* expectAlive(line);
      },
    },
  },
} satisfies Lab<typeof Solution>;
