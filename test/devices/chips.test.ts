// The COM port and the disk.

import { describe, expect, test } from "vitest";
import * as x from "xinuwin";
import { refusal } from "../helpers/machine.ts";

function finish(main) {
  const machine = x.boot(main);
  for (let tick = 0; tick < 1000 && (tick === 0 || !machine.finished); tick++) machine.tick();
  expect([machine.faults.map(({ text }) => text), machine.finished]).toEqual([[], true]);
}

const spawn = function* (body, priority = 20) {
  yield* x.resume(yield* x.create(body, priority));
};
const bytesOf = (text) => new TextEncoder().encode(text);
const textOf = (bytes) => new TextDecoder().decode(bytes).replace(/\0+$/, "");

describe("the COM port", () => {
  test.each([1, 8, 14])("loses nothing both ways at 115,200 baud, on two ports, with the trigger at %i", (trigger) => {
    const text = Array.from({ length: 900 }, (_, index) => index).join();
    function* use(wiring) {
      const [far, com] = [
        yield* x.plug(x.UART, wiring),
        yield* x.openCom("115200,8N1", { ...wiring, trigger, size: 4096 }),
      ];
      yield* x.write(far, text);
      yield* x.write(com, text);
      expect([yield* x.read(com, text.length), yield* x.read(far, text.length)]).toEqual([text, text]);
      expect((yield* x.control(far, x.UARTINFO)).overruns).toBe(0);
    }
    finish(function* () {
      yield* spawn(() => use({ port: 0x3f8, irq: 4 }));
      yield* spawn(() => use({ port: 0x2e8, irq: 10 }));
    });
  });

  test("counts what a full ring loses, and goes on", () => {
    finish(function* () {
      const [far, com] = [yield* x.plug(x.UART), yield* x.openCom("57600,7E2", { size: 4 })];
      yield* x.write(far, "abcdefghij");
      yield* x.sleept(2);
      expect(yield* x.control(com, x.SERINFO)).toMatchObject({ overruns: 6, received: 4, parity: "even" });
      yield* x.write(far, "k");
      expect(yield* x.read(com, 5)).toBe("abcdk");
      expect(yield* x.control(far, x.UARTINFO)).toMatchObject({
        baud: 57_600,
        dataBits: 7,
        parity: "even",
        stopBits: 2,
      });
    });
  });

  test("drains, and a close releases a reader", () => {
    finish(function* () {
      const [far, com] = [yield* x.plug(x.UART), yield* x.openCom()];
      yield* spawn(function* () {
        expect(yield* refusal(x.getc(com))).toMatch(/closed/);
      });
      yield* x.write(com, "w".repeat(40));
      yield* x.control(com, x.TCDRAIN);
      expect((yield* x.control(far, x.UARTINFO)).received).toBe(40);
      yield* x.close(com);
    });
  });

  test("carries a VT100", () => {
    finish(function* () {
      const far = yield* x.plug(x.UART);
      const vt = yield* x.open(x.VT100, yield* x.openCom());
      yield* x.write(far, "\x1b[3;5Hhi\x1b[6n");
      expect(yield* x.read(far, 6)).toBe("\x1b[3;7R");
      yield* x.close(vt);
    });
  });
});

describe("the disk", () => {
  test.each([
    ["elevator", [50, 60, 70, 90, 20, 95, 10]],
    ["first come", [50, 90, 70, 20, 60, 95, 10]],
  ])("in %s order serves %j, and sync waits for it", (order, queue) => {
    finish(function* () {
      const [platter, disk] = [yield* x.plug(x.ATA), yield* x.openDisk({ order })];
      for (const block of [50, 90, 70, 20, 60, 95, 10])
        yield* x.control(disk, x.DSKWRITE, block, bytesOf(`at ${block}`));
      expect(yield* x.control(disk, x.DSKINFO)).toEqual({ blocks: 2048, queue, retries: 0 });
      yield* x.control(disk, x.DSKSYNC);
      yield* x.seek(platter, 10 * 512);
      expect([yield* x.read(platter, 5), textOf(yield* x.control(disk, x.DSKREAD, 95))]).toEqual(["at 10", "at 95"]);
    });
  });

  test("a write replaces a queued one but not the one in progress, and a read is answered from the newest", () => {
    finish(function* () {
      const [platter, disk] = [yield* x.plug(x.ATA), yield* x.openDisk()];
      for (const [block, text] of [
        [9, "a"],
        [1, "x"],
        [9, "b"],
        [9, "c"],
      ])
        yield* x.control(disk, x.DSKWRITE, block, bytesOf(text));
      expect([textOf(yield* x.control(disk, x.DSKREAD, 9)), (yield* x.control(platter, x.ATAINFO)).transfers]).toEqual([
        "c",
        0,
      ]);
      yield* x.close(disk);
      yield* x.seek(platter, 9 * 512);
      expect([yield* x.read(platter, 1), (yield* x.control(platter, x.ATAINFO)).transfers]).toEqual(["c", 3]);
    });
  });

  test("tries a bad sector again, and tells of one that it gives up", () => {
    finish(function* () {
      const [platter, disk] = [yield* x.plug(x.ATA), yield* x.openDisk()];
      yield* x.control(platter, x.ATAFAIL, 3, 2);
      yield* x.control(platter, x.ATAFAIL, 4);
      expect(yield* x.control(disk, x.DSKREAD, 3)).toHaveLength(512);
      expect(yield* refusal(x.control(disk, x.DSKREAD, 4))).toMatch(/block 4 is bad/);
      yield* x.control(disk, x.DSKWRITE, 4, bytesOf("lost"));
      expect([yield* refusal(x.control(disk, x.DSKSYNC)), yield* x.control(disk, x.DSKSYNC)]).toEqual([
        expect.stringMatching(/write/),
        x.OK,
      ]);
      expect(yield* refusal(x.control(disk, x.DSKREAD, 2048))).toMatch(/blocks 0 to 2047/);
    });
  });
});
