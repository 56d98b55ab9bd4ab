import { execSync } from "node:child_process";
import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectRefusal, folder, xinuwin } from "../helpers/command.ts";
import { heightOf, inkOf, readGrid, scaleOf } from "../helpers/letters.ts";
import { plugIn } from "../helpers/port.ts";
import { openTerminal, pause } from "../helpers/terminal.ts";

const dump = (input, ...args) => xinuwin(["bbl", ...args], { input });
const shows = (terminal, text) => terminal.until(() => heightOf(terminal.lines(), text)).toBeGreaterThan(0);

describe("a dump", () => {
  test("has the last reading, as large as fits, centred", async () => {
    const { lines, status, stdout } = await dump("1\n42\n", "--dump");
    expect([status, lines.length, stdout]).toEqual([0, 25, expect.stringContaining("input has ended")]);
    expect(heightOf(lines, "42")).toBeGreaterThan(22);
  });

  test("keeps the size when a number loses a digit", async () => {
    const heights = [];
    for (const [input, text] of [
      ["9.5\n", "9.5"],
      ["100.5\n", "100.5"],
      ["100.5\n9.5\n", "9.5"],
    ])
      heights.push(heightOf((await dump(input)).lines, text));
    expect(heights[0]).toBeGreaterThan(heights[1]);
    expect(heights[2]).toBe(heights[1]);
  });

  test("takes a word with a minus for the text, and any other for a flag", async () => {
    expect(heightOf((await dump("", "-5°C", "--alarm-below", "-4")).lines, "-5°C")).toBeGreaterThan(7);
    expectRefusal(await dump("", "--plt"), "unknown option");
  });

  test("says what a message said, which way a comma was read, and that an alarm has no number", async () => {
    const { lines } = await dump("t v\n1 21.5\nRetry 3 of 5\n", "--field", "v");
    expect([heightOf(lines, "21.5") > 7, lines[24].trim()]).toEqual([true, "OLD: Retry 3 of 5; input has ended"]);
    expect((await dump("1,250\n")).stdout).toContain("1,250 is read as 1.250; see --decimal-mark");
    expect(heightOf((await dump("1,250\n", "--decimal-mark", "point")).lines, "1250")).toBeGreaterThan(7);
    expect((await dump("1 2\n", "--alarm-above", "1")).stdout).toContain(
      "no number for the alarm; choose one with --field",
    );
  });

  test("breaks a long text between words, and falls back on plain text", async () => {
    expect(heightOf((await dump("", "Back in 5 minutes")).lines, "Back in 5\nminutes")).toBe(19);
    expect((await dump("", "12.5 界", "--size", "11x3")).lines).toEqual(["", "  12.5 界", ""]);
    expect((await dump("x".repeat(500))).stdout).toContain("x".repeat(80));
  });

  test("loses none of a plain text whose letters are two cells wide", async () => {
    const { lines } = await dump("", "五分後に再開します 質問は休憩の後で受け付けます", "--size", "20x6");
    expect(lines.map((line) => line.trim()).filter(Boolean)).toEqual([
      "五分後に再開します",
      "質問は休憩の後で受け",
      "付けます",
    ]);
  });

  test("has the label, the unit, the decimals and the alarm", async () => {
    const { lines } = await dump(
      "31.26\n",
      "--label",
      "Bath",
      "--unit",
      "°C",
      "--decimals",
      "1",
      "--alarm-above",
      "30",
    );
    expect([lines[0].trim(), heightOf(lines, "31.3°C"), lines[24].trim()]).toEqual([
      "Bath (°C)",
      14,
      "ALARM: above 30; input has ended",
    ]);
    expect((await dump("-6\n", "--alarm-below", "-5")).stdout).toContain("ALARM: below -5");
    expect((await dump("-5\n", "--alarm-below", "-5")).stdout).not.toContain("ALARM");
  });

  test("has a window for each field, titled from the header", async () => {
    const { lines, stdout } = await dump("t,Temp,pH\n1,20,7\n2,21,\n", "--field", "2", "--field", "3");
    expect(stdout).toMatch(/F1 Temp.*F2 pH.*OLD/s);
    const halves = [lines.slice(0, 12), lines.slice(12)];
    expect(Math.min(heightOf(halves[0], "21"), heightOf(halves[1], "7"))).toBeGreaterThan(7);
  });

  test("has a plot whose minimum and maximum miss no line", async () => {
    const { stdout } = await dump(`5\n-3\n900\n${"5\n".repeat(100_000)}900\n`, "--plot");
    expect(stdout).toMatch(/▁{79}█\n +min -3 {3}max 900/);
  });

  test("says that a long line was skipped", async () => {
    const { lines, stderr } = await dump(`7\n${"8".repeat(70_000)}\n`);
    expect([heightOf(lines, "7") > 0, lines[24], stderr]).toEqual([
      true,
      expect.stringContaining("over 64 KB"),
      "xinuwin: skipped a line over 64 KB\n",
    ]);
  });

  test("never takes a reading for a command", async () => {
    expect((await dump("1\x0e2\x10\x073\n")).stdout).toBe((await dump("123\n")).stdout);
  });

  test("with --raw obeys the commands, on the manual's grid", async () => {
    const input = Buffer.from("gone\f0123456789A\v2\t9\xf8", "latin1");
    expect(readGrid((await dump(input, "--raw", "--size", "80x12")).lines, { cols: 10, rows: 3 })).toEqual([
      "0123456789",
      "A",
      "         °",
    ]);
    expect((await dump("\x0e2L", "--raw")).lines[18]).toBe("█".repeat(21));
    expect(inkOf((await dump("L", "--raw", "--size", "200x50")).lines)).toHaveLength(2 * 14);
  });

  test.each([
    [["--field", "0"], /from 1/],
    [["--field", "1,2,3,4,5,6,7,8,9,10"], /9 fields/],
    [["--color", "pink"], /not a colour/],
    [["--decimals", "x"], /--decimals/],
    [["--alarm-above", "hot"], /--alarm-above/],
    [["--raw", "--alarm-above", "1"], /cannot go with --alarm-above/],
    [["hi", "--fifo", "f"], /either a text or --fifo/],
    [["--decimal-mark", "x"], /comma or point/],
    [["--line", "7E1"], /goes with --serial/],
    [["--serial", "p", "--line", "9600,7Q1"], /--line: /],
    [["--fifo", "no/such/folder"], /cannot make no\/such\/folder: No such file/],
    [["--serial", "./no-such-port"], /serial port \.\/no-such-port: No such file/],
    [["--font", "none.psf"], /none\.psf: no such file/],
  ])("with %j is refused", async (args, cause) =>
    expectRefusal(await xinuwin(["bbl", ...args], { cwd: folder(), input: "1" }), cause),
  );
});

