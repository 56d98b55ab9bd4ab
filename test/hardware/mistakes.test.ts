// Each mistake, made by taking one line out of a right driver.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { EXPLORE, explore, folder, program, ROOT, xinuwin } from "../helpers/command.ts";

const sourceOf = (name) => readFileSync(join(ROOT, `test/fixtures/hardware/${name}.ts`), "utf8");
const run = (source, ...flags) => xinuwin(["run", "p.ts", "--headless", ...flags], { cwd: folder({ "p.ts": source }) });

test.each([
  ["uart", "ABC 0"],
  ["disk", "Q"],
])("the whole %s driver works, with marks too", async (name, shown) => {
  for (const flags of [[], ["--preempt"]]) {
    const { status, stderr, lines } = await run(sourceOf(name), ...flags);
    expect([status, stderr, lines[0]]).toEqual([0, "", shown]);
  }
});

// The last column is a part of the line that must be blamed.
test.each([
  ["uart", "chip", "there is no chip at port 0x3FB", "0x83"],
  ["uart", "vector", "line 4 has interrupted, and has no vector", "// mask"],
  ["uart", "DLAB", "DLAB was left set", "0x83"],
  ["uart", "OUT2", "OUT2 is clear", "// vector"],
  ["uart", "data cause", "is not enabled: set bit 0x01 of IER", "PORT + 1, 0)"],
  ["uart", "empty cause", "is not enabled: set bit 0x02 of IER", "// data cause"],
  ["uart", "mask", "line 4 is masked", "// vector"],
  ["uart", "room", "a byte is lost, because the transmitter was full", "PORT, ch"],
  ["uart", "cleared", "line 4 never fell, because a cause was left pending", "// EOI"],
  ["uart", "EOI", "no EOI reached the master controller", "bytes.push"],
  ["disk", "LBA", "does not ask for LBA", "0x1f7, code"],
  ["disk", "cause", "the cause is not enabled", "0x3f6, 0x02"],
  ["disk", "cascade", "the cascade, line 2, is masked", "0x21, 0xff"],
  ["disk", "mask", "line 14 is masked: clear bit 6 at port 0xA1", "setvector"],
  ["disk", "write command", "data was written without DRQ", "// words"],
  ["disk", "words", "does no more until all 256 words", "0x1f7, code"],
  ["disk", "written", "a command was written while BSY", "0x1f7, code"],
  ["disk", "read", "data was read while BSY", "x.inw"],
  ["disk", "slave EOI", "no EOI reached the slave controller", "// master EOI"],
  ["disk", "master EOI", "no EOI reached the master controller", "// slave EOI"],
])("the %s driver without its line for %s is told: %s", async (name, label, told, blamed) => {
  const lines = sourceOf(name)
    .split("\n")
    .filter((line) => !line.endsWith(`; // ${label}`));
  const { status, stderr } = await run(lines.join("\n"));
  const report = stderr.split("\n").find((line) => line.includes(told));
  expect(report, stderr).toBeDefined();
  expect(lines[Number(/p\.ts:(\d+)/.exec(report)[1]) - 1]).toContain(blamed);
  expect(status).toBe(1);
});

test("a driver that ends its interrupt later, in a server, is not accused", async () => {
  const server = `later = yield* x.screate(0);
    yield* x.ready(yield* x.create(function* () { for (;;) { yield* x.wait(later); yield* x.outb(0x20, 0x20); } }, 5));`;
  const source = sourceOf("uart")
    .replace("yield* x.outb(0x20, 0x20);", "yield* x.signal(later);")
    .replace("isem = yield*", `${server} isem = yield*`);
  expect(await run(`${source}\nlet later = 0;`)).toMatchObject({ status: 0, stderr: "" });
});

test("a sound driver that waits for bytes that nobody sends gets a deadlock, but no blame", async () => {
  const { stderr } = await run(sourceOf("uart").replace('"abc"', '"ab"'));
  expect(stderr).toMatch(/deadlock.*\n.*waits for semaphore isem\n$/);
});

