import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { host, openProgram } from "../../hosts/node/host.ts";
import { backUntil, runUntil, stepBack, stepForward, touches } from "../../tools/inspector/stepping.ts";
import { DesktopSubject } from "../../tools/run/desktop.ts";
import { runTo } from "../../tools/run/guard.ts";
import { Run } from "../../tools/run/run.ts";
import { ProgramSubject } from "../../tools/run/subject.ts";
import { folder, program } from "../helpers/command.ts";
import { picture } from "../helpers/machine.ts";

const subjectOf = (source) => new ProgramSubject(host, openProgram(join(folder({ "p.ts": source }), "p.ts")));
const key = (run, pressed) => run.machine.input({ kind: "key", key: pressed });

// Its processes, and the steps of each, follow from the seed. `total` lives in the module.
const RANDOM_PROGRAM = program(
  `const sems = [yield* x.screate(1), yield* x.screate(0)];
  const wins = [yield* x.open(0, "0,0:19,4"), yield* x.open(0, "10,2:39,9")];
  const big = yield* x.open(x.BBL, wins[1]);
  const pids = [];
  function* worker() {
    for (;;) {
      const n = yield* x.random(12), i = yield* x.random(2);
      total += n;
      if (n < 2) yield* x.fprintf(wins[i], "%d ", total);
      else if (n < 4) yield* x.signal(sems[i]);
      else if (n == 4) yield* x.wait(sems[i]);
      else if (n == 5) yield* x.sleept(yield* x.random(4));
      else if (n == 6) yield* x.printf("%s", yield* x.read(wins[i], 0));
      else if (n == 7) yield* x.write(big, String(total % 10));
      else if (n == 8) yield* x.sendf(pids[i], (yield* x.timeofday()).hundredth);
      else if (n == 9 && total % 7 == 0) yield* x.kill(pids[i]);
      else if (n == 10) { yield* x.close(wins[0]); wins[0] = yield* x.open(0, "0,0:19,4"); }
      else total += yield* x.recvclr();
    }
  }
  for (let n = 2 + (yield* x.random(4)); n > 0; n--) pids.push(yield* x.create(worker, 19 + (yield* x.random(3))));
  for (const pid of pids) yield* x.ready(pid);`,
  "let total = 0;",
);

test("for random programs and inputs, rewinding to any step and going on gives the first run's trace", () => {
  const subject = subjectOf(RANDOM_PROGRAM);
  const input = fc.oneof(
    fc.constantFrom("a", "b", "\r", "\b", "\x13", "F1", "F2", "Zoom").map((pressed) => ({ kind: "key", key: pressed })),
    fc.constantFrom(
      { kind: "paste", text: "pasted\r" },
      { kind: "size", cols: 100, rows: 30 },
      { kind: "time", ms: 12_345 },
    ),
  );
  const steps = fc.array(fc.tuple(fc.nat(150), input), { maxLength: 15 });
  const property = fc.property(
    fc.nat(),
    fc.constantFrom(37, 200),
    steps,
    fc.array(fc.nat(), { minLength: 2, maxLength: 3 }),
    (seed, cyclesPerTick, inputs, points) => {
      const run = new Run(subject, { seed, cyclesPerTick });
      const listen = () => {
        const events = [];
        run.machine.listen((event) => events.push(event));
        return events;
      };
      const first = listen();
      for (const [gap, each] of inputs) {
        runTo(host, run.machine, run.machine.cycle + gap);
        run.machine.input(each);
      }
      runTo(host, run.machine, run.machine.cycle + 500);
      const [end, screen] = [run.machine.cycle, picture(run.machine)];
      for (const point of points.map((number) => number % end)) {
        run.seek(point);
        const again = listen();
        run.seek(end);
        expect(JSON.stringify(again)).toBe(JSON.stringify(first.filter(({ cycle }) => cycle >= point)));
        expect(picture(run.machine)).toBe(screen);
      }
    },
  );
  fc.assert(property, { seed: 6, numRuns: 60 });
});

