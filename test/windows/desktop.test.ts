// The desktop from end to end: the real command, in a real pseudo-terminal.

import { expect, test } from "vitest";
import { heightOf, windowOf } from "../helpers/letters.ts";
import { KEY, openDesktop } from "../helpers/terminal.ts";

test("the desktop: big letters change, F-keys move the keyboard, typing shows, Ctrl-C twice quits", async () => {
  const terminal = await openDesktop();
  const clock = () =>
    terminal
      .lines()
      .slice(1, 7)
      .map((line) => line.slice(0, 40))
      .join("");
  await terminal.until(clock).toMatch(/[▀▄█]/);
  const first = clock();
  await terminal.until(clock).not.toBe(first);
  expect(terminal.lines()[23]).toMatch(/F1-F10.*Ctrl-\] q +quit, or Ctrl-C twice/);

  terminal.send(`${KEY.F3}Hey`);
  await terminal.until(() => heightOf(windowOf(terminal.lines(), "banner"), "Hey")).toBeGreaterThan(3);
  expect(terminal.text()).toContain("[F3 banner]");
  expect([terminal.cell(1, 8).isInverse(), terminal.cell(1, 0).isInverse()].map(Boolean)).toEqual([true, false]);
  expect([terminal.cell(1, 1).getFgColor(), terminal.cell(1, 1).getBgColor()]).toEqual([11, 4]);

  terminal.send(`${KEY.F10}echo typed\r`);
  await terminal.see("║typed");
  await terminal
    .until(() => [terminal.screen.buffer.active.cursorX, terminal.screen.buffer.active.cursorY])
    .toEqual([7, 21]);
  terminal.send("\x03\x03");
  expect(await terminal.exit).toBe(0);
});

test("Alt-digit, a click, the prefix and an F-key all move the keyboard", async () => {
  const terminal = await openDesktop();
  const ways = [
    ["\x1b1", "F1"],
    ["\x1b[<0;50;3M\x1b[<0;50;3m", "F2"],
    [`${KEY.prefix}4`, "F4"],
    [`${KEY.prefix}0`, "F10"],
    ["\x1b[15~", "F5"],
  ];
  for (const [keys, name] of ways) {
    terminal.send(keys);
    await terminal.see(`[${name} `);
  }
  terminal.send(`${KEY.prefix}?`);
  await terminal.see(/Ctrl-\] z +zoom/);
  terminal.send(` ${KEY.prefix}z`);
  await terminal.until(() => terminal.lines()[0]).toMatch(/^╔═\[F5 consumer\]═+╗$/);
  terminal.send(`${KEY.prefix}z${KEY.prefix}\x1b[A\x1b[A\r`);
  await terminal.until(() => terminal.lines()[6]).toContain("[F5 consumer]");
  expect(await terminal.quit()).toBe(0);
});
