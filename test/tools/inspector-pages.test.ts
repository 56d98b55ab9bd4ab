// The inspector's pages as pictures: their widths, the names of keys, and drivers with no inspect entry.

import { expect, test } from "vitest";
import { devicePage } from "../../tools/inspector/device.ts";
import { follow, picksOf } from "../../tools/inspector/follow.ts";
import { withKeyNames } from "../../tools/inspector/keys.ts";
import { HELP, placePanel } from "../../tools/inspector/panel.ts";
import { processPage } from "../../tools/inspector/tables.ts";
import { timelinePage, turnsOf } from "../../tools/inspector/timeline.ts";
import { program } from "../helpers/command.ts";
import { pictureOf, runOfSource } from "../helpers/pages.ts";

/** The page of the device that was installed last. */
function deviceOf(body) {
  const run = runOfSource(program(`${body}; yield* x.getc(0);`));
  return pictureOf(devicePage(run, [...run.machine.kernel.devtab.values()].at(-1), 80));
}

test("the panel takes all the width that the screen leaves", () => {
  expect([placePanel({ cols: 170, rows: 49 }), placePanel({ cols: 170, rows: 30 })]).toEqual([
    { col: 0, row: 25, cols: 170, rows: 24 },
    { col: 80, row: 0, cols: 90, rows: 30 },
  ]);
});

test("a long line of source is whole at any width", () => {
  const line = `yield* x.printf("${"many words ".repeat(9)}", yield* x.receive());`;
  const run = runOfSource(program(line));
  expect(pictureOf(processPage(run, 0, 170), 170)).toContain(`line  ${line}\n`);
  expect(pictureOf(processPage(run, 0, 80)).replaceAll("\n     ", "")).toContain(`line  ${line}\n`);
});

test("the help fits 80 by 24", () => {
  expect(pictureOf(HELP, 80)).toBe(pictureOf(HELP, 200));
  expect(HELP.list.length).toBeLessThanOrEqual(20);
});

test("the timeline explains its marks", () => {
  const turns = turnsOf(runOfSource(program("yield* x.sleept(1); yield* x.getc(0);")), 40);
  expect(pictureOf(timelinePage(turns, turns.at(-1), 80))).toMatchInlineSnapshot(`
    "
    calls          2  3  1     2
    null                  b░░   b░░
    keyboard     x██             │
    lwoproc0        b██          │
    main               b██   t██ │
    At cycle 10002, null runs: main blocked.
    ██ one turn on the processor, however long   ░░ idle   │ the chosen turn
    Above a turn are its kernel calls. Its letter says that the process before it
    b blocked   g gave way   t was stopped by a tick   i was interrupted
    k killed this one   x ended
    Left and Right choose a turn; Enter or a click goes there.
    "
  `);
});

test("control characters go by their keys' names", () => {
  const run = runOfSource(program("yield* x.getc(0);"));
  run.machine.press("Ctrl-Q");
  run.seek(60_000);
  expect(follow(run, picksOf(run)[0], 0).sentences[0].text).toMatch(/^The key Ctrl-Q interrupts/);
  expect(withKeyNames(String.raw`f("\u0011", "a\u001b\n", "\n", "\\u0011", "")`)).toBe(
    String.raw`f(Ctrl-Q, "a<Esc>\n", "\n", "\\u0011", "")`,
  );
});

test("a driver with no inspect entry shows its values, rings and semaphores", () => {
  expect(
    deviceOf(`const state = { lost: 3, line: { baud: 9600 }, queue: new x.Ring(8), room: yield* x.screate(0), list: [1, "a"] };
      const hidden = yield* x.screate(2, "hidden");
      for (const code of [17, 104, 105]) state.queue.push(code);
      const dev = yield* x.install({ name: "mine", *getc() { yield* x.wait(hidden); yield* x.wait(state.room); } }, state);
      yield* x.getc(dev)`),
  ).toMatchInlineSnapshot(`
    "
    mine0, device 15    Left and Right choose another
    lost 3   line.baud 9600   list [1, "a"]
    queue ring 3 of 8   tail 0   head 3   next out Ctrl-Q
       0 ◄hi·····
         T  H
         ◄ is Ctrl-Q
    room semaphore sem1005   -1   waiting: main
    hidden semaphore    1
    Its driver has no inspect entry, so this is its state, field by field.
    "
  `);
});

test("a number that only equals a semaphore's id stays a number", () => {
  expect(
    deviceOf(`const id = yield* x.screate(1);
      yield* x.install({ name: "mine", *init() { yield* x.signal(id); } }, { block: 1001, sent: id, osem: id })`),
  ).toMatchInlineSnapshot(`
    "
    mine0, device 15    Left and Right choose another
    block 1001   sent 1005
    osem semaphore sem1005    2
    Its driver has no inspect entry, so this is its state, field by field.
    "
  `);
});

test("cycles, huge values, getters and escapes in a state do no harm", () => {
  expect(
    deviceOf(`const state = { text: "\\x1b[2J\\x11", long: "x".repeat(1e6), bytes: new Uint8Array(1e7), sparse: new Array(1e9),
        big: 1n << 100000n, map: new Map([[1, 2]]), get trap() { throw new Error("run"); }, toString() { for (;;); }, "a\\x1bb": 1 };
      state.self = state;
      yield* x.install({ name: "mine" }, state)`),
  ).toMatchInlineSnapshot(`
    "
    mine0, device 15    Left and Right choose another
    text "<Esc>[2J<Ctrl-Q>"
    long "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx..."
    bytes [0, 0, 0, 0, 0, 0, 0, 0, ... 10000000 in all]
    sparse [undefined, undefined, undefined, undefined, undefined, undefined, unde…
    big (a huge number)   map a Map of 1   trap (a getter)   toString (a function)
    ab 1   self {...}
    Its driver has no inspect entry, so this is its state, field by field.
    "
  `);
});
