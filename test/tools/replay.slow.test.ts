import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, expectRefusal, folder, program, spawned, xinuwin } from "../helpers/command.ts";
import { KEY, openTerminal } from "../helpers/terminal.ts";

const ECHO = program(
  'for (;;) { const ch = yield* x.getc(0); if (ch == 33) throw new Error("bang"); yield* x.printf("%c=%d@%d ", ch, yield* x.random(99), (yield* x.timeofday()).hundredth); }',
  'import "./helper.ts";',
);
const FILES = { "src/p.ts": ECHO, "src/helper.ts": "" };

async function recorded(keys = "aé<Wait 7>b<Enter>") {
  const cwd = folder(FILES);
  const first = await xinuwin(["run", "src/p.ts", "--keys", keys, "--seed", "5", "--record", "r.rec"], { cwd });
  const edit = (change) => writeFileSync(join(cwd, "r.rec"), change(readFileSync(join(cwd, "r.rec"), "utf8")));
  return { cwd, first, edit, replay: (...flags) => xinuwin(["replay", "r.rec", "--headless", ...flags], { cwd }) };
}

describe("a recording", () => {
  test("replays from anywhere after a move, and exits as the run did", async () => {
    const { cwd, first } = await recorded("a!<Enter>");
    const moved = join(folder(), "moved");
    cpSync(cwd, moved, { recursive: true });
    expect(first.status).toBe(1);
    expect(spawned(["replay", join(moved, "r.rec")])).toEqual(first);
  });

  test.each([
    ["CRLF and a BOM", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["blank lines and trailing spaces", (text) => `\n${text.replaceAll("\n", " \n\n")}`],
  ])("with %s replays the same", async (_, change) => {
    const { first, edit, replay } = await recorded();
    edit(change);
    expect(await replay()).toEqual(first);
  });

  test("asks for trust only for the files that have changed, and line ends are no change", async () => {
    const { cwd, first, replay } = await recorded();
    writeFileSync(join(cwd, "src/p.ts"), `\ufeff${ECHO.replaceAll("\n", "\r\n")}`);
    expect(await replay()).toEqual(first);
    writeFileSync(join(cwd, "src/helper.ts"), "throw 1;");
    expectRefusal(await replay(), /\(helper\.ts\); --trust/);
    expect(await replay("--trust")).toEqual(first);
  });

  test.each([
    ["something else", () => "hello", /not a recording/],
    ["empty", () => "", /not a recording/],
    ["newer", (text) => text.replace("recording 3", "recording 4"), /version 4.*reads up to 3/],
    ["broken", (text) => text.replace('key "a"', "key a"), /r\.rec:15: the recording is broken/],
    ["out of order", (text) => text.replace(/\d+ key "b"/, '1 key "b"'), /r\.rec:17: the recording is broken/],
    ["only a header", (text) => text.split("machine")[0], /ends before its machine line/],
    ["cut off in its source", (text) => text.split('text "export')[0], /ends in the middle of "p\.ts"/],
    ["edited", (text) => text.replace('key "a"', 'key "z"'), /ends differently/],
  ])("that is %s is refused", async (_, change, cause) => {
    const { edit, replay } = await recorded();
    edit(change);
    expectRefusal(await replay(), cause);
  });

  test("that is over 64 MB is refused", async () => {
    const { cwd, replay } = await recorded();
    truncateSync(join(cwd, "r.rec"), 2 ** 26 + 1);
    expectRefusal(await replay(), /limit of 64 MB/);
  });

  test("of a program that does not repeat itself is flagged, and never shown", async () => {
    const cwd = folder({ "p.ts": program('yield* x.printf("%f", Math.random());') });
    expect((await xinuwin(["run", "p.ts", "--record", "r"], { cwd })).stderr).toMatch(
      /may not replay.*Math\.random at p\.ts:3/,
    );
    expectRefusal(await xinuwin(["replay", "r"], { cwd }), /does not repeat itself: it uses Math\.random at p\.ts:3/);
  });
});

describe("a live run", () => {
  test("of the desktop replays to the identical screen", async () => {
    const cwd = folder({ "job.ts": program('yield* x.printf("job %d", yield* x.random(1e6));') });
    const terminal = openTerminal(["--record", "r.rec"], { cwd, rows: 26 });
    await terminal.see("xinu>");
    terminal.send(`run jo\t\r${KEY.F3}hé\x1b[<0;50;1M\x1b[<32;45;2M\x1b[<0;45;2m`);
    await terminal.see(/\[F2.*job \d+/s);
    terminal.resize(100, 31);
    await terminal.until(() => terminal.lines()[29]).toMatch(/^╚═{98}╝$/);
    // Paused, with the inspector closed only by quitting, the screen holds still to be compared.
    terminal.send(`${KEY.F12} 0`);
    await terminal.until(() => terminal.lines()[28]).toContain("paused");
    const shown = terminal.lines().slice(0, 27);
    expect(await terminal.quit()).toBe(0);
    expect(shown.join("")).toMatch(/job \d+/);
    expect((await xinuwin(["replay", "r.rec"], { cwd })).lines.slice(0, 27)).toEqual(shown);
  });

  test("that is killed replays up to its last input, on a terminal too", async () => {
    const cwd = folder(FILES);
    const terminal = openTerminal(["run", "src/p.ts", "--record", "r.rec"], { cwd });
    await terminal.see("quit");
    terminal.send("ok\r");
    await terminal.see(/k=\d+@\d+\n=\d+@\d+/);
    // The last number is whole when the space after it has come.
    await terminal.until(() => terminal.screen.buffer.active.cursorX - terminal.lines()[2].length).toBe(1);
    terminal.child.kill("SIGKILL");
    const shown = terminal.lines().slice(0, 5);
    expect((await xinuwin(["replay", "r.rec"], { cwd })).lines.slice(0, 5)).toEqual(shown);

    const again = openTerminal(["replay", "r.rec"], { cwd });
    await again.see(/end is missing.*any key/);
    expect(again.lines().slice(0, 5)).toEqual(shown);
    again.send("k");
    expect(await again.exit).toBe(0);
  });

  test("that is rewound and typed over records, and traces, only its last future", async () => {
    // Going to tick 0 goes to its end, so the keys that are to be undone must come later.
    const late = ECHO.replace("for (;;)", 'yield* x.sleept(2); yield* x.kprintf("ready"); for (;;)');
    const cwd = folder({ ...FILES, "src/p.ts": late });
    const terminal = openTerminal(["run", "src/p.ts", "--record", "r.rec", "--trace", "t.json"], { cwd });
    await terminal.see("ready");
    terminal.send("old\r");
    await terminal.see(/d=.*\n=/);
    terminal.send(`${KEY.F12}g0\rinew\r${KEY.F12}`);
    await terminal.see(/w=.*\n=/);
    await terminal.quit();
    const { stdout } = await xinuwin(["replay", "r.rec"], { cwd });
    expect([/w=/.test(stdout), /d=/.test(stdout)]).toEqual([true, false]);
    const printed = JSON.parse(readFileSync(join(cwd, "t.json"), "utf8")).traceEvents.filter(
      ({ name }) => name === "printf",
    );
    expect(printed.map(({ args }) => args.args.split(", ")[1])).toEqual(["110", "101", "119", "10"]);
  });
});

describe("--trace", () => {
  test("has a named track for each process, counters, and arrows that start and end inside slices", async () => {
    const cwd = folder();
    expect(
      (await xinuwin(["prodcons", "--ticks", "1500", "--keys", "ps<Enter>", "--trace", "t.json"], { cwd })).status,
    ).toBe(0);
    const events = JSON.parse(readFileSync(join(cwd, "t.json"), "utf8")).traceEvents;
    const ofKind = (kind) => events.filter(({ ph }) => ph === kind);
    const names = new Map(events.filter(({ name }) => name === "thread_name").map(({ tid, args }) => [tid, args.name]));
    expect([...names.values()]).toEqual(expect.arrayContaining(["producer", "consumer", "keyboard", "interrupts"]));
    expect(
      Math.max(
        ...ofKind("C")
          .filter(({ name }) => name === "filled")
          .map(({ args }) => args.count),
      ),
    ).toBe(5);

    const slices = ofKind("X");
    for (const [index, slice] of slices.entries()) {
      expect(names.has(slice.tid) && slice.dur > 0 && slice.ts + slice.dur <= (slices[index + 1]?.ts ?? Infinity)).toBe(
        true,
      );
    }
    const ends = ofKind("f");
    const arrows = ofKind("s").map((start, index) => {
      const end = ends[index];
      expect(end).toMatchObject({ id: start.id, cat: start.cat, name: start.name, bp: "e" });
      for (const { tid, ts } of [start, end])
        expect(slices.some((slice) => slice.tid === tid && slice.ts <= ts && ts < slice.ts + slice.dur)).toBe(true);
      return `${names.get(start.tid)} ${start.name} ${names.get(end.tid)}`;
    });
    expect(arrows).toEqual(expect.arrayContaining(["consumer signal producer", "interrupts send keyboard"]));
  });

  test("streams to the disk while the run goes on", async () => {
    const cwd = folder({ "p.ts": program("for (let n = 0; n < 5000; n++) yield* x.getpid(); yield* x.getc(0);") });
    const terminal = openTerminal(["run", "p.ts", "--trace", "t.json"], { cwd });
    await terminal.until(() => readFileSync(join(cwd, "t.json")).length).toBeGreaterThan(200_000);
  });
});

describe.each(["--record", "--trace"])("%s", (flag) => {
  const files = { "p.ts": program("for (;;) yield* x.getc(0);") };

  test("refuses a path that it cannot write, and a file of another kind", async () => {
    const cwd = folder(files);
    expectRefusal(await xinuwin(["run", "p.ts", flag, "no/folder"], { cwd }), /cannot write no\/folder: no such file/);
    expectRefusal(await xinuwin(["run", "p.ts", flag, "p.ts"], { cwd }), /p\.ts is there already/);
    if (existsSync("/dev/full"))
      expectRefusal(await xinuwin(["run", "p.ts", flag, "/dev/full"], { cwd }), /no space left/);
    expect([readdirSync(cwd), readFileSync(join(cwd, "p.ts"), "utf8")]).toEqual([["p.ts"], files["p.ts"]]);
  });

  test("names the cause when the disk fills, and keeps the earlier file", async () => {
    const cwd = folder(files);
    await xinuwin(["run", "p.ts", flag, "out"], { cwd });
    const earlier = readFileSync(join(cwd, "out"), "utf8");
    const args = [process.execPath, CLI, "run", "p.ts", flag, "out", "--ticks", "100000", "--keys", "a".repeat(3000)];
    const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 40; exec "$@"', "sh", ...args], {
      cwd,
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([2, "xinuwin: cannot write out: file too large; the earlier file was kept\n"]);
    expect([readdirSync(cwd), readFileSync(join(cwd, "out"), "utf8")]).toEqual([["out", "p.ts"], earlier]);
  });
});

test.each([
  [`xinuwin recording ${"2".repeat(9999)}\n`, "is not a recording"],
  [`xinuwin recording 1\ndesktop "${"d".repeat(9999)}"\nmachine 80,25,1,0,10000\n`, "names a demo that there is not"],
])("a refusal does not quote a huge value whole (%#)", async (text, cause) => {
  const result = await xinuwin(["replay", "r.rec"], { cwd: folder({ "r.rec": text }) });
  expectRefusal(result, cause);
  expect(result.stderr.length).toBeLessThan(120);
});
