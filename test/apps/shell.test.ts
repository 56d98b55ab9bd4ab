import { join } from "node:path";
import { expect, test } from "vitest";
import { host } from "../../hosts/node/host.ts";
import { DesktopSubject } from "../../tools/run/desktop.ts";
import { folder, program } from "../helpers/command.ts";
import { heightOf, scaleOf, windowOf } from "../helpers/letters.ts";
import { picture } from "../helpers/machine.ts";

function desktop(demos = ["clock", "banner"], size = { cols: 120, rows: 60 }) {
  const machine = new DesktopSubject(host, demos).start(size);
  machine.tick(5);
  /** Runs a command, and returns the console's text after it. */
  machine.ask = (line) => {
    machine.type(`clear\r${line}\r`);
    const { surface } = machine.screen.console;
    return Array.from({ length: surface.rows }, (_, row) => String(surface.peek(row) ?? "").trimEnd()).join("\n");
  };
  machine.titles = () => machine.screen.windows.map(({ title }) => title).sort();
  return machine;
}

test.each([
  ["help", /help.*ps.*sem.*devs.*windows.*run.*big.*echo.*kill.*suspend.*resume.*chprio.*close.*tile.*clear.*exit/s],
  ["ps", /clock +sleeping +20.*shell +current/s],
  ["sem", /tty2\.isem +-1 +banner/],
  ["devs", /10 +bbl0 +1,0 +open/],
  ["windows", /2 +F2 +banner .* cbreak/],
  ["run", /philosophers/],
  ['echo  "two  spaces" don\'t %d', /\ntwo {2}spaces don't %d\n/],
  ["frob", /frob: there is no such command/],
  ["kill", /usage: kill PID/],
  ["kill 999", /kill: there is no process 999/],
  ["kill keyboard", /belongs to a driver/],
  ["kill shell", /the shell itself/],
  ["chprio clock high", /priority must be/],
  ["close 0", /console cannot be closed/],
  ["echo a > 7", /window 7 is not open/],
  ["echo a >", /must be followed by one device/],
  ['echo "open', /never closed/],
  ["run nothing.ts", /no such file/],
])("%s", (line, answer) => expect(desktop().ask(line)).toMatch(answer));

test("echo writes to a window or a BBL device", () => {
  const machine = desktop(["banner"]);
  machine.ask("echo plain words >1");
  expect(picture(machine)).toContain("║plain words");
  machine.ask("echo \\fOK > bbl1");
  expect(heightOf(windowOf(machine.screen.lines(), "banner"), "OK")).toBeGreaterThan(8);
});

test("big opens a window of big letters, and close takes it away", () => {
  const machine = desktop();
  machine.ask("big Hi there");
  expect(scaleOf(machine.screen.lines(), "Hi there")).toBe(1);
  machine.ask("close 3");
  expect(machine.titles()).toEqual(["banner", "clock"]);
});

test("killing a job closes all its windows, and so does Ctrl-C in one of them", () => {
  const machine = desktop(["prodcons", "prodcons"]);
  expect(machine.titles()).toHaveLength(4);
  machine.ask("kill prodcons");
  expect(machine.titles()).toEqual(["consumer", "producer"]);
  machine.press("F4");
  machine.press("Ctrl-C");
  expect([machine.titles(), machine.focus, machine.faults]).toEqual([[], 0, []]);
});

test("a file runs in its own window, and a busy one can be suspended, resumed and reprioritised", () => {
  const dir = folder({ "busy one.ts": program('yield* x.printf("mine"); for (;;) yield* x.getpid();') });
  const machine = desktop([], { cols: 120, rows: 60, cyclesPerTick: 100 });
  machine.ask(`run "${join(dir, "busy one.ts")}"`);
  expect(picture(machine)).toMatch(/F1 busy one\.ts.*\n.*║mine/);
  machine.ask("suspend 'busy one.ts'");
  machine.ask("chprio 'busy one.ts' 7");
  expect(machine.ask("ps")).toMatch(/busy one\.ts +suspended +7/);
  machine.ask("resume 'busy one.ts'");
  expect(machine.ask("ps")).toMatch(/busy one\.ts +ready/);
});

test("one job's deadlock is reported while the others run on", () => {
  const dir = folder({ "stuck.ts": program('yield* x.wait(yield* x.screate(0, "never"));') });
  const machine = desktop();
  machine.ask(`run ${join(dir, "stuck.ts")}`);
  machine.tick(300);
  expect(machine.faults.map(({ text }) => text)).toEqual([
    expect.stringMatching(/stuck\.ts:3 waits for semaphore never/),
  ]);
});

test("tile leaves no window covered, and a resize keeps it so", () => {
  const machine = desktop(["clock", "meter", "prodcons"], { cols: 80, rows: 23 });
  for (const line of ["run philosophers", "run banner", "big x", "tile"]) machine.ask(line);
  const covered = () => machine.screen.stack.reduce((sum, { frame }) => sum + frame.cols * frame.rows, 0);
  expect([picture(machine).match(/╝/g).length, covered()]).toEqual([8, 80 * 23]);
  machine.resize(150, 45);
  expect([picture(machine).match(/╝/g).length, covered()]).toEqual([8, 150 * 45]);
});

test("history, editing and completion", () => {
  const machine = desktop();
  machine.type("echo one\recho two\r");
  for (const key of ["Up", "Up", "Left", "Left", "Left"]) machine.press(key);
  machine.type("n\r");
  expect(picture(machine)).toMatch(/║none /);
  machine.type("ru\tph\t\r");
  expect(machine.titles()).toContain("dining philosophers");
  machine.type("c\t");
  expect(picture(machine)).toMatch(/chprio {2}close {2}clear/);
});

test("a long answer zooms the console and is paged, and the next command puts it back", () => {
  const machine = desktop(["clock", "meter", "banner", "prodcons"], { cols: 80, rows: 23 });
  machine.type("sem\r");
  expect(picture(machine)).toMatch(/tty0\.isem.*more: press Space/s);
  machine.type(" ");
  expect(picture(machine)).toContain("tty5.osem");
  machine.type("echo\r");
  expect(picture(machine)).toContain("F1 clock");
  machine.tick();
  expect(machine.busy).toBe(false);
});

test("exit ends everything", () => {
  const machine = desktop();
  machine.type("exit\r");
  expect([machine.finished, machine.titles()]).toEqual([true, []]);
});
