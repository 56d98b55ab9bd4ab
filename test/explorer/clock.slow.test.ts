// Verdicts that depend on time: on ticks, timers and chips keeping their true times, and on processes being slow.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { explore, folder, program, ROOT, xinuwin } from "../helpers/command.ts";

const CASES = join(ROOT, "test/fixtures/clock");
const PROVED = "That is every schedule:";
const WARNING = /safe only because (it sleeps for|its time-out is) long enough/;

const EOI = "yield* x.outb(0x20, 0x20);";
const source = (body, top = "") => program(body, `import assert from "node:assert"; let n = 0; ${top}`);
const spawn = (body, priority = 10) => `yield* x.resume(yield* x.create(function* () { ${body} }, ${priority}));`;

/** A UART at 9600 baud, as `far`, whose receiver runs this handler. */
const uart = (irq, fcr = 0) =>
  `const far = yield* x.plug(x.UART), some = yield* x.screate(0);
   yield* x.setvector(4, yield* x.install({ name: "rx", *irq() { ${irq} ${EOI} } }));
   for (const [port, value] of [[0x3fb, 3], [0x3fa, ${fcr}], [0x3fc, 8], [0x3f9, 1], [0x21, 0xeb]]) yield* x.outb(port, value);`;
const COUNTS = "while ((yield* x.inb(0x3fd)) & 1) { yield* x.inb(0x3f8); n++; yield* x.signal(some); }";

/** A disk whose handler, and whose watchdog, signal `done`. */
const DISK = `yield* x.plug(x.ATA);
  const done = yield* x.screate(0);
  const dev = yield* x.install({
    name: "disk",
    *irq({ dev }) { yield* x.inb(0x1f7); yield* x.settimer(dev, 0); yield* x.outb(0xa0, 0x20); ${EOI} yield* x.signal(done); },
    timer() { assert.fail("the disk has timed out"); },
  });
  yield* x.setvector(14, dev); yield* x.outb(0xa1, 0xbf); yield* x.outb(0x1f6, 0xe0);`;

async function verdictOf(body, top, ...flags) {
  const { status, stdout, stderr } = await explore(source(body, top), "--preempt", ...flags);
  const text = stdout.replaceAll("\n", " ");
  if (status !== 0) return status === 1 ? "fails" : stderr;
  return WARNING.test(text) ? "warns" : text.includes(PROVED) ? "is proved" : text;
}

test.each(readdirSync(CASES))("%s gets its verdict", async (name) => {
  const text = readFileSync(join(CASES, name), "utf8");
  const [, preempt, wanted] = /\.ts( --preempt)?: (\w+)/.exec(text);
  const { status, stdout } = await explore(text, ...(preempt ? ["--preempt"] : []));
  expect([status, stdout.includes(PROVED)]).toEqual(wanted === "fails" ? [1, false] : [0, true]);
});

describe("a right driver is not accused", () => {
  test("if it has a watchdog of a second on a read", async () => {
    const read =
      "const ps = yield* x.disable(); yield* x.settimer(dev, 100); yield* x.outb(0x1f7, 0x20); yield* x.restore(ps);";
    const { status, stdout } = await explore(source(`${DISK} ${read} yield* x.wait(done);`), "--preempt");
    expect([status, stdout]).toEqual([0, expect.stringContaining("That is every schedule")]);
    expect(stdout).not.toContain("Warning");
  });

  test("though it is warned if it can be held up between the two", async () => {
    const read = "yield* x.settimer(dev, 100); yield* x.outb(0x1f7, 0x20); yield* x.wait(done);";
    expect(await verdictOf(`${DISK} ${read}`)).toBe("warns");
  });

  test("if it counts its looks at a port, with interrupts enabled", async () => {
    const send =
      "for (let looks = 0; !((yield* x.inb(0x3fd)) & 0x20); ) assert(++looks < 100); yield* x.outb(0x3f8, 65);";
    const fast = "for (const [port, value] of [[0x3fb, 0x80], [0x3f8, 1], [0x3fb, 3]]) yield* x.outb(port, value);";
    expect(await verdictOf(`yield* x.plug(x.UART); ${fast} ${send.repeat(3)}`)).toBe("is proved");
  });

  test("if it relies on a short timer's ending before a long one", async () => {
    const timer = (ticks, then) =>
      `yield* x.settimer(yield* x.install({ name: "t", *timer({ dev }) { ${then} yield* x.settimer(dev, 0); } }), ${ticks});`;
    const body = `yield* x.disable(); ${timer(9, "assert.equal(n, 1);")} ${timer(3, "n++;")} yield* x.sleept(10);`;
    expect(await verdictOf(body)).toBe("is proved");
  });

  test("if it polls, where a slow process would lose a byte; and the verdict says so", async () => {
    const receive = "while (!((yield* x.inb(0x3fd)) & 1)); assert.equal(yield* x.inb(0x3f8), 97 + n++);";
    const body = `const far = yield* x.plug(x.UART); yield* x.outb(0x3fb, 3); yield* x.write(far, "ab"); ${receive.repeat(2)}`;
    const { status, stdout } = await explore(source(body), "--preempt");
    expect([status, stdout]).toEqual([0, expect.stringContaining(PROVED)]);
    expect(stdout).toContain("No delay was tried at p.ts:3, where it would make uart0 lose data.");
  });
});

