// What the scripts do not reach: time, the other sides, refusals, and a chip of the user's.

import { describe, expect, test } from "vitest";
import * as x from "xinuwin";
import { endOfTransfer, trackOf } from "../../hardware/ata/geometry.ts";
import { refusal } from "../helpers/machine.ts";

/** `main` is given a way to read the cycle. */
function finish(main) {
  const machine = x.boot(() => main(() => machine.cycle));
  machine.run();
  expect([machine.faults.map(({ text }) => text), machine.finished]).toEqual([[], true]);
  return machine;
}

function* setUp(divisor, lcr, fcr = 0) {
  for (const [offset, value] of [
    [3, 0x80],
    [0, divisor],
    [3, lcr],
    [2, fcr],
  ])
    yield* x.outb(0x3f8 + offset, value);
}

function* drain() {
  const bytes = [];
  while ((yield* x.inb(0x3fd)) & 1) bytes.push(yield* x.inb(0x3f8));
  return String.fromCharCode(...bytes);
}

describe("the UART", () => {
  test.each([
    [1, 0x03, 10],
    [12, 0x1e, 11],
  ])("with divisor %i and LCR %i, a byte takes the time of %i bits", (divisor, lcr, bits) => {
    finish(function* (now) {
      const far = yield* x.plug(x.UART);
      yield* setUp(divisor, lcr);
      const began = now();
      yield* x.write(far, "x".repeat(1000));
      yield* x.control(far, x.UARTDRAIN);
      expect(Math.abs(now() - began - (1e9 * bits * divisor) / 115_200)).toBeLessThan(10);
    });
  });

  test.each([
    [0x00, "t", 19],
    [0x01, "abcdefghijklmnop", 4],
  ])("with FCR %i, an overrun leaves %s, and is counted", (fcr, left, overruns) => {
    finish(function* () {
      const far = yield* x.plug(x.UART);
      yield* setUp(1, 3, fcr);
      yield* x.write(far, "abcdefghijklmnopqrst");
      yield* x.control(far, x.UARTDRAIN);
      expect([(yield* x.inb(0x3fd)) & 3, yield* drain()]).toEqual([3, left]);
      expect(yield* x.control(far, x.UARTINFO)).toMatchObject({ overruns, baud: 115_200 });
    });
  });

  test.each([
    [{ baud: 9600 }, 0x03, 0x00, true],
    [{ baud: 4800 }, 0x03, 0x08, false],
    [{ baud: 9600, dataBits: 7, parity: "odd" }, 0x1a, 0x04, true],
  ])("a far end with %j, against LCR %i, gives the errors %i", (settings, lcr, errors, isRight) => {
    finish(function* () {
      const far = yield* x.plug(x.UART, { far: settings });
      yield* setUp(12, lcr);
      yield* x.write(far, "a");
      yield* x.control(far, x.UARTDRAIN);
      expect([(yield* x.inb(0x3fd)) & 0x1e, (yield* x.inb(0x3f8)) === 97]).toEqual([errors, isRight]);
    });
  });

  test("a break is a zero with bit 0x10 of LSR", () => {
    finish(function* () {
      const far = yield* x.plug(x.UART);
      yield* x.control(far, x.UARTBREAK);
      yield* x.control(far, x.UARTDRAIN);
      expect([yield* x.inb(0x3fd), yield* x.inb(0x3f8)]).toEqual([0x71, 0]);
    });
  });
});

describe("the disk", () => {
  test.each([
    [[0], 195],
    [[6], 375],
    [[30], 375],
    [[7, 30, 8], 795],
    [[10, 11, 12, 13], 585],
    [[7, 30, 8, 35, 1, 20, 13, 26], 2415],
  ])("serves %j in %i, as OSTEP's simulator does", (sectors, total) => {
    const geometry = { sectorsPerTrack: 12, turn: 360, seek: 40 };
    let [track, time] = [0, 0];
    for (const sector of sectors)
      [time, track] = [endOfTransfer(geometry, track, time, sector), trackOf(geometry, sector)];
    expect(time).toBeCloseTo(total);
  });

  test("takes that time for a command, and fails a bad sector as often as it is told", () => {
    finish(function* (now) {
      const platter = yield* x.plug(x.ATA, { sectorsPerTrack: 12, turn: 36_000, seek: 4000 });
      const began = now();
      yield* x.control(platter, x.ATAFAIL, 30, 1);
      yield* x.seek(platter, 30 * 512);
      yield* x.write(platter, "hi");
      function* attempt() {
        for (const [port, value] of [
          [0x1f3, 30],
          [0x1f6, 0xe0],
          [0x1f7, 0x20],
        ])
          yield* x.outb(port, value);
        while ((yield* x.inb(0x3f6)) & 0x80);
        return [yield* x.inb(0x1f7), yield* x.inb(0x1f1)];
      }
      expect(yield* attempt()).toEqual([0x41, 0x40]);
      expect(Math.abs(now() - began - 37_500)).toBeLessThan(10);
      expect([yield* attempt(), yield* x.inw(0x1f0)]).toEqual([[0x58, 0], 0x6968]);
    });
  });
});

