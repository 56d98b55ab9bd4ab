import { expect, test } from "vitest";
import * as x from "xinuwin";
import { complete, refusal, spawn, start } from "../helpers/machine.ts";

const TEXT = Array.from({ length: 2000 }, (_, index) => String.fromCharCode(33 + ((index * 7) % 90))).join("");

function onLine(settings, options, body, ticks = 100_000) {
  const machine = start(function* () {
    const near = yield* x.open(x.SERIAL, settings, options);
    yield* body(near, yield* x.control(near, x.SERPEER));
  });
  machine.tick(ticks);
  expect([machine.faults, machine.finished]).toEqual([[], true]);
  return machine;
}

test.each([
  ["98N1", 960, 100],
  ["9600,8N1", 960, 100],
  ["9600, 8-e-2", 800, 100],
  ["38N1", 30, 100],
  ["388N1", 1920, 50],
  ["115200", 1152, 10],
])("at %s, %d bytes take %d ticks", (settings, count, ticks) => {
  onLine(settings, { size: 2048 }, function* (near, far) {
    yield* x.write(far, TEXT.slice(0, count));
    expect([yield* x.read(near, count), yield* x.uptime()]).toEqual([TEXT.slice(0, count), ticks]);
  });
});

test("an idle line saves no time for later, and stops its timer", () => {
  const machine = onLine("38N1", {}, function* (near, far) {
    for (const start of [0, 1000]) {
      yield* x.sleept(start - (yield* x.uptime()));
      yield* x.write(near, "abc");
      yield* x.read(far, 3);
      expect(yield* x.uptime()).toBe(start + 10);
    }
  });
  expect(machine.kernel.clock.nextDue).toBe(Infinity);
});

test("strings go as UTF-8, bytes come out, and seven bits lose the eighth", () => {
  onLine("98N1", {}, function* (near, far) {
    yield* x.write(near, "é");
    yield* x.putc(near, 0xff);
    expect(yield* x.read(far, 3)).toBe("\xc3\xa9\xff");
  });
  onLine("97E1", {}, function* (near, far) {
    yield* x.putc(near, 0xc1);
    expect(yield* x.getc(far)).toBe(0x41);
  });
});

test("without flow control, what does not fit is lost and counted", () => {
  onLine("98N1", { size: 64 }, function* (near, far) {
    yield* x.write(far, TEXT);
    yield* x.sleep(1);
    expect(yield* x.control(near, x.SERINFO)).toMatchObject({ received: 64, overruns: TEXT.length - 64 });
    expect(yield* x.read(near, 0)).toBe(TEXT.slice(0, 64));
  });
});

test.each(["300,8N1", "98N1", "230400,8N1"])(
  "with XON/XOFF at %s a slow reader loses nothing, in either direction",
  (settings) => {
    onLine(settings, { xonxoff: true, size: 16 }, function* (near, far) {
      const done = yield* x.screate(0);
      for (const end of [near, far]) {
        yield* spawn(() => x.write(end, TEXT));
        yield* spawn(function* () {
          let text = "";
          while (text.length < TEXT.length) {
            yield* x.sleept(50);
            text += yield* x.read(end, 10);
          }
          expect([text, (yield* x.control(end, x.SERINFO)).overruns]).toEqual([TEXT, 0]);
          yield* x.signal(done);
        });
      }
      for (const _ of [near, far]) yield* x.wait(done);
    });
  },
);

test("XOFF goes out at the high water mark, and XON at the low one", () => {
  onLine("38N1", { xonxoff: true, size: 32, high: 10, low: 3 }, function* (near, far) {
    const state = function* () {
      yield* x.sleept(1);
      return [(yield* x.control(near, x.SERINFO)).received, (yield* x.control(far, x.SERINFO)).isStopped];
    };
    yield* x.write(far, TEXT.slice(0, 30));
    yield* x.sleept(30);
    expect(yield* state()).toEqual([9, false]);
    yield* x.sleep(5);
    // One more was already in the sender's chip.
    expect(yield* state()).toEqual([11, true]);
    yield* x.read(near, 7);
    expect(yield* state()).toEqual([4, true]);
    yield* x.getc(near);
    expect(yield* state()).toEqual([3, false]);
  });
});

test("closing fails those who wait, and leaves nothing behind", () => {
  complete(function* () {
    const before = [yield* x.semtab(), yield* x.devtab()];
    const near = yield* x.open(x.SERIAL, "98N1", 1);
    const far = yield* x.control(near, x.SERPEER);
    const results = [];
    for (const call of [() => x.getc(near), () => x.write(near, TEXT)]) {
      yield* spawn(function* () {
        results.push(yield* call());
      }, 30);
    }
    for (const end of [near, far]) yield* x.close(end);
    expect([results, yield* x.semtab(), yield* x.devtab()]).toEqual([[x.SYSERR, x.SYSERR], ...before]);
  });
});

test.each([
  ["78N1", {}, /not a line's settings/],
  ["9600,9N1", {}, /not a line's settings/],
  [9600, {}, /not a line's settings/],
  ["10,8N1", {}, /baud rate must be/],
  ["98N1", { size: 2 }, /size must be/],
  ["98N1", { high: 256 }, /high water mark/],
  ["98N1", { high: 5, low: 5 }, /low water mark/],
  ["98N1", { flow: true }, /no option "flow"/],
])("open with %o and %o says why it fails", (settings, options, why) => {
  complete(function* () {
    expect(yield* refusal(x.open(x.SERIAL, settings, options))).toMatch(why);
  });
});