describe("a racy driver is found", () => {
  test.each([
    ["at 1", 0x01],
    ["at 4", 0x41],
    ["at 14", 0xc1],
  ])("with a FIFO that triggers %s", async (_, fcr) => {
    const body = (decrement) =>
      `${uart(COUNTS, fcr)} yield* x.write(far, "a"); yield* x.wait(some); yield* x.write(far, "b");
       ${decrement} yield* x.wait(some); assert.equal(n, 1);`;
    expect(await verdictOf(body("n--;"))).toBe("fails");
    expect(await verdictOf(body("const ps = yield* x.disable(); n--; yield* x.restore(ps);"))).toBe("is proved");
  });

  test("in a loop that calls one getter on two objects", async () => {
    const top = "class Slot { held = 0; get count() { return this.held; } } const slots = [new Slot(), new Slot()];";
    const irq = "yield* x.inb(0x3f8); slots[0].held++; slots[1].held--;";
    const body = `${uart(irq)} yield* x.write(far, "a"); for (const slot of slots) n += slot.count; assert.equal(n, 0);`;
    expect(await verdictOf(body, top)).toBe("fails");
  });

  test("if the byte must come between two reads of a port, with interrupts disabled", async () => {
    const body = `${uart(COUNTS)} yield* x.write(far, "a"); yield* x.disable();
      assert.equal((yield* x.inb(0x3fd)) & 1, (yield* x.inb(0x3fd)) & 1);`;
    const { status, stdout } = await explore(source(body), "--preempt");
    expect([status, stdout]).toEqual([1, expect.stringMatching(/a delay of 1,0\d\d µs comes to main/)]);
  });

  test("if a tick must come while a byte is on the line", async () => {
    const send = "while (!((yield* x.inb(0x3fd)) & 0x20)); yield* x.outb(0x3f8, 65);";
    const body = `yield* x.plug(x.UART); yield* x.outb(0x3fb, 3); ${spawn(send + send)} ${spawn(send)}`;
    const { status, stdout } = await explore(source(body), "--preempt");
    expect([status, stdout]).toEqual([1, expect.stringContaining("a byte is lost")]);
  });

  test("if its handler can spin, because the divisor hides the receiver", async () => {
    const look = "yield* x.outb(0x3fb, 0x83); yield* x.inb(0x3f8); yield* x.outb(0x3fb, 3);";
    const drain = "while ((yield* x.inb(0x3fd)) & 1) yield* x.inb(0x3f8); yield* x.signal(some);";
    expect(await verdictOf(`${uart(drain)} yield* x.write(far, "a"); ${look} yield* x.wait(some);`)).toBe("fails");
  });

  test("if its handler is too slow for the line", async () => {
    const slow = "yield* x.inb(0x3f8); n++; for (let i = 0; i < 2500; i++) yield* x.getpid();";
    expect(await verdictOf(`${uart(slow)} yield* x.write(far, "abcd"); yield* x.sleept(3); assert.equal(n, 4);`)).toBe(
      "fails",
    );
  });
});

