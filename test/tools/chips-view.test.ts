// What the inspector and the traces show of chips.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { chipFacts } from "../../tools/inspector/chip-facts.ts";
import { chipsPage } from "../../tools/inspector/chips.ts";
import { follow, picksOf } from "../../tools/inspector/follow.ts";
import { lastCall } from "../../tools/inspector/sentences.ts";
import { runUntil, stepForward } from "../../tools/inspector/stepping.ts";
import { switchPage } from "../../tools/inspector/tables.ts";
import { folder, program, ROOT, xinuwin } from "../helpers/command.ts";
import { pictureOf, runOfSource } from "../helpers/pages.ts";
import { KEY, openTerminal } from "../helpers/terminal.ts";

/** A right driver, without the line that ends in this label. */
const driver = (name, label = "") =>
  readFileSync(join(ROOT, `test/fixtures/hardware/${name}.ts`), "utf8")
    .split("\n")
    .filter((line) => !line.endsWith(`; // ${label}`))
    .join("\n");
const view = (run, chosen = 0, cols = 80) => pictureOf(chipsPage(chipFacts(run), chosen, { cols, rows: 20 }), cols);
const storyOf = (run, text, offset) => {
  const pick = picksOf(run).findLast((each) => each.text === text);
  return `\n${follow(run, pick, offset)
    .sentences.map((each) => each.text)
    .join("\n")}\n`;
};

const POLLED = program(`const far = yield* x.plug(x.UART);
  yield* x.outb(0x3fb, 3);
  yield* x.write(far, "A");
  while (!((yield* x.inb(0x3fd)) & 1));
  yield* x.outb(0x3f8, yield* x.inb(0x3f8));
  yield* x.getc(0);`);

test("a missing EOI is the broken link", () => {
  expect(view(runOfSource(driver("uart", "EOI")))).toMatchInlineSnapshot(`
    "
     uart0!   pic   ports 0x3F8-0x3FF; line 4   Left and Right choose
    cause → DLAB  → IER → OUT2 → line 4 → mask → EOI    → handler
    data    clear   on    set    high     open   [owed]   mine0
    Broken: no EOI reached the master controller, where line 4 is still in
    service: write 0x20 to port 0x20.
    1 overrun. At cycle 301, the processor was idle, with interrupts enabled.

    registers of uart0                  port accesses, newest last
    IER     0x01 data                   uart0 LCR <- 0x83  8N1, DLAB
    IIR     0x04 data                   uart0 DLL <- 0x01
    FCR     0x00 no FIFOs               uart0 DLM <- 0x00
    LCR     0x03 8N1                    uart0 LCR <- 0x03  8N1
    MCR     0x08 OUT2                   uart0 MCR <- 0x08  OUT2
    LSR     0x63 data, overrun, empty   uart0 IER <- 0x01  data
    MSR     0xB0 CTS, DSR, DCD          pic   mask <- 0xEB  lines 2, 4 open
    divisor 0x01 115200 baud            uart0 IIR -> 0x04: data
    registers of pic                    uart0 RBR -> 0x61: "a"
    IRR  0x10 line 4
    ISR  0x10 line 4
    mask 0xEB lines 2, 4 open
    "
  `);
});

test("a wide panel adds binary, the clear bits, and who made each access", () => {
  expect(view(runOfSource(driver("disk", "cascade")), 0, 170)).toMatchInlineSnapshot(`
    "
     ata0!   pic   ports 0x1F0-0x1F7, 0x3F6; line 14   Left and Right choose
    cause → control → line 14 → mask → slave EOI → cascade  → master EOI → handler
    done    on        high      open   done        [masked]   done         mine0
    Broken: the cascade, line 2, is masked: clear bit 2 at port 0x21.

    registers of ata0                                                       port accesses, newest last
    status  0x50  0101 0000  seek done, DRDY  clear: ERR, DRQ, BSY          main ata0 control <- 0x02  no interrupts
    error   0x00  0000 0000                   clear: aborted, unreadable    main ata0 control <- 0x00
    control 0x00  0000 0000                   clear: no interrupts, reset   main pic  mask <- 0xFF  all masked
    command 0x30  0011 0000  write                                          main pic  slave mask <- 0xBF  line 14 open
    count   0x01  0000 0001                                                 main ata0 count <- 0x01
    LBA     0x07  0000 0111                                                 main ata0 LBA low <- 0x07
    track   0x00  0000 0000                                                 main ata0 drive <- 0xE0
    registers of pic                                                        main ata0 command <- 0x30  write
    IRR        0x04  0000 0100  line 2                                      main ata0 data <- 0x0051  x256
    ISR        0x00  0000 0000
    mask       0xFF  1111 1111  all masked
    slave IRR  0x40  0100 0000  line 14
    slave ISR  0x00  0000 0000
    slave mask 0xBF  1011 1111  line 14 open
    "
  `);
});