test("a missing EOI is named even while the chip goes on for ever", async () => {
  const top = `const TICKER = { name: "ticker", make: () => ({ ports: [0x300], line: 5, state: null }), read: (s) => (s.setLine(false), 0),
    write: (s) => s.after(100), timer(s) { s.setLine(true); s.after(100); } };`;
  const body = `yield* x.plug(TICKER); const sem = yield* x.screate(0);
    yield* x.setvector(5, yield* x.install({ name: "d", *irq() { yield* x.inb(0x300); yield* x.signal(sem); } }));
    yield* x.outb(0x21, 0xdb); yield* x.outb(0x300, 1); yield* x.wait(sem); yield* x.wait(sem);`;
  expect((await run(program(body, top))).stderr).toContain("no interrupt can come from ticker0: no EOI");
});

describe("the link that is named", () => {
  const uart = sourceOf("uart");
  const without = (label, source = uart) => source.replace(new RegExp(`.*; // ${label}\n`), "\n");
  const linksIn = async (source, ...flags) =>
    (await run(source, ...flags)).stderr.match(/(no interrupt can|uart0 cannot|if the wait).*/g);
  const STUCK = "yield* x.wait(yield* x.screate(0));";
  // Output is polled, so bit 0x02 of IER is rightly off.
  const echo = without("room", without("empty cause")).replace(
    /const text = .*\n.*\n/,
    "yield* x.ready(yield* x.create(function* () { for (;;) yield* x.putc(dev, yield* x.getc(dev)); }, 20));\n",
  );

  test.each([
    ["EOI", "no EOI"],
    ["mask", "is masked"],
    ["OUT2", "OUT2"],
    ["cleared", "never fell"],
    ["data cause", "bit 0x01 of IER"],
  ])("is that of %s, though a process reads the far end", async (label, told) => {
    expect(await linksIn(without(label, echo))).toEqual([expect.stringContaining(told)]);
  });

  test.each([
    ["a handler that does not signal", echo.replace("yield* x.signal(isem);", "")],
    ["a reader who wants more than was sent", echo.replace("far, 3", "far, 4")],
    [
      "a driver that has been shut down",
      uart.replace("yield* x.printf", `yield* x.outb(PORT + 1, 0); ${STUCK} yield* x.printf`),
    ],
    [
      "a polled disk",
      program(`yield* x.plug(x.ATA); yield* x.outb(0x1f7, 0xe7); while ((yield* x.inb(0x3f6)) & 0x80); ${STUCK}`),
    ],
  ])("is none, for %s", async (_, source) => {
    const { stderr } = await run(source);
    expect(stderr).toMatch(/^xinuwin: deadlock.*\n(.* waits for .*\n)+$/);
  });

  test.each([
    [
      "its line, 4, has no vector: that of mine0 was set for line 3",
      uart.replace("setvector(4", "setvector(3").replace("0xeb", "0xf7"),
    ],
    ["its line, 4, has no vector: call setvector(4, dev)", without("vector")],
    ["loopback was left on", uart.replace("0x08);", "0x18);")],
    ["goes to the divisor", without("data cause").replace("PORT + 1, 0)", "PORT + 1, 1)")],
    [
      "set bit 0x02 of IER",
      without("room", without("empty cause")).replace(
        "yield* x.outb(PORT, ch);",
        "if (ch === 65) yield* x.outb(PORT, ch);",
      ),
    ],
    [
      "if the wait is for uart0 to take more output",
      uart.replace("yield* x.write(dev,", "yield* x.outb(PORT, 65); yield* x.wait(osem); yield* x.write(dev,"),
    ],
    [
      "asked for automatic EOI",
      without("EOI").replace(
        "yield* x.outb(0x21,",
        "yield* x.outb(0x20, 0x11); for (const icw of [32, 4, 3]) yield* x.outb(0x21, icw); yield* x.outb(0x21,",
      ),
    ],
  ])("says: %s", async (told, source) => {
    expect(await linksIn(source)).toEqual([expect.stringContaining(told)]);
  });

  test.each([
    ["waits for a key", "yield* x.getc(x.CONSOLE)"],
    ["sleeps", "yield* x.sleept(1)"],
  ])("gets a note while another process %s", async (_, call) => {
    const busy = uart.replace(
      "let far =",
      `yield* x.ready(yield* x.create(function* () { for (;;) ${call}; }, 20)); let far =`,
    );
    expect((await run(without("EOI", busy), "--ticks", "40")).stderr).toMatch(
      /^xinuwin: note: p.ts:\d+: no interrupt .* no EOI/,
    );
    expect((await run(busy.replace('"abc"', '"ab"'), "--ticks", "40")).stderr).toBe("");
  });
});

