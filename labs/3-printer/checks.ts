import { type Call, chprio, control, getpid, install, type Lab, OK, proctab, putc, sleept, write } from "xinuwin";
import { expect, openSlowTape, openTape, pass, settle, sorted, spawn, spawnAll } from "../expect.ts";
import type * as Solution from "./starter.ts";

export default {
  title: "an upper half and a server process, with flow control",
  checks: {
    "the server does the printing, and the writer does not wait for it": {
      hints: [
        "Only the server may call putc on the device below.",
        "In init: create a process that loops for ever, give it the state, and resume it.",
        "Your putc waits for room, pushes, wakes the server, and returns OK: sendn fails if a message is there already.",
      ],
      *run({ openPrinter }) {
        const printers = new Set<number>();
        let printed = "";
        const slow = yield* install({
          name: "slow",
          *putc(_, ch) {
            printers.add(yield* getpid());
            yield* sleept(10);
            printed += String.fromCharCode(ch);
          },
        });
        yield* write(yield* openPrinter(slow), "12345678");
        expect("what is on paper when write returns", printed, "");
        yield* sleept(100);
        expect("what is on paper a second later", printed, "12345678");
        expect("whether the writer printed any of it itself", printers.has(yield* getpid()), false);
      },
    },
    "a held printer takes 8 characters and prints none": {
      hints: [
        "HOLD only sets a flag in the state. It is the server that looks at it.",
        "A semaphore that starts at 8 counts the free places.",
        "RELEASE changes what the server waits for, so it must wake it.",
      ],
      *run({ openPrinter, HOLD, RELEASE }) {
        const tape = yield* openTape();
        const dev = yield* openPrinter(tape.dev);
        let count = 0;
        expect("the result of HOLD", yield* control(dev, HOLD), OK);
        yield* spawn("writer", function* () {
          for (const char of "a longer text than 8") count += Number((yield* putc(dev, char)) === OK);
        });
        yield* settle();
        // The server may have a ninth in hand.
        expect("what was printed, and how many were taken", [tape.written, count === 9 ? 8 : count], ["", 8]);
        yield* control(dev, RELEASE);
        yield* settle();
        expect("what is printed after RELEASE", tape.written, "a longer text than 8");
      },
    },
    "an idle server blocks, and does not poll": {
      hints: [
        "A loop with sleep in it is polling too.",
        "With an empty ring, the server calls receive. Your putc wakes it with sendn.",
      ],
      *run({ openPrinter }) {
        const before = (yield* proctab()).length;
        yield* putc(yield* openPrinter((yield* openTape()).dev), "a");
        yield* settle();
        const isBlocked = (yield* proctab()).slice(before).map(({ state }) => !["sleeping", "ready"].includes(state));
        expect("for each new process, whether it is blocked", isBlocked, [true]);
      },
    },
    "no wake-up is lost, whenever the clock ticks": {
      hints: [
        "In the table, find where the server decided to sleep, and what happened before it did.",
        "The server runs with interrupts enabled. A wake-up that comes after it has looked, but before it blocks, must not be lost.",
        "Wake it with sendn, whatever it is doing, and let it look again after each receive.",
      ],
      schedules: 3000,
      *run({ openPrinter, HOLD, RELEASE }) {
        const tape = yield* openTape();
        const dev = yield* openPrinter(tape.dev);
        yield* putc(dev, "a");
        yield* putc(dev, "b");
        yield* settle();
        expect("what has been printed", tape.written, "ab");
        yield* control(dev, HOLD);
        yield* putc(dev, "c");
        yield* control(dev, RELEASE);
        yield* settle();
        expect("what has been printed after RELEASE", tape.written, "abc");
      },
    },
    "HOLD in the middle of a text stops all but the character in hand": {
      hints: [
        "HOLD may come while the server is in the device below.",
        "Look at the HOLD flag before each character, and not once for each wake-up.",
      ],
      *run({ openPrinter, HOLD, RELEASE }) {
        const tape = yield* openSlowTape();
        const dev = yield* openPrinter(tape.dev);
        yield* write(dev, "ab\0def");
        yield* pass(tape, 1);
        yield* control(dev, HOLD);
        yield* pass(tape, 100);
        yield* write(dev, "gh");
        yield* settle();
        expect('what was printed after "a" and the "b" in hand', tape.written.slice(2), "");
        expect("the result of RELEASE", yield* control(dev, RELEASE), OK);
        yield* settle();
        expect("what is printed after RELEASE", tape.written, "ab\0defgh");
      },
    },
    "only the last HOLD or RELEASE counts": {
      hints: [
        "A wake-up says that something has changed. It does not say that the printer is free now.",
        "Keep a boolean, not a count. After the server wakes, let it look at that again: while, not if.",
      ],
      *run({ openPrinter, HOLD, RELEASE }) {
        // Above the server, which so sees only the end of each row of calls.
        yield* chprio(yield* getpid(), 30);
        const tape = yield* openTape();
        const dev = yield* openPrinter(tape.dev);
        for (const funcs of [
          [RELEASE, RELEASE, HOLD],
          [HOLD, HOLD],
          [HOLD, RELEASE, HOLD],
        ]) {
          tape.written = "";
          for (const func of funcs) expect("the result of HOLD or RELEASE", yield* control(dev, func), OK);
          expect("the result of a write", yield* write(dev, "abcd"), OK);
          yield* settle();
          const calls = funcs.map((func) => (func === HOLD ? "HOLD" : "RELEASE")).join(", ");
          expect(`what is printed after ${calls}`, tape.written, "");
          for (const func of [RELEASE, HOLD]) yield* control(dev, func);
          yield* settle();
          expect("what is printed after a quick RELEASE and HOLD, but for one in hand", tape.written.slice(1), "");
          yield* control(dev, RELEASE);
          yield* settle();
          expect(`what is printed after ${calls} and one RELEASE`, tape.written, "abcd");
        }
      },
    },
    "the server has SERVER_PRIORITY, and does not poll while it is held": {
      hints: [
        "A held server has nothing to do, though the ring is not empty.",
        "Create it once, with SERVER_PRIORITY, and let it block until RELEASE wakes it.",
      ],
      *run({ openPrinter, HOLD }) {
        const before = (yield* proctab()).length;
        const dev = yield* openPrinter((yield* openTape()).dev);
        yield* control(dev, HOLD);
        yield* write(dev, "ab");
        yield* settle();
        for (const { state, priority } of (yield* proctab()).slice(before)) {
          expect("the server's priority", priority, 20);
          expect(`whether it is blocked, being ${state}`, state !== "sleeping", true);
        }
        expect("the number of servers", (yield* proctab()).length - before, 1);
      },
    },
    "writers that wait for room all get their turn, and the ring stays at 8": {
      hints: [
        "Several writers may be waiting, and each free place is for one of them.",
        "Let a semaphore count the places: wait before each push, and signal once for each character taken.",
      ],
      *run({ openPrinter }) {
        const tape = yield* openSlowTape();
        const dev = yield* openPrinter(tape.dev);
        const texts = ["abcdefgh", "ABCDEFGH", "12345678"];
        let taken = 0;
        function* writer(index: number): Call {
          for (const char of texts[index] ?? "") if ((yield* putc(dev, char)) === OK) taken++;
        }
        yield* spawnAll("writer", [10, 20, 30], writer);
        for (let printed = 0; printed < 16; printed += 4) {
          yield* settle();
          const queued = taken - tape.written.length;
          expect("how many are queued, but for one in hand", queued === 9 ? 8 : queued, 8);
          yield* pass(tape, 4);
        }
        yield* pass(tape, 8);
        const parts = texts.map((text) => [...tape.written].filter((char) => text.includes(char)).join(""));
        expect("what was printed for each writer", parts, texts);
      },
    },
    "two printers share nothing": {
      hints: [
        "Each printer needs its own server, semaphore and HOLD flag.",
        "Keep them all in the state, and pass that to the server as an argument of create.",
      ],
      *run({ openPrinter, HOLD, RELEASE }) {
        const tapes = [yield* openTape(), yield* openTape()] as const;
        const [first, second] = [yield* openPrinter(tapes[0].dev), yield* openPrinter(tapes[1].dev)];
        const papers = (): string[] => tapes.map(({ written }) => written);
        yield* control(first, HOLD);
        yield* write(first, "12345678");
        yield* write(second, "a longer text");
        yield* control(second, RELEASE);
        yield* settle();
        expect("the two papers, while the first is held", papers(), ["", "a longer text"]);
        yield* control(second, HOLD);
        yield* write(second, "!");
        yield* control(first, RELEASE);
        yield* settle();
        expect("the two papers, while the second is held", papers(), ["12345678", "a longer text"]);
      },
    },
    "no wake-up is lost to a HOLD and a RELEASE among two writers": {
      hints: [
        "In the table, find where the server decided to sleep, and what happened before it did.",
        "The server runs with interrupts enabled. A wake-up that comes after it has looked, but before it blocks, must not be lost.",
        "Wake it with sendn, whatever it is doing, and let it look again after each receive.",
      ],
      schedules: 3000,
      *run({ openPrinter, HOLD, RELEASE }) {
        const tape = yield* openTape();
        const dev = yield* openPrinter(tape.dev);
        yield* spawnAll("writer", [20, 20], (index) => putc(dev, 97 + index));
        yield* control(dev, HOLD);
        yield* control(dev, RELEASE);
        yield* settle();
        expect("what has been printed, sorted", sorted(tape.written), "ab");
      },
    },
    "a long text is printed to its end, whether the writer is above the server or below it": {
      hints: [
        "While a writer waits for room, the server can empty the ring and go to sleep.",
        "What you saw of the ring before the wait is stale after it. Wake the server after every push, and return OK.",
      ],
      *run({ openPrinter, HOLD, RELEASE }) {
        for (const priority of [10, 20, 30]) {
          const tape = yield* openTape();
          const dev = yield* openPrinter(tape.dev);
          yield* control(dev, HOLD);
          const results = yield* spawnAll("writer", [priority], () => write(dev, "a text of more than two rings"));
          yield* settle();
          yield* control(dev, RELEASE);
          yield* settle();
          expect(`what a writer of priority ${priority} got printed`, tape.written, "a text of more than two rings");
          expect("the result of its write", results, [OK]);
        }
      },
    },
  },
} satisfies Lab<typeof Solution>;