test("a polling loop is folded, and its chip is not called broken", () => {
  expect(view(runOfSource(POLLED))).toMatchInlineSnapshot(`
    "
     uart0   pic   ports 0x3F8-0x3FF; line 4   Left and Right choose
    cause → DLAB  → IER   → OUT2    → line 4 → mask     → EOI  → handler
    none    clear   [off]   [clear]   low      [masked]   done   [none]
    No handler, so it can only be polled. For interrupts: the cause is not
    enabled, because IER is 0x00: set 0x01 for data, and 0x02 for an empty
    transmitter.

    registers of uart0              port accesses, newest last
    IER     0x00                    uart0 LCR <- 0x03  8N1
    IIR     0x01 none               uart0 LSR -> 0x60: empty  x1042
    FCR     0x00 no FIFOs           uart0 LSR -> 0x61: data, empty
    LCR     0x03 8N1                uart0 RBR -> 0x41: "A"
    MCR     0x00                    uart0 THR <- 0x41  "A"
    LSR     0x60 empty
    MSR     0xB0 CTS, DSR, DCD
    divisor 0x0C 9600 baud
    registers of pic
    IRR  0x00
    ISR  0x00
    mask 0xFB line 2 open
    "
  `);
});

test.each([
  ["uart", "OUT2", "OUT2"],
  ["uart", "DLAB", "DLAB"],
  ["uart", "mask", "mask"],
  ["uart", "data cause", "IER"],
  ["uart", "cleared", "line 4"],
  ["disk", "slave EOI", "slave EOI"],
  ["disk", "cause", "control"],
])("the %s driver without its line for %s is broken at %s", (name, label, link) => {
  const [{ path, stop }] = chipFacts(runOfSource(driver(name, label)));
  expect([stop.verdict, path[stop.link].name]).toEqual(["broken", link]);
});

test.each(["uart", "disk"])("the right %s driver is never called broken, and looking changes nothing", (name) => {
  const [watched, left] = [runOfSource(driver(name), 0), runOfSource(driver(name))];
  const verdicts = new Set();
  while (!watched.machine.finished && stepForward(watched, "call") && watched.machine.cycle < 40_000) {
    const before = JSON.stringify(
      watched.machine.bus?.sockets.map(({ state }) => state),
      shortened,
    );
    verdicts.add(chipFacts(watched)[0].stop?.verdict);
    expect(
      JSON.stringify(
        watched.machine.bus?.sockets.map(({ state }) => state),
        shortened,
      ),
    ).toBe(before);
  }
  watched.seek(50_000);
  expect([verdicts.has("busy"), verdicts.has("broken"), watched.log.hash]).toEqual([true, false, left.log.hash]);
});
const shortened = (_, value) => (value instanceof Uint8Array ? value.length : value);

test("after a rewind the facts are those of that moment, and they are plain data", () => {
  const run = runOfSource(driver("uart"), 250);
  const then = chipFacts(run);
  run.seek(600);
  expect(chipFacts(run)).not.toEqual(then);
  run.seek(250);
  expect(JSON.parse(JSON.stringify(chipFacts(run)))).toEqual(then);
});

test("an overrun says what kept the processor", () => {
  const run = runOfSource(
    program(`const far = yield* x.plug(x.UART); yield* x.openCom();
    yield* x.write(far, "x".repeat(20)); const ps = yield* x.disable();
    for (let turn = 0; turn < 3000; turn++) yield* x.getpid();
    yield* x.restore(ps); yield* x.getc(0);`),
  );
  expect(view(run, 0, 170)).toMatch(/4 overruns\. .* main was running at p\.ts:5, with interrupts disabled\./);
});