test.each([
  [() => x.inb(0x10000), /a port must be/],
  [() => x.outb(0x3f8, 256), /takes a byte/],
  [() => x.outb(0x3f8), /takes a byte/],
  [() => x.outw(0x3f8, -1), /takes a word/],
  [() => x.setvector(16, 0), /a line must be/],
  [() => x.setvector(2, 0), /slave controller/],
  [() => x.setvector(3, 0), /no irq handler/],
  [() => x.setvector(4, 15), /other side/],
  [() => x.plug(x.UART), /port 0x3F8 belongs to uart0/],
  [() => x.plug(x.UART, { port: 0x2f8 }), /line 4 belongs to uart0/],
  [() => x.plug(x.UART, { baud: 9600 }), /no option "baud"/],
  [() => x.plug(x.UART, { port: 0x2f8, irq: 3, far: { baud: 300, parity: "mark" } }), /parity is/],
  [() => x.plug(x.ATA, { sectors: 0 }), /sectors must be/],
  [() => x.plug({ name: "half" }), /a chip is an object/],
  [() => x.mapdma([1]), /takes a Uint8Array/],
  [() => x.mapdma(new Uint8Array(2 ** 24)), /16 MB/],
  [() => x.openCom("1000"), /must divide/],
  [() => x.openCom("9600", { irq: 99 }), /a line must be/],
  [() => x.openDisk({ order: "best" }), /order is/],
])("%s is refused", (call, why) => {
  finish(function* () {
    yield* x.plug(x.UART);
    expect(yield* refusal(call())).toMatch(why);
  });
});

test("a killed job's chips are taken out, and can be plugged in again", () => {
  finish(function* () {
    function* user() {
      yield* x.write(yield* x.plug(x.UART), "endless".repeat(999));
      yield* x.read(yield* x.openCom(), 1e6);
    }
    const job = yield* x.startjob(user, "user");
    yield* x.sleept(2);
    yield* x.killjob(job);
    const [far, com] = [yield* x.plug(x.UART), yield* x.openCom()];
    yield* x.write(far, "again");
    expect(yield* x.read(com, 5)).toBe("again");
  });
});

test("a driver may still keep a number under the name irq", () => {
  finish(function* () {
    const dev = yield* x.install({ name: "old", irq: 4 });
    expect((yield* x.devtab()).find((each) => each.dev === dev).entries).toEqual([]);
  });
});

test("a chip of the user's reaches mapped memory and no other, and cannot bring the machine down", () => {
  const bytes = new Uint8Array(2);
  const chip = {
    name: "card",
    make: () => ({ ports: [0x300, 0x301], state: {} }),
    read() {
      throw new Error("burnt");
    },
    write: (socket, _, count) => socket.after(10, String(count)),
    timer(socket, count) {
      for (let offset = 0; offset < Number(count); offset++) socket.writeMemory(address + offset, 7 + offset);
    },
  };
  let address;
  const machine = x.boot(function* () {
    yield* x.plug(chip);
    address = yield* x.mapdma(bytes);
    yield* x.outb(0x300, 3);
    yield* x.sleept(1);
    yield* x.inb(0x301);
  });
  machine.tick(2);
  expect([[...bytes], machine.finished]).toEqual([[7, 8], true]);
  expect(machine.faults.map(({ message }) => message)).toEqual([
    expect.stringMatching(/card0: DMA to an address/),
    "Error: burnt",
  ]);
});
