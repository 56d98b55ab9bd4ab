// The installed command, in a real pseudo-terminal.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, program } from "../helpers/command.ts";
import { heightOf, windowOf } from "../helpers/letters.ts";
import { KEY, openDesktop, openTerminal } from "../helpers/terminal.ts";

const openProgram = (source, options = {}, ...flags) =>
  openTerminal(["run", "p.ts", ...flags], { cwd: folder({ "p.ts": source }), ...options });

test.each([
  { TERM: "xterm-256color" },
  { TERM: "tmux-256color" },
  { TERM: "screen-256color" },
  { TERM: "linux" },
  { TERM: "never-heard-of-it" },
  { LANG: "C", LC_ALL: "C" },
])("it starts without noise under %o", async (env) => {
  const terminal = await openDesktop({ env });
  await terminal.until(() => terminal.lines()[0]).toMatch(/^╔═ F1 clock ═+╗╔═ F2/);
  await terminal.until(() => heightOf(windowOf(terminal.lines(), "banner"), "Xinu")).toBeGreaterThan(3);
  expect(await terminal.quit()).toBe(0);
  expect(terminal.output).not.toMatch(/error|warning/i);
  expect(terminal.text().trim()).toBe("");
});

test("NO_COLOR and --ascii", async () => {
  const terminal = await openDesktop({ env: { NO_COLOR: "1" } }, ["--ascii"]);
  await terminal.see(/\+= F1 clock.*##/s);
  expect(terminal.output).not.toMatch(/\x1b\[[\d;]*\b(3|4|9|10)[0-8]\b[\d;]*m/);
  expect(terminal.output).toMatch(/^[\0-~]+$/);
});

test("a small terminal shows the part around the focus, and 5x1 loses nothing", async () => {
  const terminal = await openDesktop({}, ["banner", "banner"]);
  for (const title of ["F1 banner", "F2 banner"])
    await terminal.until(() => heightOf(windowOf(terminal.lines(), title), "Xinu")).toBeGreaterThan(3);
  terminal.send("echo kept\r");
  await terminal.see(/║kept +║\n║xinu>/);
  terminal.send(KEY.F2);
  await terminal.see("[F2");
  const before = terminal.text();
  terminal.resize(42, 20);
  await terminal.until(() => terminal.lines()[0]).toMatch(/^═╗╔═\[F2 banner\]═+╗$/);
  const sent = terminal.output.length;
  terminal.resize(5, 1);
  await terminal.until(() => terminal.output.length).toBeGreaterThan(sent);
  terminal.resize(80, 24);
  await terminal.until(terminal.text).toBe(before);
});

test.each([
  ["marked", "\x1b[200~", "\x1b[201~"],
  ["unmarked", "", ""],
])("a %s paste of 100 KB arrives whole and in order", async (_, start, end) => {
  const text = Array.from({ length: 5000 }, (_, line) => `line ${line} é me@x.org\n`).join("");
  const body = `yield* x.printf("ready"); const text = yield* x.read(0, ${text.length}); yield* x.printf("%s", createHash("md5").update(text).digest("hex"));`;
  const terminal = openProgram(program(body, 'import { createHash } from "node:crypto";'));
  await terminal.see("ready");
  terminal.send(start + text.replaceAll("\n", "\r") + end);
  await terminal.see(createHash("md5").update(text).digest("hex"));
});

test("wide characters never shift a border, and text never acts on the terminal", async () => {
  const terminal = openProgram(
    program(`
    yield* x.write(yield* x.open(0, "#0,0:21,5"), "界😀界😀界😀界\\n❤️👩‍🔬e\u0301🇳🇴\\n\\x1b[2J\\x1b]0;t{red-fg}");
    yield* x.open(0, "#4,0:9,2");`),
  );
  await terminal.see("finished");
  for (const row of [1, 2, 3, 4]) expect(terminal.cell(21, row).getChars()).toBe("║");
  expect([3, 4, 9, 10].map((col) => terminal.cell(col, 1).getChars())).toEqual([" ", "║", "║", " "]);
  expect(terminal.text()).toContain("[2J]0;t{red-fg}");
});

test.each([
  ["quit", "", 0],
  ["a failed program", "throw new Error('no');", 1],
  ["process.exit in the program", "process.exit(7);", 7],
  ["an error outside the machine", "setTimeout(() => { throw new Error('stray'); }); yield* x.getc(0);", 1],
  ["SIGINT", "process.kill(process.pid, 'SIGINT'); yield* x.getc(0);", 130],
  ["SIGTERM", "process.kill(process.pid, 'SIGTERM'); yield* x.getc(0);", 143],
  ["SIGHUP", "process.kill(process.pid, 'SIGHUP'); yield* x.getc(0);", 129],
])("after %s the terminal is as it was", async (_, body, status) => {
  const shell = 'a=$(stty -g); echo before; xinuwin run p.ts; s=$?; [ "$a" = "$(stty -g)" ] && echo "same $s"';
  const terminal = openProgram(program(`yield* x.printf("up"); yield* x.sleep(0.1); ${body}`), { shell });
  const pristine = { ...terminal.screen.modes };
  if (!/process|setTimeout/.test(body)) {
    await terminal.see("any key");
    terminal.send("k");
  }
  await terminal.exit;
  expect(terminal.text()).toMatch(new RegExp(`^before\n.*same ${status}\\b`, "s"));
  expect({ ...terminal.screen.modes }).toEqual(pristine);
  expect(terminal.output.lastIndexOf("\x1b[?25h")).toBeGreaterThan(terminal.output.lastIndexOf("\x1b[?25l"));
});

test.each([
  ["a timer's error", "throw new Error('stray');"],
  ["a rejected promise", "Promise.reject(new Error('stray'));"],
])("no frame is drawn over the report of %s, though one is due", async (_, crash) => {
  const late = `setTimeout(() => { for (const end = Date.now() + 200; Date.now() < end; ); ${crash} }, 200);`;
  const body = `${late} for (;;) yield* x.printf("busy ");`;
  const terminal = openProgram(program(body), { shell: "echo before; xinuwin run p.ts; echo status $?" });
  await terminal.exit;
  expect(terminal.text()).toMatch(/^before\nxinuwin: p\.ts:3, outside the machine: Error: stray\nstatus 1\s*$/);
  expect(terminal.output.split("\x1b[?1049l").at(-1)).not.toMatch(/\x1b\[[\d;]*H/);
});

test("a program that handles its own stray errors goes on", async () => {
  const handle = "let caught = ''; process.on('uncaughtException', (error) => { caught = error.message; });";
  const body = `setTimeout(() => { throw new Error("stray"); }); while (!caught) yield* x.sleept(1); yield* x.printf("got %s", caught);`;
  const terminal = openProgram(program(body, handle));
  await terminal.see("got stray");
  expect(await terminal.quit()).toBe(0);
});

test("a program that has finished stays so while a timer that it left is at work, and any key quits", async () => {
  const driver = `{
    name: "left",
    init: ({ dev }) => x.settimer(dev, 1),
    *timer() { if (existsSync("go")) for (yield* x.kprintf("at work"); ; ) yield* x.getpid(); },
  }`;
  const cwd = folder({ "p.ts": program(`yield* x.install(${driver});`, 'import { existsSync } from "node:fs";') });
  const terminal = openTerminal(["run", "p.ts"], { cwd });
  await terminal.see("any key");
  writeFileSync(join(cwd, "go"), "");
  await terminal.see("at work");
  expect(terminal.lines()[23]).toContain("any key");
  terminal.send("k");
  expect(await terminal.exit).toBe(0);
});

test("a loop is stopped and named, and the desktop goes on", async () => {
  const terminal = await openDesktop({ cwd: folder({ "spin.ts": program("for (;;) {}") }) });
  terminal.send("run sp\t\r");
  await terminal.see(/spin\.ts \(pid \d+\) at spin\.ts:2: ran for too long/);
  terminal.send("exit\r");
  expect(await terminal.exit).toBe(0);
});

test("--watch starts again on each save, and survives a syntax error", async () => {
  const cwd = folder({
    "p.ts": program("yield* x.printf(word);", 'import { word } from "./w";'),
    "w.ts": 'export const word = "first";',
  });
  const terminal = openTerminal(["run", "p.ts", "--watch"], { cwd });
  await terminal.see("first");
  writeFileSync(join(cwd, "w.ts"), "export const = ;");
  await terminal.see("w.ts:1: syntax error");
  writeFileSync(join(cwd, "w.tmp"), 'export const word = "second";');
  renameSync(join(cwd, "w.tmp"), join(cwd, "w.ts"));
  await terminal.see("second");
  expect(await terminal.quit()).toBe(0);
});

test.each([
  ["a signal", (terminal) => terminal.child.kill("SIGTSTP")],
  ["Ctrl-] Ctrl-Z", (terminal) => terminal.send(`${KEY.prefix}\x1a`)],
])("after %s the terminal is restored, and at SIGCONT it is taken again", async (_, stop) => {
  const terminal = openTerminal(["banner"]);
  await terminal.see("F1 banner");
  stop(terminal);
  await terminal
    .until(() => [terminal.screen.buffer.active.type, terminal.screen.modes.mouseTrackingMode])
    .toEqual(["normal", "none"]);
  await terminal.until(() => String(execFileSync("ps", ["-o", "state=", "-p", terminal.child.pid]))).toMatch(/^T/);
  terminal.send("echoed");
  await terminal.see("echoed");
  terminal.send("\x15");
  terminal.child.kill("SIGCONT");
  await terminal.see("F1 banner");
  expect(terminal.screen.buffer.active.type).toBe("alternate");
  expect(await terminal.quit()).toBe(0);
  expect(terminal.screen.buffer.active.type).toBe("normal");
});

test("a headless run that goes on and on says how to end it", async () => {
  const terminal = openProgram(program("for (;;) yield* x.getpid();"), {}, "--headless");
  await terminal.see("xinuwin: the program is still running; if it never ends, --ticks N stops it");
});