test("a machine with no chip shows its controllers, and gets no bus by that", () => {
  const run = runOfSource(program("yield* x.getc(0);"));
  expect(view(run)).toMatchInlineSnapshot(`
    "
     pic   ports 0x20-0x21, 0xA0-0xA1
    No chip is plugged in. A program adds one with plug(UART) or plug(ATA).

    registers of pic                port accesses, newest last
    IRR        0x00                 None lately.
    ISR        0x00
    mask       0xFB line 2 open
    slave IRR  0x00
    slave ISR  0x00
    slave mask 0xFF all masked
    "
  `);
  expect(run.machine.bus).toBeUndefined();
});

test("a teacher's chips show, be they bare, meddling or endless", () => {
  const top = `const chip = (name, port, line, more) =>
    ({ name, make: () => ({ ports: [port], line, state: null }), read: () => 7, write() {}, ...more });`;
  const body = `yield* x.plug(chip("bare", 0x300, 5));
    yield* x.plug(chip("meddler", 0x310, 6, { registers: (socket) => (socket.setLine(true), {}) }));
    yield* x.plug(chip("endless", 0x320, undefined, { links() { for (;;); } }));
    yield* x.outb(0x300, 1); yield* x.inb(0x300); yield* x.inb(0x310); yield* x.getc(0);`;
  const run = runOfSource(program(body, top));
  expect(view(run)).toMatchInlineSnapshot(`
    "
     bare0   meddler0!   endless0!   pic   ports 0x300; line 5
      Left and Right choose
    line 5 → mask     → EOI  → handler
    low      [masked]   done   [none]
    No handler, so it can only be polled. For interrupts: line 5 is masked: clear
    bit 5 at port 0x21.

    registers of bare0              port accesses, newest last
    It shows none.                  bare0 port 0x300 <- 0x01
    registers of pic                bare0 port 0x300 -> 0x07
    IRR  0x00
    ISR  0x00
    mask 0xFB line 2 open
    "
  `);
  expect(view(run, 1)).toContain("a chip must change nothing");
  expect(view(run, 2)).toContain("Describing endless0 takes too long.");
  expect(run.machine.bus.sockets.some(({ isHigh }) => isHigh)).toBe(false);
});

test("steps tell of interrupts and accesses", () => {
  const run = runOfSource(driver("uart"), 0);
  runUntil(run, (event) => event.source === "irq");
  const steps = [0, 1, 2, 3].map(() => {
    const said = lastCall(run.machine, run.log.recent());
    stepForward(run, "call");
    return said;
  });
  expect(`\n${steps.join("\n")}\n`).toMatchInlineSnapshot(`
    "
    line 4 interrupts null; its handler: inb(0x3fa); IIR -> 0x04: data
    mine0 irq interrupt: inb(0x3f8); RBR -> 0x61: "a"; line 4 falls
    mine0 irq interrupt: signal(isem); main is ready
    mine0 irq interrupt: outb(0x20, 0x20); command <- 0x20 (EOI)
    "
  `);
});