describe("on a terminal", () => {
  /** A real pipe, fed by appending to a file. */
  function openPiped(flags = "") {
    const cwd = folder({ data: "" });
    const shell = `(tail -s 0.02 -f data & echo $! > pid; wait) | xinuwin bbl ${flags}`;
    const terminal = openTerminal([], { cwd, shell });
    return {
      terminal,
      feed: (text) => appendFileSync(join(cwd, "data"), text),
      end: () => process.kill(Number(readFileSync(join(cwd, "pid")))),
    };
  }

  test("a pipe brings the readings and the terminal the keys, and an old number never looks live", async () => {
    const { terminal, feed, end } = openPiped("--color +yel/blu --alarm-above 50");
    const colours = () => [terminal.cell(40, 10).getFgColor(), terminal.cell(40, 10).getBgColor()];
    await terminal.see("waiting");
    feed("12\n");
    await shows(terminal, "12");
    await terminal.until(colours).toEqual([11, 4]);
    await terminal.see(/OLD: no reading for \d s/);
    await terminal.until(colours).toEqual([3, 4]);

    feed("\r77");
    await shows(terminal, "77");
    await terminal.until(() => colours()[1]).toBe(1);
    terminal.send("\x1b[6~");
    await terminal.see("FROZEN");
    feed("\r34\n");
    await pause(300);
    await terminal.until(() => heightOf(terminal.lines(), "77")).toBeGreaterThan(20);
    terminal.send(" ");
    await shows(terminal, "34");

    terminal.resize(50, 20);
    await terminal.until(() => heightOf(terminal.lines(), "34")).toBe(17.5);
    end();
    await terminal.see("input has ended");
    await terminal.until(() => heightOf(terminal.lines(), "34")).toBe(17.5);
    terminal.send("k");
    expect(await terminal.exit).toBe(0);
  });

  test("a source that never pauses does not starve the keys or the screen", async () => {
    const terminal = openTerminal([], { shell: "yes 42 | xinuwin bbl" });
    await shows(terminal, "42");
    terminal.send("q");
    expect(await terminal.exit).toBe(0);
  });

  test("a named pipe takes one writer after another, and goes away at the end", async () => {
    const cwd = folder();
    const terminal = openTerminal(["bbl", "--fifo", "big board"], { cwd });
    await terminal.see("waiting");
    for (const [command, shown] of [
      ["echo 1", "1"],
      ["printf 22", "22"],
      ["printf '\\377\\376\\63\\0'", "3"],
      ["seq 5000", "5000"],
    ]) {
      execSync(`${command} > 'big board'`, { cwd });
      await shows(terminal, shown);
    }
    execSync("for n in $(seq 300); do echo $n > 'big board'; done", { cwd });
    await shows(terminal, "300");
    terminal.child.kill("SIGTERM");
    expect([await terminal.exit, existsSync(join(cwd, "big board"))]).toEqual([143, false]);
  });

  test("--fifo leaves alone a file that is in the way, and a pipe that it did not make", async () => {
    const cwd = folder({ file: "mine" });
    expectRefusal(await xinuwin(["bbl", "--fifo", "file"], { cwd }), /not a named pipe/);
    execSync("mkfifo theirs", { cwd });
    const terminal = openTerminal(["bbl", "--raw", "--fifo", "theirs"], { cwd });
    execSync("printf ab > theirs; printf c > theirs", { cwd });
    await terminal.until(() => scaleOf(terminal.lines(), "abc")).toBe(1);
    expect([await terminal.quit(), existsSync(join(cwd, "theirs")), readFileSync(join(cwd, "file"), "utf8")]).toEqual([
      0,
      true,
      "mine",
    ]);
  });

  test("a serial port is read, and found again after an unplug", async () => {
    const path = join(folder(), "port");
    const port = await plugIn(path);
    const terminal = openTerminal(["bbl", "--serial", path, "--line", "115200,7E1"]);
    await terminal.see("waiting");
    port.write(".4\r\n");
    await terminal.see("was skipped");
    port.write("5.5\r\n9");
    await shows(terminal, "5.5");
    port.unplug();
    await terminal.see("unplugged");
    const again = await plugIn(path);
    await terminal.until(terminal.text).not.toMatch("unplugged");
    again.write("\r\n6.5\r\n");
    await shows(terminal, "6.5");
    expect(await terminal.quit()).toBe(0);
  });
});
