// The checks of requirement 3.

import { type Call, type Lab, OK, putc, read, write } from "xinuwin";
import { begin, bytesOf, expectAtLeast, expectRow, finish, plugStopwatch, pollers, spin } from "../bench.ts";
import { expect, settle, sorted } from "../expect.ts";
import { BYTE, COM1, COM2, expectAlive, jammedBy, openLine, SETTLED } from "./rig.ts";
import type * as Solution from "./starter.ts";

export const SENDING: Lab<typeof Solution>["checks"] = {
  "3. writers queue 64 bytes and then block, and all is sent in order": {
    preempt: true,
    steps: 60_000,
    hints: [
      "Who sends the first byte, and who the rest? The chain must be whole for those.",
      "signal may hand the processor to another writer. Let the ring, the chip and isSending agree before it.",
    ],
    *run(solution) {
      const watch = yield* plugStopwatch();
      const [one, two] = [yield* openLine(solution), yield* openLine(solution, COM2)];
      // A process of the lowest priority gets to run only if this one blocks.
      const witness = yield* begin("witness", () => spin(1), 1);
      for (const byte of bytesOf(64)) expect("the result of putc", yield* putc(two.dev, byte), OK);
      expect("whether the first 64 bytes made their writer wait", witness.isDone, false);
      expectRow("what COM2 sent", yield* read(two.far, 64), bytesOf(64));

      const [lower, upper] = ["abcdefghij".repeat(12), "ABCDEFGHIJ".repeat(12)];
      const writers = [
        yield* begin("lower", () => write(one.dev, lower), 10),
        yield* begin("upper", () => write(one.dev, upper), 15),
      ];
      yield* write(two.dev, "again");
      yield* watch.pause(20 * BYTE);
      expect(
        "whether a writer of 120 bytes has ended already",
        writers.some(({ isDone }) => isDone),
        false,
      );
      expect("the list of processes that sleep", yield* pollers(["sleeping"]), []);
      yield* finish(witness);
      const sent = String(yield* read(one.far, 240));
      expect("what each writer sent", [sent.replace(/[A-Z]/g, ""), sent.replace(/[a-z]/g, "")], [lower, upper]);
      expect("what COM2 sent after a rest", yield* read(two.far, 5), "again");
      yield* watch.pause(SETTLED);
      yield* putc(one.dev, "!");
      yield* watch.pause(SETTLED);
      expect("what was sent of one byte for an idle transmitter", yield* read(one.far, 0), "!");
      expect("what was sent besides", [yield* read(one.far, 0), yield* read(two.far, 0)], ["", ""]);
    },
  },
  "3. each UART's ring has 64 places of its own, however many writers wait for them": {
    steps: 40_000,
    hints: [
      "Bytes that the chip has been given do not count. Does each UART have its own semaphore for the free places?",
      "signal may hand the processor to other writers. Tell them of a place only when its byte has left the ring.",
    ],
    *run(solution) {
      const jam = { isOn: true, given: 0 };
      const [line, other] = [yield* openLine(solution, COM1, jammedBy(jam)), yield* openLine(solution, COM2)];
      let queued = 0;
      function* fill(): Call {
        for (; jam.isOn && queued < 120; queued++) yield* putc(line.dev, "a");
      }
      const writers = [yield* begin("filler", fill)];
      yield* settle();
      expectAtLeast("the number of bytes in the ring when a writer has to wait", queued - jam.given, 64);
      yield* expectAlive(other);

      // The ring runs empty before any of those who were promised a place gets the processor.
      for (let nth = 0; nth < 64; nth++)
        writers.push(
          yield* begin("writer", function* () {
            yield* putc(line.dev, "b");
          }),
        );
      yield* settle();
      jam.isOn = false;
      yield* spin(66 * BYTE);
      yield* finish(...writers);
      const sent = String(yield* read(line.far, queued + 64));
      expect("what 65 writers sent, sorted", sorted(sent), "a".repeat(queued) + "b".repeat(64));
    },
  },
};