const COUNTER = program(
  'for (;;) { yield* x.kprintf("%d%s ", ++n, yield* x.read(0, 0)); yield* x.sleept(2); }',
  "let n = 0;",
);

test.each(["call", "switch", "tick"])("steps of a %s go back through the places that they came by", (unit) => {
  const run = new Run(subjectOf(COUNTER), {});
  run.seek(20_000);
  const places = Array.from({ length: 12 }, () => stepForward(run, unit) && [run.machine.cycle, picture(run.machine)]);
  expect(new Set(places.map(String)).size).toBe(12);
  for (const place of places.reverse().slice(1))
    expect(stepBack(run, unit) && [run.machine.cycle, picture(run.machine)]).toEqual(place);
});

test("a past that has left the log can be reached, and the log does not grow", () => {
  const run = new Run(subjectOf(COUNTER), {});
  run.seek(50_000);
  const early = picture(run.machine);
  run.seek(200_000_000);
  expect([run.log.since > 50_000, [...run.log.recent()].length, run.log.checkpoints.length < 512]).toEqual([
    true,
    20_000,
    true,
  ]);
  run.seek(50_000);
  expect([picture(run.machine), run.end]).toEqual([early, 200_000_000]);
});

test("typing in the past starts a new future", () => {
  const run = new Run(
    subjectOf(program("yield* x.control(0, x.TCMODER); for (;;) yield* x.putc(0, yield* x.getc(0));")),
    {},
  );
  for (const [index, pressed] of [..."abc"].entries()) {
    run.seek(1000 * (index + 1));
    key(run, pressed);
  }
  run.seek(5000);
  run.seek(1500);
  key(run, "X");
  run.seek(9000);
  run.seek(8000);
  expect([picture(run.machine), run.inputs.length]).toEqual(["aX", 2]);
});

test("it runs until a process, a semaphore or a device is touched, and back", () => {
  const run = new Run(
    subjectOf(
      program(
        'const s = yield* x.screate(0); yield* x.sleep(5); yield* x.signal(s); yield* x.sleep(5); yield* x.printf("a");',
      ),
    ),
    {},
  );
  run.seek(1000);
  const ticks = () => run.machine.kernel.clock.ticks;
  const [sem, pid] = [[...run.machine.kernel.semaphores.keys()].at(-1), 4];
  expect([runUntil(run, touches.semaphore(sem)), ticks()]).toEqual([true, 500]);
  expect([runUntil(run, touches.device(0)), ticks()]).toEqual([true, 1000]);
  expect([backUntil(run, touches.semaphore(sem)), ticks()]).toEqual([true, 500]);
  expect([runUntil(run, touches.process(pid)), runUntil(run, touches.device(5))]).toEqual([true, false]);
});

test.each([
  ["Math.random()", /uses Math\.random at p\.ts:4/],
  ["Date.now()", /uses Date\.now at p\.ts:4/],
  ["new Date().getTime()", /uses Date at p\.ts:4/],
  ["Number(process.hrtime.bigint())", /gone another way by cycle \d+, in main at p\.ts:4/],
])("a program that uses %s is given no false past", (expression, why) => {
  const run = new Run(
    subjectOf(
      program(
        `new Date(2020, 1); yield* x.sleep(1);\nyield* x.printf("%s", ${expression}); for (;;) yield* x.sleep(1);`,
      ),
    ),
    {},
  );
  run.seek(5_000_000);
  const { machine } = run;
  expect(() => run.seek(3_000_000)).toThrow(why);
  expect(run.machine).toBe(machine);
});

test("the desktop's past holds the file that was run then, though it has gone since", async () => {
  const dir = folder({ "p.ts": program('yield* x.printf("the old text");') });
  const run = new Run(new DesktopSubject(host, []), {});
  run.seek(10_000);
  run.machine.input({ kind: "paste", text: `run "${join(dir, "p.ts")}"\r` });
  run.seek(100_000);
  (await import("node:fs")).rmSync(join(dir, "p.ts"));
  run.seek(90_000);
  expect(picture(run.machine)).toContain("the old text");
});
