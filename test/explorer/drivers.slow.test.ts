// The explorer, turned on our own drivers.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import * as x from "xinuwin";
import { openPipe } from "../../examples/pipe.ts";
import { folder, ROOT } from "../helpers/command.ts";
import { effort } from "../helpers/effort.ts";

const SCHEDULES = effort(3000, 150_000);

function expectNoRace(main, options = {}) {
  const { failure, report, schedules } = x.explore(main, { schedules: SCHEDULES, ...options });
  expect(failure, report).toBeUndefined();
  // A program in which no interrupt can matter would prove nothing, and nor would one that never gets to its end.
  expect(schedules).toBeGreaterThan(20);
  expect(report).not.toContain("had not ended");
}

/** Runs the bodies as equals, and waits until each has ended or has been killed. */
function* together(...bodies) {
  function* starter() {
    const pids = [];
    for (const body of bodies) pids.push(yield* x.create(body, 10, body.name || "process", pids));
    for (const pid of pids) yield* x.ready(pid);
  }
  yield* x.waitjob(yield* x.startjob(starter, "starter"));
}

/** These two must be the first of the bodies. */
const killed = (victim) => [victim, ([pid]) => x.kill(pid)];

const cursorOf = function* (win, api = x) {
  yield* api.control(win, api.TCDRAIN);
  return (yield* api.control(win, api.TCINFO)).cursor;
};

/** A writer is blocked on a held window, which is closed. Ticks decide whether the opener then gets the same slot. */
const reopening = (api) =>
  function* main() {
    const win = yield* api.open(api.CONSOLE, "#0,0:79,9");
    yield* api.control(win, api.TCHOLD, true);
    yield* api.write(win, "x".repeat(64));
    const writer = yield* api.create(() => api.putc(win, "y"), 30, "writer");
    yield* api.resume(writer);
    yield* api.chprio(writer, 5);
    let next = api.SYSERR;
    function* opener() {
      yield* api.getpid();
      next = yield* api.open(api.CONSOLE, "#0,0:79,9");
    }
    for (const body of [opener, () => api.close(win)]) yield* api.ready(yield* api.create(body, 10));
    yield* api.chprio(yield* api.getpid(), 1);
    expect(yield* cursorOf(next, api)).toEqual({ col: 0, row: 0 });
  };

test("window: no character crosses into a reopened slot", () => expectNoRace(reopening(x)));

test("window: with the sequence check cut out of the real lwputc, the explorer sees one cross", async () => {
  const outfile = join(folder(), "mutant.mjs");
  const check = "if (tty.seq !== seq) return yield* closedMeanwhile(tty);\n  tty.output.push(ch);";
  const { outputFiles } = buildSync({
    entryPoints: [join(ROOT, "index.ts")],
    bundle: true,
    format: "esm",
    write: false,
  });
  const mutant = outputFiles[0].text.replace(check, "if (!tty.isOpen) return -1;\n  tty.output.push(ch);");
  expect(outputFiles[0].text).toContain(check);
  writeFileSync(outfile, mutant);
  const api = await import(outfile);
  const { failure, report } = api.explore(reopening(api), { schedules: SCHEDULES });
  expect(failure?.message).toContain("{ col: 1, row: +0 }");
  expect(report).toContain("the fatal switch");
});

test("window: writers that overflow the queue lose nothing, whenever Ctrl-S and Ctrl-Q come", () => {
  expectNoRace(
    function* () {
      const write = () => x.write(x.CONSOLE, "w".repeat(39));
      yield* together(write, write, () => x.putc(x.CONSOLE, "p"));
      expect(yield* cursorOf(x.CONSOLE)).toEqual({ col: 79, row: 0 });
    },
    { keys: "<Ctrl-S><Ctrl-Q>" },
  );
});

test("window: a closer that is killed leaks nothing", () => {
  expectNoRace(function* () {
    const tables = function* () {
      return [(yield* x.proctab()).length, (yield* x.semtab()).length];
    };
    const before = yield* tables();
    const win = yield* x.open(x.CONSOLE, "#0,0:9,9");
    yield* x.control(win, x.TCHOLD, true);
    yield* together(
      ...killed(() => x.close(win)),
      () => x.write(win, "w".repeat(5)),
      () => x.control(win, x.TCHOLD, false),
    );
    yield* x.close(win);
    yield* x.chprio(yield* x.getpid(), 1);
    expect(yield* tables()).toEqual(before);
  });
});

