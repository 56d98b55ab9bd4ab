import { control, getc, install, type Lab, OK, putc, read, SYSERR, write } from "xinuwin";
import { expect, openSlowTape, openTape, pass, settle, spawnAll } from "../expect.ts";
import type * as Solution from "./starter.ts";

const NO_DEVICE = 999;

const PLAIN = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const ROT13 = "NOPQRSTUVWXYZABCDEFGHIJKLMnopqrstuvwxyzabcdefghijklm";
/** The last three end in the same eight bits as a letter. */
const CHARACTERS = String.fromCodePoint(...Array(256).keys(), 0x141, 0x2061, 0x1f341);

export default {
  title: "a first driver in the switch table",
  checks: {
    "putc turns letters, and only letters": {
      hints: [
        "Capitals and small letters are two alphabets, and each goes round by itself.",
        "A is 65, Z is 90, a is 97 and z is 122. All other codes pass as they are, 0 too.",
        "With first as 65 or 97, the turned letter is first + (ch - first + 13) % 26.",
      ],
      *run({ cipher }) {
        const tape = yield* openTape();
        yield* write(yield* install(cipher, { below: tape.dev, turned: 0 }), "AMNZ amnz @[`{ 9é");
        expect("what reached the device below", tape.written, "NZAM nzam @[`{ 9é");
      },
    },
    "getc turns what it reads": {
      hints: [
        "A driver has only the entries that you give it.",
        "Read with yield* getc(state.below), and return the character turned, by the same function as in putc.",
      ],
      *run({ cipher }) {
        const tape = yield* openTape("Uryyb!");
        expect("what was read", yield* read(yield* install(cipher, { below: tape.dev, turned: 0 }), 6), "Hello!");
      },
    },
    "each device counts its own letters": {
      hints: [
        "Two devices share your driver, but each has a state of its own.",
        "Count in state.turned, for letters only, in getc as well as in putc. control returns that.",
      ],
      *run({ cipher, TURNED }) {
        const tape = yield* openTape("x.");
        const first = yield* install(cipher, { below: tape.dev, turned: 0 });
        const second = yield* install(cipher, { below: first, turned: 0 });
        yield* write(second, "a-b");
        yield* read(first, 2);
        expect(
          "the counts of two stacked devices",
          [yield* control(first, TURNED), yield* control(second, TURNED)],
          [3, 2],
        );
      },
    },
    "failures come back as SYSERR": {
      hints: [
        "The device below is broken on purpose here. Your entry's result is what the program's call returns, and no result at all means OK.",
        "Return what the call below has returned. SYSERR is -1: it is no letter, and must not be counted.",
        'In control, compare func with TURNED. For any other, return yield* fail("no such function").',
      ],
      *run({ cipher, TURNED }) {
        const dev = yield* install(cipher, { below: NO_DEVICE, turned: 0 });
        expect("the result of putc when the device below fails", yield* putc(dev, "."), SYSERR);
        expect("the result of getc when the device below fails", yield* getc(dev), SYSERR);
        expect("the result of control with TURNED", yield* control(dev, TURNED), 0);
        expect("the result of an unknown control function", yield* control(dev, 77), SYSERR);
      },
    },
    "every character is right, in both directions": {
      hints: [
        "Capitals and small letters are two alphabets, and each goes round by itself.",
        "A is 65, Z is 90, a is 97 and z is 122. All other codes pass as they are, 0 too.",
        "With first as 65 or 97, the turned letter is first + (ch - first + 13) % 26.",
      ],
      *run({ cipher, TURNED }) {
        const tape = yield* openTape(CHARACTERS);
        const dev = yield* install(cipher, { below: tape.dev, turned: 0 });
        for (const char of CHARACTERS) {
          const [wanted, name] = [ROT13[PLAIN.indexOf(char)] ?? char, JSON.stringify(char)];
          tape.written = "";
          expect(`the result of putc for ${name}`, yield* putc(dev, char), OK);
          expect(`what reached the device below for ${name}`, tape.written, wanted);
          expect(`what getc made of ${name}`, yield* getc(dev), wanted.codePointAt(0));
        }
        expect("the count, asked twice", [yield* control(dev, TURNED), yield* control(dev, TURNED)], [104, 104]);
      },
    },
    "a letter's failure comes back too, and TURNED is the only function": {
      hints: [
        "The device below is broken on purpose here. Your entry's result is what the program's call returns, and no result at all means OK.",
        "Return what the call below has returned. SYSERR is -1: it is no letter, and must not be counted.",
        'In control, compare func with TURNED. For any other, return yield* fail("no such function").',
      ],
      *run({ cipher, TURNED }) {
        const broken = yield* install({ name: "broken", putc: () => SYSERR, getc: () => SYSERR, control: () => OK });
        const dev = yield* install(cipher, { below: broken, turned: 0 });
        expect("the result of getc, and then the count", [yield* getc(dev), yield* control(dev, TURNED)], [SYSERR, 0]);
        for (const char of "aZ") expect(`the result of putc for "${char}"`, yield* putc(dev, char), SYSERR);
        for (const func of [TURNED - 1, TURNED + 1])
          expect(`the result of control function ${func}`, yield* control(dev, func), SYSERR);
      },
    },
    "processes that wait below each get their own character, and all are counted": {
      hints: [
        "While your entry waits in the device below, other processes come into it too.",
        "Keep the character in a local variable. Change the count in one statement, with no yield* in it.",
      ],
      *run({ cipher, TURNED }) {
        const tape = yield* openSlowTape("ab");
        const dev = yield* install(cipher, { below: tape.dev, turned: 0 });
        const got = yield* spawnAll("reader", [30, 30], () => getc(dev));
        yield* spawnAll("writer", [30, 30], (index) => putc(dev, "XY".charAt(index)));
        yield* settle();
        expect("whether control fails meanwhile", (yield* control(dev, TURNED)) === SYSERR, false);
        yield* pass(tape, 4);
        expect("what the two readers got", got, [110, 111]);
        expect("what the two writers wrote", tape.written, "KL");
        expect("the count", yield* control(dev, TURNED), 4);
      },
    },
  },
} satisfies Lab<typeof Solution>;
