import { join } from "node:path";
import { expect, test } from "vitest";
import { requireOptional } from "../../hosts/node/optional.ts";
import { expectRefusal, folder, spawned, xinuwin } from "../helpers/command.ts";
import { scaleOf } from "../helpers/letters.ts";
import { plugIn } from "../helpers/port.ts";
import { KEY, openTerminal } from "../helpers/terminal.ts";

const CAPTURE = "gone\x1b[2J\x1b[2;3Hé\x1b(0lqk\x1b(B";

test("--dump prints the rows for a file or standard input", async () => {
  const cwd = folder({ plain: CAPTURE, wide: Buffer.from(`\ufeff${CAPTURE}`, "utf16le") });
  const wanted = ["", "  é┌─┐", ...Array(22).fill("")];
  for (const file of ["plain", "wide"])
    expect((await xinuwin(["vt100", "--dump", file], { cwd })).lines).toEqual(wanted);
  expect((await xinuwin(["vt100", "--dump"], { input: CAPTURE })).lines).toEqual(wanted);
  expect((await xinuwin(["vt100", "--dump", "--size", "4x3", "--addlf"], { input: "abcde\nf" })).lines).toEqual([
    "abcd",
    "e",
    "f",
  ]);
  expect(spawned(["vt100", "--dump", "--", "sh", "-c", "echo $TERM; stty size; exit 3"])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^vt100\n24 80\n/),
  });
});

test.each([
  [["--dump", "none"], /cannot read none: no such file/],
  [["--dump", "."], /folder/],
  [["--", "no-such-program"], /no such program/],
  [["--line", "fast", "--", "ls"], /--line/],
  [["--file", "a", "--", "ls"], /one far end/],
])("%j is refused", async (args, cause) => expectRefusal(await xinuwin(["vt100", ...args], { cwd: folder() }), cause));

test("a missing optional package is named", () => {
  expect(() => requireOptional("not-installed", "a port")).toThrow(
    "a port needs the optional package not-installed, which is not installed",
  );
});

test("a real program runs on the line, with the handheld beside the image", async () => {
  const terminal = openTerminal(
    ["vt100", "--", "sh", "-c", 'printf "\\033[20;60Hname? "; read name; printf "\\033[Hhello %s" "$name"'],
    { cols: 110, rows: 28 },
  );
  await terminal.until(() => terminal.lines()[20]).toMatch(/^║ {59}name\? +║/);
  await terminal.until(() => terminal.lines()[12].slice(82)).toMatch(/^║ +name\? +║$/);
  terminal.send("\x1b[15~\x1b[C");
  await terminal.until(() => terminal.lines()[12].slice(82)).toMatch(/^║ +name\? {6}║$/);
  terminal.send("Ada\r");
  await terminal.see("finished");
  await terminal.until(() => terminal.lines()[1]).toMatch(/^║hello Ada +║║hello Ada +║$/);
  terminal.send("k");
  expect(await terminal.exit).toBe(0);
});

test("on 80x24 the image has all 24 rows, and a flood loses nothing", async () => {
  const terminal = openTerminal(["vt100", "--", "sh", "-c", "seq 3000; printf last; read a"]);
  await terminal.until(terminal.lines).toEqual([...Array.from({ length: 23 }, (_, row) => String(2978 + row)), "last"]);
  expect(await terminal.quit()).toBe(0);
});

test.each([2000, 400_000])("all of a program's %i lines arrive", (count) => {
  expect(spawned(["vt100", "--dump", "--", "seq", String(count)]).lines[22]).toBe(String(count));
});

test("at 80x24 the last row stays in view at the end, with the status; and the program knows the line's speed", async () => {
  const terminal = openTerminal([
    "vt100",
    "--line",
    "19200",
    "--",
    "sh",
    "-c",
    "seq 30; printf %s $(stty speed); exit 3",
  ]);
  await terminal.see(/^ sh has ended with status 3.*any key.*\n30\n19200$/s);
});

test("so they do live, when the program has long ended", async () => {
  await openTerminal(["vt100", "--", "seq", "2000"], { rows: 30 }).see(/^2000$.*finished/ms);
});

test("a program's keys are its own, and at 80x24 the user is told how to quit", async () => {
  const terminal = openTerminal([
    "vt100",
    "--",
    "sh",
    "-c",
    "stty raw -echo; printf go; head -c 15 | od -An -tx1; sleep 60",
  ]);
  await terminal.see(/F12 and then q.*Ctrl-\] q/s);
  await terminal.see(/^go/);
  terminal.send(`\x03\x03a\x13b\x11${KEY.F1}${KEY.F2}\x1b[3~\x1b1`);
  await terminal.see("03 03 61 13 62 11 1b 4f 50 1b 4f 51 7f 1b 31");
  terminal.send(`${KEY.F12}q`);
  expect(await terminal.exit).toBe(0);
});

test("the line's speed and the answerback are told, the bell rings, and the image widens to 132", async () => {
  const script =
    'stty raw -echo; printf "\\033[?3h\\033[1;130Hend\\r\\n\\a\\033[x\\005"; head -c 23 | tr -d "\\033"; sleep 60';
  const terminal = openTerminal(["vt100", "--line", "19200,7E1", "--answerback", "hi!", "--", "sh", "-c", script], {
    cols: 140,
    rows: 30,
  });
  await terminal.see(/^ {129}end.*\n\[2;5;2;120;120;1;0xhi!/);
  await terminal.until(() => terminal.output).toContain("\x07");
  await terminal.quit();
});

test("the far end can be a file, or a real port", async () => {
  const cwd = folder({ capture: CAPTURE });
  await openTerminal(["vt100", "--file", "capture", "--line", "38N1"], { cwd }).see(/é┌─┐.*finished/s);

  const port = await plugIn(join(cwd, "port"));
  const terminal = openTerminal(["vt100", "--serial", "port"], { cwd, rows: 30 });
  await terminal.see("handheld");
  port.write("\x1b[3;3Hlogin:\x1b[6n");
  await terminal.see("login:");
  terminal.send("me\r");
  await terminal.until(() => port.received).toBe("\x1b[3;9Rme\r");
  port.unplug();
  expect([await terminal.exit, terminal.text()]).toEqual([2, expect.stringContaining("port was unplugged")]);
});

test("the demos make their points", async () => {
  const serial = await xinuwin(["serial", "--ticks", "1500"]);
  expect([scaleOf(serial.lines, "0055"), scaleOf(serial.lines, "0000")]).toEqual([1, 1]);
  expect((await xinuwin(["links", "--keys", "<F2>112", "--ticks", "300"])).stdout).toMatch(
    /1 bolts +2 .*║║1 bolts +2 +║\n.*2 nuts +1/,
  );

  const cpmAt = (ticks) => xinuwin(["cpm", "--keys", "<F1>abcde", "--ticks", ticks]);
  const [during, after] = [await cpmAt("900"), await cpmAt("1200")];
  expect(during.stdout).toMatch(/reads: bcde .*reads: abcde /);
  expect([scaleOf(during.lines, "[a]"), scaleOf(after.lines, "[a]")]).toEqual([1, 0]);
  expect(after.stdout).toMatch(/A>a .*A> /);
});
