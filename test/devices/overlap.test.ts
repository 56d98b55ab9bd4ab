import { expect, test } from "vitest";
import * as x from "xinuwin";
import { drawn, picture, start } from "../helpers/machine.ts";

function twoWindows(then = function* () {}) {
  return start(function* () {
    const under = yield* x.open(x.CONSOLE, "#0,0:9,3");
    const over = yield* x.open(x.CONSOLE, "#4,1:13,4");
    yield* x.write(under, "covered\ntext");
    yield* x.write(over, "top");
    yield* then(under, over);
  });
}

const mouse = (machine, action, col, row) => machine.deliver({ kind: "mouse", action, col, row });
const frameOf = (machine) => machine.screen.focus.frame;

test("covered output is kept, and focus raises", () => {
  const machine = twoWindows();
  expect(picture(machine)).toBe(drawn`
    |╔═ F1 ═══╗
    |║cov╔═ F2 ═══╗
    |║tex║top     ║
    |╚═══║        ║
    |    ╚════════╝`);
  machine.press("F1");
  expect(picture(machine)).toBe(drawn`
    |╔═[F1]═══╗
    |║covered ║═══╗
    |║text    ║   ║
    |╚════════╝   ║
    |    ╚════════╝`);
});

test("closing a window uncovers what was under it", () => {
  expect(picture(twoWindows((_, over) => x.close(over)))).toContain("║covered ║");
});

test("control moves, resizes and zooms, and shrinking only hides", () => {
  const machine = twoWindows(function* (under, over) {
    yield* x.close(over);
    yield* x.control(under, x.TCPLACE, "#2,1:5,3");
    yield* x.sleept(1);
    yield* x.control(under, x.TCZOOM, true);
    yield* x.sleept(1);
    yield* x.control(under, x.TCZOOM, false);
  });
  const small = "\n  ╔══╗\n  ║te║\n  ╚══╝";
  expect(picture(machine)).toBe(small);
  machine.tick();
  expect(machine.screen.lines().slice(1, 3)).toEqual(
    ["║covered".padEnd(79), "║text".padEnd(79)].map((line) => `${line}║`),
  );
  machine.tick();
  expect(picture(machine)).toBe(small);
});

test("keys move, resize and zoom the focused window, and stop at the screen's edge", () => {
  const machine = twoWindows();
  for (const key of ["F2", "Move-Up", "Move-Up", "Move-Right", "Size-Down", "Size-Left"]) machine.press(key);
  expect(frameOf(machine)).toEqual({ col: 5, row: 0, cols: 9, rows: 5 });
  machine.press("Zoom");
  expect(frameOf(machine)).toEqual({ col: 0, row: 0, cols: 80, rows: 25 });
  machine.press("Next");
  expect(machine.focus).toBe(0);
  expect(machine.screen.windows.at(-1).frame.cols).toBe(9);
});

test("the mouse focuses, drags by the top border, resizes by the bottom one and zooms at the corner", () => {
  const machine = twoWindows();
  mouse(machine, "press", 1, 0);
  mouse(machine, "drag", 21, 5);
  mouse(machine, "release", 21, 5);
  mouse(machine, "drag", 0, 0);
  mouse(machine, "press", 29, 8);
  mouse(machine, "drag", 34, 10);
  expect([machine.focus, frameOf(machine)]).toEqual([1, { col: 20, row: 5, cols: 15, rows: 6 }]);
  mouse(machine, "press", 34, 5);
  expect(frameOf(machine).cols).toBe(80);
});

test("an edge that cuts a wide character in half blanks it, and shifts nothing", () => {
  const machine = start(function* () {
    yield* x.printf("%s", "\n界界😀界界界😀界");
    yield* x.open(x.CONSOLE, "#3,0:8,2");
  });
  expect(picture(machine)).toBe("   ╔════╗\n界 ║    ║ 界😀界\n   ╚════╝");
});

test("the screen is never smaller than 80x25, and a window outside a shrunken one is not lost", () => {
  const machine = start(
    function* () {
      yield* x.write(yield* x.open(x.CONSOLE, "#100,30:119,33"), "far away");
    },
    { cols: 120, rows: 40 },
  );
  const before = picture(machine);
  machine.resize(5, 1);
  expect([machine.screen.cols, machine.screen.rows, picture(machine)]).toEqual([80, 25, ""]);
  machine.resize(120, 40);
  expect(picture(machine)).toBe(before);
  machine.resize(80, 25);
  machine.press("F1");
  expect(picture(machine)).toContain("far away");
});
