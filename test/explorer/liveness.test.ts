// Starvation, spins and processes that wait for each other: what is reported, and what must not be.

import { describe, expect, test } from "vitest";
import { heightOf, MAX_LINES } from "../../explorer/report.ts";
import { explore as exploreFully, program } from "../helpers/command.ts";

/** Most of these programs never end, and the first run of such a program is long unless it is limited. */
const explore = (source, ...flags) => exploreFully(source, "--steps", "1000", ...flags);

const PROVED = /^No failure found in .* It is proved for these inputs\.\nThat is every schedule:/;

/** Each process is a name and a body, with its priority first if that is not 10. They start when `main` has ended. */
function running(top, processes, first = "") {
  const starts = Object.entries(processes).map(([name, each]) => {
    const [priority, body] = Array.isArray(each) ? each : [10, each];
    return `yield* x.ready(yield* x.create(function* () { ${body} }, ${priority}, "${name}"));`;
  });
  return program([first, ...starts].join("\n"), top);
}

/** Checks that the search fails and that its report fits, and gives the report. */
async function failureOf(source, ...flags) {
  const { status, stdout, lines } = await explore(source, ...flags);
  expect(status, stdout).toBe(1);
  expect(heightOf(lines)).toBeLessThanOrEqual(MAX_LINES);
  return stdout;
}

async function expectProof(source, ...flags) {
  const { status, stdout } = await explore(source, ...flags);
  expect([status, stdout]).toEqual([0, expect.stringMatching(PROVED)]);
  expect(stdout).not.toContain("Warning");
}

const ASKS = 'yield* x.eventually("it gets in", () => isIn);';
const BUSY = "for (;;) yield* x.getpid();";
const TICKER = "for (;;) yield* x.sleept(2);";