describe("a tick may come at any moment of a chip's work", () => {
  const send = "yield* x.plug(x.UART); yield* x.outb(0x3fb, 3); yield* x.outb(0x3f8, 97);";

  test.each([
    [1, "fails"],
    [2, "is proved"],
  ])("so a sleep of %i for a byte of 1 ms %s", async (ticks, wanted) => {
    expect(await verdictOf(`${send} yield* x.sleept(${ticks}); assert((yield* x.inb(0x3fd)) & 0x40);`)).toBe(wanted);
  });

  test("so a watchdog of one tick can fire during a read", async () => {
    const read =
      "const ps = yield* x.disable(); yield* x.settimer(dev, 1); yield* x.outb(0x1f7, 0x20); yield* x.restore(ps);";
    expect(await verdictOf(`${DISK} ${read} yield* x.wait(done);`)).toBe("fails");
  });
});

test("a program whose chip tells it the time gets no plain proof", async () => {
  const top = `const COUNTER = {
    name: "counter",
    make: () => ({ ports: [0x300], line: 5, state: { start: 0 } }),
    read: ({ now, state }) => (now - state.start) & 255,
    write(socket) { socket.state.start = socket.now; },
  };`;
  const body = `yield* x.plug(COUNTER); yield* x.outb(0x300, 0); yield* x.disable();
    assert((yield* x.inb(0x300)) <= (yield* x.inb(0x300)));`;
  expect(await verdictOf(body, top)).toMatch(/^fails$|proved only on a condition.* each delay ends when/);
});

test("with no marks, a proof of code that runs during DMA has a condition", async () => {
  const body = `const memory = new Uint8Array(1), address = yield* x.mapdma(memory);
    yield* x.plug({
      name: "card",
      make: () => ({ ports: [0x300], line: 5, state: { isDone: false } }),
      read: ({ state }) => Number(state.isDone),
      write(socket) { socket.after(4000, "done"); },
      timer(socket) { socket.state.isDone = true; socket.writeMemory(address, 1); },
    });
    yield* x.outb(0x300, 1); assert((yield* x.inb(0x300)) <= memory[0]);`;
  const { status, stdout } = await explore(source(body), "--schedules", "5000");
  expect([status, stdout]).toEqual([0, expect.stringContaining("proved only on a condition")]);
});

describe("a sleep", () => {
  const beside = (worker, ticks) => `${spawn(worker)} yield* x.sleept(${ticks}); stop = true; assert.equal(n, 0);`;

  test.each([
    [40, "fails"],
    [41, "warns"],
    [360_000, "warns"],
  ])("of %i ticks for a short job %s", async (ticks, wanted) => {
    expect(await verdictOf(beside("n++; n--;", ticks), "let stop;")).toBe(wanted);
  });

  test("of an hour makes few states", async () => {
    const body = `${spawn("yield* x.sleep(3600); n++;")} ${spawn("yield* x.sleep(7200); n--;")}`;
    const { stdout } = await explore(source(body), "--preempt");
    expect(Number(/the program has (\d+) states/.exec(stdout)?.[1])).toBeLessThan(100);
  });

  test("is no excuse if the other process really works all that time", async () => {
    // The plain run wakes the sleeper at a harmless place, so it takes one short delay to fail.
    const worker = "while (!stop) { n = 1; n = 0; yield* x.getpid(); }";
    const cwd = folder({ "p.ts": source(beside(worker, 42), "let stop;") });
    expect((await xinuwin(["run", "p.ts", "--preempt"], { cwd })).status).toBe(0);
    expect(await verdictOf(beside(worker, 42), "let stop;")).toBe("fails");
  });
});

test("what fails late in a plain run fails here, however few schedules are tried", async () => {
  const body = "while ((yield* x.uptime()) < 30) n++; assert.equal(n, 0);";
  const { status, stdout } = await explore(source(body), "--schedules", "1");
  expect([status, stdout]).toEqual([1, expect.stringContaining("AssertionError")]);
});

test("a recording of a run with delays replays to the same failure", async () => {
  const cwd = folder({ "p.ts": readFileSync(join(CASES, "fifo-timeout-race.ts"), "utf8") });
  await xinuwin(["explore", "p.ts", "--preempt", "--schedules", "500", "--record", "p.rec"], { cwd });
  expect(readFileSync(join(cwd, "p.rec"), "utf8")).toMatch(/^explored$.*^\d+ delay \d+$/ms);
  const { status, stderr } = await xinuwin(["replay", "p.rec"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^xinuwin: main \(pid 4\) at p.ts:\d+: AssertionError/)]);
});