test.each(Object.entries({ raw: x.TCMODER, cbreak: x.TCMODEK, cooked: x.TCMODEC }))(
  "tty: readers share the keys, while the mode changes to %s",
  (_, mode) => {
    expectNoRace(
      function* () {
        const got = [];
        function* byGetc() {
          got.push(String.fromCharCode(yield* x.getc(x.CONSOLE)));
        }
        function* byRead() {
          yield* x.control(x.CONSOLE, x.TCNEXTC);
          got.push(...(yield* x.read(x.CONSOLE, 2)));
        }
        yield* together(byGetc, byRead, () => x.control(x.CONSOLE, mode));
        expect(got.sort()).toEqual(["a", "b", "c"]);
      },
      { keys: "abc<Enter>" },
    );
  },
);

test("tty: a reader that is killed takes at most its own key with it", () => {
  expectNoRace(
    function* () {
      yield* x.control(x.CONSOLE, x.TCMODEK);
      let got = 0;
      yield* together(...killed(() => x.getc(x.CONSOLE)), function* other() {
        got = yield* x.getc(x.CONSOLE);
      });
      expect([97, 98]).toContain(got);
    },
    { keys: "ab" },
  );
});

test("BBL: commands of two writers are not torn apart, while the window is held and zoomed", () => {
  expectNoRace(
    function* () {
      const win = yield* x.open(x.CONSOLE, "#0,0:49,13");
      yield* x.control(win, x.TCFOCUS);
      const big = yield* x.open(x.BBL, win);
      yield* together(
        () => x.write(big, "\v1\t2a"),
        () => x.write(big, "\v2\t0bb"),
      );
      const { row, col } = yield* x.control(big, x.BBLINFO);
      expect(["1,3", "2,2"]).toContain(`${row},${col}`);
    },
    { keys: "<Ctrl-S><Zoom><Ctrl-Q>", schedules: SCHEDULES / 3 },
  );
});

test("BBL: the device goes with its window, whoever closes what first", () => {
  expectNoRace(
    function* () {
      const before = (yield* x.devtab()).length;
      const win = yield* x.open(x.CONSOLE, "#0,0:19,5");
      const big = yield* x.open(x.BBL, win);
      yield* together(
        () => x.write(big, "a\x0e9"),
        () => x.close(win),
        () => x.close(big),
        () => x.open(x.CONSOLE, "#0,0:9,9"),
      );
      expect(yield* x.devtab()).toHaveLength(before);
      expect((yield* x.proctab()).map(({ name }) => name).join()).not.toContain("bbl");
    },
    { schedules: SCHEDULES / 3 },
  );
});

test("pipe: two writers and two readers lose and double nothing", () => {
  expectNoRace(function* () {
    const pipe = yield* openPipe(1);
    const got = [];
    function* reader() {
      got.push(yield* x.getc(pipe));
      got.push(yield* x.getc(pipe));
    }
    yield* together(
      reader,
      () => x.write(pipe, "ab"),
      reader,
      () => x.write(pipe, "cd"),
    );
    expect(got.sort((a, b) => a - b)).toEqual([97, 98, 99, 100]);
  });
});

test("pipe: a killed writer leaves nobody waiting", () => {
  expectNoRace(function* () {
    const pipe = yield* openPipe(1);
    yield* together(
      ...killed(() => x.write(pipe, "ab")),
      () => x.putc(pipe, "c"),
      () => x.read(pipe, 9),
      () => x.close(pipe),
    );
  });
});

test("serial: with flow control a slow reader gets every byte in order", () => {
  const text = "abcdefghijklmnopqrstuvwx";
  expectNoRace(
    function* () {
      const line = yield* x.open(x.SERIAL, "9600", { xonxoff: true, size: 16 });
      const peer = yield* x.control(line, x.SERPEER);
      function* reader() {
        yield* x.sleept(3);
        expect((yield* x.read(line, 10)) + (yield* x.read(line, 14))).toBe(text);
      }
      yield* together(
        reader,
        () => x.write(peer, text),
        () => x.write(line, "back"),
      );
      expect(yield* x.read(peer, 4)).toBe("back");
    },
    { schedules: SCHEDULES / 3 },
  );
});

test("serial: a close releases readers and writers, and a killed reader does not stop the line", () => {
  expectNoRace(
    function* () {
      const line = yield* x.open(x.SERIAL, "9600", { size: 16 });
      const peer = yield* x.control(line, x.SERPEER);
      yield* together(
        ...killed(() => x.getc(line)),
        () => x.write(peer, "ab"),
        () => x.getc(line),
      );
      yield* together(
        () => x.read(line, 9),
        () => x.write(line, "x".repeat(18)),
        () => x.close(line),
      );
    },
    { schedules: SCHEDULES / 3 },
  );
});