test("there is no second drive, and no COM port without a chip", async () => {
  const body = `yield* x.plug(x.ATA); yield* x.outb(0x1f6, 0xf0); yield* x.outb(0x1f7, 0xec);
    yield* x.printf("%d %d", yield* x.inb(0x1f7), yield* x.openCom());`;
  const { lines, stderr } = await run(program(body));
  expect(lines).toContain("0 -1");
  expect(stderr).toMatch(/second drive.*\n.*no chip at port 0x3FC.*\n$/);
});

describe("the explorer", () => {
  // The count is changed with interrupts enabled, long before the next byte is due.
  const racy = sourceOf("uart")
    .replace("count--;", "yield* x.enable(); count--; yield* x.disable();")
    .replace('yield* x.printf("%s %d"', 'if (count !== 0) throw new Error("miscounted"); yield* x.printf("%s %d"');

  test("lets a byte arrive inside an unguarded count, and the recording of that replays", async () => {
    expect((await run(racy, "--preempt")).status).toBe(0);
    const cwd = folder({ "p.ts": racy });
    const { stdout } = await xinuwin([...EXPLORE, "--preempt", "--record", "r.rec"], { cwd });
    expect(stdout).toMatch(/with 1 interrupt.*reads count, 1\n +>>> uart0 \(arrival\) comes to main.*miscounted/s);
    expect(await xinuwin(["replay", "r.rec"], { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("miscounted"),
    });
  });

  const polled = (divisor, work, breath = "") =>
    program(`const far = yield* x.plug(x.UART);
      yield* x.outb(0x3fb, 0x83); yield* x.outb(0x3f8, ${divisor}); yield* x.outb(0x3fb, 3);
      yield* x.write(far, "abcd");
      for (const char of "abcd") {
        while (!((yield* x.inb(0x3fd)) & 1)) { ${breath} }
        if ((yield* x.inb(0x3f8)) !== char.charCodeAt(0)) throw new Error("lost");
        for (let turn = 0; turn < ${work}; turn++) yield* x.getpid();
      }`);

  test.each(["", "yield* x.restore(yield* x.disable());"])(
    "takes no more schedules for a polling loop that goes round a hundred times as often: %s",
    async (breath) => {
      const verdicts = [];
      for (const divisor of [1, 100])
        verdicts.push(await explore(polled(divisor, 0, breath), "--preempt", "--schedules", "500"));
      const [fast, slow] = verdicts.map(({ stdout }) =>
        Number(/in (\d+) schedules.*\nThat is every schedule:/.exec(stdout)[1]),
      );
      expect(slow).toBeLessThanOrEqual(2 * fast);
    },
  );

  test("does not accuse a driver that is only just fast enough, and does one that is not", async () => {
    expect((await explore(polled(1, 84), "--preempt", "--schedules", "500")).status).toBe(0);
    expect((await explore(polled(1, 180), "--preempt", "--schedules", "500")).stdout).toContain("lost");
  });
});