describe("eventually", () => {
  const takingTurns = (enter, leave) =>
    running(
      "let isIn = false, isLocked = false, lock;",
      {
        asker: `for (;;) { ${ASKS} ${enter} isIn = true; yield* x.getpid(); isIn = false; ${leave} }`,
        rival: `for (;;) { ${enter} yield* x.getpid(); ${leave} yield* x.getpid(); }`,
      },
      "lock = yield* x.screate(1);",
    );

  test("a spin lock starves a process, and the report shows the way in and one round", async () => {
    const source = takingTurns("while (isLocked) yield* x.sleep(0); isLocked = true;", "isLocked = false;");
    expect(await failureOf(source)).toMatch(
      /eventually\(.*=== the cycle: .*sleep\(0\).*asker \(pid 5\) at p.ts:4: "it gets in" never comes true.*asker \(pid 5\) goes round/s,
    );
  });

  test("a process that has lost the processor while it prints is not taken to wait for a key", async () => {
    const printer = 'for (;;) yield* x.printf("busy");';
    const source = running("let isIn = false;", { one: printer, two: printer }, ASKS);
    expect(await failureOf(source)).toContain('"it gets in" never comes true');
  });

  test("a semaphore is first come, first served, and starves nobody", async () => {
    await expectProof(takingTurns("yield* x.wait(lock);", "yield* x.signal(lock);"), "--preempt");
  });

  test("an equal that is ready gets its turn", async () => {
    await expectProof(
      running("let isIn = false;", { asker: `${ASKS} isIn = true; ${TICKER}`, busy: BUSY }),
      "--preempt",
    );
  });

  test("a higher priority can starve a process, even just before the write that would have saved it", async () => {
    const busy =
      "const s = yield* x.screate(1); yield* x.sleept(1); for (;;) { yield* x.wait(s); yield* x.signal(s); }";
    const source = running("let isIn = false;", { asker: `${ASKS} isIn = true; ${TICKER}`, high: [11, busy] });
    expect(await failureOf(source, "--preempt")).toContain("asker (pid 5) at p.ts:4 waits for the processor");
  });

  test.each([
    ["a sleep ends", "yield* x.sleept(3);", []],
    ["a key of the script comes", "yield* x.getc(x.CONSOLE);", ["--keys", "<Enter>"]],
  ])("%s, however busy another process is", async (_, pause, flags) => {
    const busy = "while (!isIn) yield* x.getpid();";
    await expectProof(running("let isIn = false;", { asker: `${ASKS} ${pause} isIn = true;`, busy }), ...flags);
  });

  test("the clock goes on for a process that polls it", async () => {
    const source = program(`${ASKS} while ((yield* x.uptime()) < 2); isIn = true;`, "let isIn = false;");
    expect((await explore(source, "--schedules", "100")).status).toBe(0);
  });

  test("sleeps that overlap do not excuse a condition that nobody meets", async () => {
    const source = running("const isIn = false;", { asker: `${ASKS} yield* x.sleept(1); ${TICKER}`, other: TICKER });
    expect(await failureOf(source)).toContain("never comes true");
  });

  test.each([
    ["alone", {}],
    ["beside a process that goes on", { ticker: TICKER }],
  ])("a process that is left waiting for a key, %s, makes the proof conditional", async (_, others) => {
    const asker = `${ASKS} yield* x.getc(x.CONSOLE); isIn = true;`;
    const { status, stdout } = await explore(running("let isIn = false;", { asker, ...others }));
    expect(stdout).toMatch(/proved only on a condition.*unless more input comes, "it gets in" may never come true/s);
    expect(status).toBe(0);
  });
});

describe("beside a chip", () => {
  const plugged = (processes) =>
    running("let isIn = false, far;", processes, "far = yield* x.plug(x.UART); yield* x.outb(0x3fb, 0x03);");
  const POLLS = "while (!((yield* x.inb(0x3fd)) & 1));";

  test("a byte that is on its way does come", async () => {
    const asker = `${ASKS} yield* x.write(far, "a"); ${POLLS} isIn = true; ${TICKER}`;
    const { status, stdout } = await explore(plugged({ asker }), "--steps", "5000");
    expect([status, stdout]).toEqual([0, expect.stringContaining("That is every schedule")]);
  });

  test("a process can starve while a chip goes on working", async () => {
    const top = `let isIn = false;
      const ALARM = {
        name: "alarm",
        make: () => ({ ports: [0x300], line: 5, state: { hasRung: 0 } }),
        read: ({ state }) => state.hasRung,
        write(socket) { socket.state.hasRung = 0; socket.after(50); },
        timer({ state }) { state.hasRung = 1; },
      };`;
    const rings = "for (;;) { yield* x.outb(0x300, 1); while (!(yield* x.inb(0x300))); }";
    const source = running(top, { asker: [11, `${ASKS} yield* x.receive();`], rings }, "yield* x.plug(ALARM);");
    expect(await failureOf(source, "--schedules", "300")).toMatch(/this is\sstarvation/);
  });

  test("a loop that polls for a byte which nobody sends is a spin", async () => {
    expect(await failureOf(plugged({ poller: POLLS }))).toContain("nothing changes, and nothing else can run");
  });
});

describe("a spin", () => {
  const alternation = (pause, rounds) => {
    const body = (me, count) =>
      `for (let i = 0; i < ${count}; i++) { while (turn !== ${me}) ${pause}; turn = ${1 - me}; }`;
    return running("let turn = 0;", { early: body(0, 1), late: body(1, rounds) });
  };
  const SPINS = /livelock: from here nothing changes, and nothing else can run\n +late \(pid 6\) goes round and round/;

  test.each([
    ["yield* x.sleep(0)", []],
    ["yield* x.sleep(0)", ["--preempt"]],
    ["", ["--preempt"]],
  ])("strict alternation fails when one process stops early: `%s` %s", async (pause, flags) => {
    expect(await failureOf(alternation(pause, 3), ...flags)).toMatch(SPINS);
    await expectProof(alternation(pause, 1), ...flags);
  });

  test("a test-and-set that fails changes nothing", async () => {
    const top = "let isLocked = true; function take() { const was = isLocked; isLocked = true; return !was; }";
    expect(await failureOf(running(top, { early: "", late: "while (!take()) yield* x.sleep(0);" }))).toMatch(SPINS);
  });

  test("a spin with interrupts disabled keeps a sleeper out", async () => {
    const late = "yield* x.disable(); while (!isSet) yield* x.getpid();";
    const source = running("let isSet = false;", { early: "yield* x.sleept(1); isSet = true;", late });
    expect(await failureOf(source)).toContain("livelock");
  });

  test.each([
    [
      "takes turns for ever",
      { a: "for (;;) { while (n) yield* x.sleep(0); n = 1; }", b: "for (;;) { while (!n) yield* x.sleep(0); n = 0; }" },
    ],
    ["changes a variable and changes it back", { a: "for (;;) { n++; n--; yield* x.sleep(0); }" }],
    ["idles in a loop of sleeps", { a: "while (!n) yield* x.sleept(5);" }],
    ["spins until a key comes", { a: "while (!n) yield* x.sleep(0);", b: "yield* x.getc(x.CONSOLE); n = 1;" }],
    ["spins beside a sleeper", { a: "while (!n) yield* x.sleep(0);", b: TICKER }],
  ])("a program that %s is not accused", async (_, processes) => {
    await expectProof(running("let n = 0;", processes));
  });
});

describe("beside a process that goes on", () => {
  const beside = (processes) =>
    running(
      "let a, b, isA = false, isB = false;",
      { ...processes, ticker: TICKER },
      'a = yield* x.screate(1, "a"); b = yield* x.screate(1, "b");',
    );
  const locking = (first, second) =>
    `yield* x.wait(${first}); yield* x.wait(${second}); yield* x.signal(a); yield* x.signal(b);`;

  test.each([
    ["semaphores", locking("a", "b"), locking("b", "a")],
    ["messages", "yield* x.receive(); yield* x.send(6, 0);", "yield* x.receive(); yield* x.send(5, 0);"],
    ["flags", "while (!isB) yield* x.sleep(0); isA = true;", "while (!isA) yield* x.sleep(0); isB = true;"],
  ])("two that wait for each other by %s get a warning", async (_, one, two) => {
    const { status, stdout } = await explore(beside({ one, two }), "--preempt");
    expect(stdout).toMatch(/Warning: one \(pid 5\) and two \(pid 6\) can be stuck for ever\..*\n +two \(pid 6\)/s);
    expect(status).toBe(0);
  });

  test("servers that have had a message from another process get none", async () => {
    const server = "for (;;) yield* x.receive();";
    const client = `yield* x.send(5, 0); yield* x.send(6, 0); ${TICKER}`;
    await expectProof(running("", { one: server, two: server, client }));
  });

  test("workers that have no work get none", async () => {
    const worker = "for (;;) yield* x.wait(a);";
    await expectProof(beside({ one: worker, two: worker }), "--preempt");
    const others = { giver: "yield* x.signal(a);", boss: "yield* x.wait(b);" };
    await expectProof(beside({ one: worker, ...others }), "--preempt");
  });
});
