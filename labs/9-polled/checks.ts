import {
  type Call,
  control,
  disable,
  getc,
  inb,
  kill,
  type Lab,
  OK,
  outb,
  putc,
  read,
  SYSERR,
  screate,
  signal,
  UARTBREAK,
  UARTDRAIN,
  wait,
  write,
} from "xinuwin";
import { begin, beginRacer, bytesOf, expectAtMost, expectRow, finish, plugStopwatch } from "../bench.ts";
import { expect } from "../expect.ts";
import { COM1, COM2, COM3, IER, LCR, openLine, plugUart, settingsAt } from "./rig.ts";
import type * as Solution from "./starter.ts";

/** The last would need a divisor of 0x10000, which is one too many. */
const IMPOSSIBLE = [1000, 230_400, 1, 0, -9600, 115_200 / 0x10000];

export default {
  title: "a polled UART: set the speed, send and receive",
  checks: {
    "1. opening sets the speed and 8N1, with the chip's interrupts off": {
      hints: [
        "Follow the data sheet's paragraph on speed. What is the divisor for 300 baud, and does it fit in a byte?",
        "Offset 1 is IER only while DLAB is clear, and you cannot know how LCR was left.",
        "Write LCR with DLAB, both bytes of the divisor, LCR as 0x03, and then IER as 0x00.",
      ],
      *run({ openPolled }) {
        const far = yield* plugUart(COM2);
        for (const baud of [300, 115_200, 9600, 50]) {
          yield* outb(COM2 + IER, 0x0f);
          yield* outb(COM2 + LCR, 0x9c);
          expect(`whether ${baud} baud is refused`, (yield* openPolled(COM2, baud)) === SYSERR, false);
          expect("the chip's settings", yield* settingsAt(far), `${baud} 8N1`);
          expect("LCR", yield* inb(COM2 + LCR), 3);
          expect("IER", yield* inb(COM2 + IER), 0);
        }
        for (const baud of IMPOSSIBLE)
          expect(`the result of opening at ${baud} baud`, yield* openPolled(COM2, baud), SYSERR);
        expect("the chip's settings after those were refused", yield* settingsAt(far), "50 8N1");
      },
    },
    "2. putc sends every byte, on its own UART, and keeps the line busy": {
      steps: 100_000,
      hints: [
        "The chip takes 87 microseconds for a byte, and you take one.",
        "Read LSR until bit 0x20 is set, and then write THR. A sleep lasts for over a hundred bytes.",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const [one, two] = [yield* openLine(solution), yield* openLine(solution, COM2)];
        expect("the result of putc", yield* putc(two.dev, "x"), OK);
        const start = yield* watch.now();
        yield* write(one.dev, bytesOf(4));
        expectAtMost("the microseconds for 4 bytes", (yield* watch.now()) - start, 1000);
        yield* write(one.dev, bytesOf(256));
        expectAtMost("the microseconds for 260 bytes", (yield* watch.now()) - start, 30_000);
        expectRow("what COM1 sent", yield* read(one.far, 260), [...bytesOf(4), ...bytesOf(256)]);
        expect("what COM2 sent", yield* read(two.far, 0), "x");
      },
    },
    "3. getc waits for each byte, on its own UART, and loses none": {
      steps: 60_000,
      hints: [
        "RBR always gives something. How do you know that it is new?",
        "Read LSR until bit 0x01 is set, and then read RBR once. Do not sleep: the chip holds only one byte.",
      ],
      *run(solution) {
        const [one, two] = [yield* openLine(solution), yield* openLine(solution, COM2, 9600)];
        yield* write(two.far, "x");
        yield* write(one.far, bytesOf(256));
        for (const [index, byte] of bytesOf(256).entries())
          expect(`byte number ${index} from COM1`, yield* getc(one.dev), byte);
        expect("what came from COM2", yield* read(two.dev, 1), "x");
      },
    },
    "4. interrupts get in while getc, putc or SETSPEED waits": {
      steps: 60_000,
      hints: [
        "An entry runs with interrupts disabled. Who could stop your loop?",
        "In each round of every loop that waits, do yield* restore(yield* enable()).",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const { dev, far } = yield* openLine(solution, COM1, 4800);
        yield* write(far, "a");
        const calls = {
          getc: () => getc(dev),
          putc: () => write(dev, "abc"),
          SETSPEED: () => control(dev, solution.SETSPEED, 9600),
        };
        for (const [name, call] of Object.entries(calls)) {
          const task = yield* begin(name, call);
          const start = yield* watch.now();
          yield* watch.pause(100);
          expectAtMost(
            `the microseconds that an interrupt waited for ${name}`,
            (yield* watch.now()) - start - 100,
            200,
          );
          expect(`whether ${name} is still waiting for the chip`, !task.isDone, true);
          yield* finish(task);
        }
      },
    },
    "5. two readers never get the same byte": {
      schedules: 400,
      hints: [
        "LSR says that there is a byte. What can happen before you read RBR?",
        "Enable interrupts only when LSR shows no byte, never between seeing a byte and reading RBR.",
      ],
      *run(solution) {
        yield* disable();
        const watch = yield* plugStopwatch();
        const { dev, far } = yield* openLine(solution);
        yield* write(far, "a");
        yield* control(far, UARTDRAIN);
        const got = yield* screate(0, "a reader has the byte");
        function* reader(): Call {
          yield* getc(dev);
          yield* signal(got);
        }
        const readers = [yield* beginRacer("reader1", reader), yield* beginRacer("reader2", reader)];
        yield* wait(got);
        yield* watch.pause(24);
        const winners = readers.filter(({ isDone }) => isDone);
        expectAtMost("the number of readers that got the one byte", winners.length, 1);
        for (const { pid, isDone } of readers) if (!isDone) yield* kill(pid);
      },
    },
    "5. two writers never take the same free place": {
      steps: 100_000,
      hints: [
        "LSR says that THR is empty. What can happen before you write it?",
        "Enable interrupts only when LSR shows that THR is full, never between seeing it empty and writing it.",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const { dev, far } = yield* openLine(solution);
        const [lower, upper] = ["abcdefghij".repeat(6), "ABCDEFGHIJ".repeat(6)];
        const writers = [
          yield* begin("lower", () => write(dev, lower)),
          yield* begin("upper", () => write(dev, upper)),
        ];
        // After each pause it is the other writer's turn.
        for (let turn = 0; turn < 600; turn++) yield* watch.pause(4 + (turn % 23));
        yield* finish(...writers);
        const sent = String(yield* read(far, 120));
        expect("what each writer sent", [sent.replace(/[A-Z]/g, ""), sent.replace(/[a-z]/g, "")], [lower, upper]);
      },
    },
    "6. SETSPEED waits for the last bit, and disturbs no reader or writer": {
      steps: 100_000,
      hints: [
        "When THR is empty, the last byte is still on its way out.",
        "While DLAB is set, another process that tries to use THR or RBR reaches the divisor instead.",
        "Check the speed, wait for bit 0x40 of LSR, and then keep interrupts out until DLAB is clear again.",
      ],
      *run(solution) {
        const { SETSPEED } = solution;
        const watch = yield* plugStopwatch();
        const [{ dev, far }, other] = [yield* openLine(solution), yield* openLine(solution, COM2, 1200)];
        const readers = [yield* begin("reader1", () => getc(dev), 5), yield* begin("reader2", () => getc(dev), 5)];
        yield* watch.pause(50);
        for (let delay = 1; delay <= 24; delay++) {
          const baud = delay % 2 ? 57_600 : 115_200;
          if (delay > 20) yield* write(dev, "ab");
          const setter = yield* begin("setter", () => control(dev, SETSPEED, baud));
          yield* watch.pause(delay);
          yield* write(dev, "cd");
          expect("the result of SETSPEED", yield* finish(setter), [OK]);
          expect("the chip's settings", yield* settingsAt(far), `${baud} 8N1`);
          yield* watch.pause(400);
          expect("what was sent around SETSPEED", yield* read(far, 0), delay > 20 ? "abcd" : "cd");
        }
        yield* write(far, "yz");
        expect("what two readers that waited all the while got", (yield* finish(...readers)).sort(), [121, 122]);
        for (const baud of IMPOSSIBLE) expect(`SETSPEED to ${baud} baud`, yield* control(dev, SETSPEED, baud), SYSERR);
        expect("the result of another function", yield* control(dev, SETSPEED + 99, 9600), SYSERR);
        expect(
          "the settings of both",
          [yield* settingsAt(far), yield* settingsAt(other.far)],
          ["115200 8N1", "1200 8N1"],
        );
      },
    },
    "7. a damaged byte gives one SYSERR, whoever read LSR first": {
      hints: [
        "Reading LSR clears its error bits. Which of your entries read it?",
        "Read LSR in one function only, which notes 0x04, 0x08 and 0x10 in the device's state. getc clears the note.",
      ],
      *run(solution) {
        const [{ dev, far }, other] = [yield* openLine(solution), yield* openLine(solution, COM2)];
        const before = {
          nothing: () => control(far, UARTDRAIN),
          putc: () => putc(dev, "x"),
          SETSPEED: () => control(dev, solution.SETSPEED, 115_200),
        };
        for (const [name, call] of Object.entries(before)) {
          yield* control(far, UARTBREAK);
          yield* control(far, UARTDRAIN);
          yield* call();
          yield* write(other.far, "a");
          expect("a good byte on another UART", yield* getc(other.dev), 97);
          expect(`getc of a break, with ${name} called in between,`, yield* getc(dev), SYSERR);
          yield* putc(far, 0);
          expect("the good 0x00 after it", yield* getc(dev), 0);
        }
        yield* write(far, "zz");
        yield* control(far, UARTDRAIN);
        expect("getc after an overrun", yield* getc(dev), 122);

        // A ninth bit of 0 comes where the stop bit should.
        const stranger = yield* plugUart(COM3, { baud: 115_200, parity: "even" });
        const third = yield* solution.openPolled(COM3, 115_200);
        yield* putc(stranger, 0x03);
        expect("getc of a byte with a framing error", yield* getc(third), SYSERR);
      },
    },
  },
} satisfies Lab<typeof Solution>;