test("a character is followed out of a chip, and into one", () => {
  const run = runOfSource(driver("uart"));
  expect(storyOf(run, "abc", 1)).toMatchInlineSnapshot(`
    "
    main calls write, with "b" as character 2.
    The device switch finds uart0 at number 15, and enters its write routine, still as main.
    write returns OK to main.
    uart0 raises line 4.
    Line 4 interrupts null, and the irq handler of mine0 runs.
    The handler reads IIR -> 0x04: data.
    The handler reads RBR -> 0x62: "b". That is the character, out of uart0.
    The handler wakes main.
    The handler writes command <- 0x20 (EOI).
    The handler returns, with line 4 low.
    "
  `);
  const com = runOfSource(
    program('yield* x.plug(x.UART); yield* x.write(yield* x.openCom(), "hello"); yield* x.getc(0);'),
  );
  expect(storyOf(com, "hello", 3)).toMatchInlineSnapshot(`
    "
    main calls write, with "l" as character 4.
    The device switch finds com0 at number 16, and enters its write routine, still as main.
    uart0 raises line 4.
    write returns OK to main.
    Line 4 interrupts main, and the irq handler of com0 runs.
    The handler reads IIR -> 0xC2: empty, FIFOs.
    The handler reads LSR -> 0x20: empty, still sending.
    The handler writes THR <- 0x6C ("l"). That is the character, into uart0.
    The handler reads IIR -> 0xC1: none, FIFOs.
    The handler writes command <- 0x20 (EOI).
    The handler returns, with line 4 low.
    "
  `);
  expect(storyOf(runOfSource(POLLED), "A", 0)).toMatchInlineSnapshot(`
    "
    main calls write, with "A" as character 1.
    The device switch finds uart0 at number 15, and enters its write routine, still as main.
    write returns OK to main.
    main reads LSR -> 0x60: empty, 1042 times.
    main reads LSR -> 0x61: data, empty.
    main reads RBR -> 0x41: "A". That is the character, out of uart0.
    "
  `);
  expect(storyOf(runOfSource(driver("disk")), "Q", 0)).toMatchInlineSnapshot(`
    "
    main calls putc, with "Q" as character 1.
    The device switch finds mine0 at number 16, and enters its putc routine, still as main.
    main writes count <- 0x01.
    main writes LBA low <- 0x07.
    main writes drive <- 0xE0.
    main writes command <- 0x30 (write).
    main writes a word at data, 256 times.
    main blocks on done.
    ata0 raises line 14.
    Line 14 interrupts null, and the irq handler of mine0 runs.
    The handler reads status -> 0x50: seek done, DRDY.
    The handler wakes main.
    The handler writes slave command <- 0x20 (EOI).
    The handler writes command <- 0x20 (EOI).
    putc returns OK to main.
    "
  `);
});

test("the switch table fits 80 columns with its irq entries, whatever the names", () => {
  const run = runOfSource(
    program(`yield* x.install({ name: "a-very-long-name", irq() {}, control() {} });
    yield* x.install({ name: "number", irq: 4 }); yield* x.getc(0);`),
  );
  const lines = pictureOf(switchPage(run, 80)).split("\n");
  expect(["", lines[1], ...lines.slice(-4, -2), ""].join("\n")).toMatchInlineSnapshot(`
    "
    dev name        init open close read write seek getc putc cntl input timer irq
     15 a-very-lon… ·    ·    ·     ·    ·     ·    ·    ·    cntl ·     ·     irq
     16 number0     ·    ·    ·     ·    ·     ·    ·    ·    ·    ·     ·     ·
    "
  `);
});

test("a trace has a level and handlers for each line that is used, and for no other", async () => {
  const cwd = folder({ "p.ts": driver("disk"), "q.ts": program("yield* x.sleept(1);") });
  const eventsOf = async (file) => {
    await xinuwin(["run", file, "--headless", "--trace", `${file}.json`], { cwd });
    return JSON.parse(readFileSync(join(cwd, `${file}.json`), "utf8")).traceEvents;
  };
  const events = await eventsOf("p.ts");
  const levels = events.filter(({ ph, name }) => ph === "C" && name.startsWith("line"));
  expect(levels.map(({ name, args }) => `${name}: ${args.level}`)).toEqual([0, 1, 0, 1, 0].map((n) => `line 14: ${n}`));
  const { tid } = events.find(({ args }) => args?.name === "line 14 handler");
  const slices = events.filter((event) => event.ph === "X" && event.tid === tid);
  expect(slices.map(({ name }) => name)).toEqual(["mine0 irq", "mine0 irq"]);
  expect(levels[2].ts).toBeGreaterThan(slices[0].ts);
  expect(levels[2].ts).toBeLessThan(slices[0].ts + slices[0].dur);
  expect(JSON.stringify(await eventsOf("q.ts"))).not.toMatch(/line \d/);
});

test("7 shows the chips of a replay, and u stops at the next access", async () => {
  const cwd = folder({ "p.ts": driver("uart") });
  await xinuwin(["run", "p.ts", "--headless", "--record", "r.rec"], { cwd });
  const terminal = openTerminal(["replay", "r.rec", "--inspect"], { cwd });
  await terminal.see("paused");
  terminal.send("7");
  await terminal.see("No chip is plugged in");
  terminal.send("cu");
  await terminal.see(/uart0 LCR <- 0x83.*uart0 was touched/s);
  terminal.send("\x1b[C");
  await terminal.see("ports 0x20-0x21, 0xA0-0xA1");
  terminal.send(KEY.F12);
  await terminal.see("ABC 0");
  expect(await terminal.quit()).toBe(0);
});
