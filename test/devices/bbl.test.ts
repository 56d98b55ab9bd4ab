import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import * as x from "xinuwin";
import { ROM } from "../../devices/bbl/rom.ts";
import { readGrid, scaleOf } from "../helpers/letters.ts";
import { complete, drawn, picture, refusal, start } from "../helpers/machine.ts";

/** Writes to a BBL device over the whole screen, and says what became of it. */
function after(data, options = {}) {
  let info;
  const machine = complete(function* () {
    const big = yield* x.open(x.BBL, yield* x.open(x.CONSOLE, "0,0:79,24"), options);
    for (const piece of [data].flat()) expect(yield* x.write(big, piece)).toBe(x.OK);
    info = yield* x.control(big, x.BBLINFO);
  });
  const text = () =>
    readGrid(machine.screen.lines(), { ...info, col: 0, row: 0 })
      .join("/")
      .replace(/\/+$/, "");
  return { machine, info, text, summary: () => `${text()} @${info.col},${info.row} x${info.scale} ${machine.bells}` };
}

describe("each cell of the state table", () => {
  const tokens = { char: "A", digit: "1", move: "\n", HT: "\t", VT: "\v", SO: "\x0e", DLE: "\x10" };
  const beep = "xy2 @3,0 x1 1";
  // After "xy", the state's introducer and the token, a 2 shows which state the machine is in.
  const table = {
    ready: [
      "",
      "xyA2 @4,0 x1 0",
      "xy12 @4,0 x1 0",
      "xy/  2 @3,1 x1 0",
      "xy @2,0 x1 0",
      "xy @2,2 x1 0",
      " @0,0 x3 0",
      "xy2 @3,0 x1 0",
    ],
    VT: ["\v", beep, "xy/  2 @3,1 x1 0", beep, beep, beep, beep, beep],
    HT: ["\t", beep, "x2 @2,0 x1 0", beep, beep, beep, beep, beep],
    SO: ["\x0e", beep, "2 @1,0 x2 0", beep, beep, beep, beep, beep],
    DLE: ["\x10", ...[..."A1◙○♂♫►"].map((shown) => `xy${shown}2 @4,0 x1 0`)],
  };
  for (const [state, [introducer, ...outcomes]] of Object.entries(table)) {
    test.each(Object.keys(tokens).map((name, index) => [name, outcomes[index]]))(`${state}, %s`, (name, wanted) => {
      expect(after(["xy", introducer, tokens[name], "2"]).summary()).toBe(wanted);
    });
  }
});

test.each([
  ["FF clears and homes", "ab\nc\fd", "d @1,0 x1 0"],
  ["BS stops at column 0 and erases nothing", "ab\b\b\b", "ab @0,0 x1 0"],
  ["CR returns", "ab\rc", "cb @1,0 x1 0"],
  ["LF keeps the column and scrolls on the last line", "a\nb\n\n\n\n\nc", " b/////  c @3,5 x1 0"],
  ["the cursor rests past the last column", "\x0e2abc", "abc @3,0 x3 0"],
  ["the next character first does CR and LF", "0123456789a", "0123456789/a @1,1 x1 0"],
  ["BS from past the last column goes to the last", "0123456789\bX", "012345678X @10,0 x1 0"],
  ["a line, column or mode that does not exist beeps", "\x0e2a\v2\t3\x0e3", "a @1,0 x3 3"],
  ["strings are mapped to code page 437", "°µμ±Ω\u2126ée\u0301−", "°µµ±ΩΩéé- @9,0 x1 0"],
  ["a character with no glyph is a question mark", "界😀", "?? @2,0 x1 0"],
  ["a picture is never taken for a command", "♪♀►♫", "♪♀►♫ @4,0 x1 0"],
  ["bytes are code page 437", Uint8Array.of(0xf8, 0xe6, 0x01), "°µ☺ @3,0 x1 0"],
])("%s", (_, data, wanted) => {
  expect(after([data]).summary()).toBe(wanted);
});

test("full pixels on 80x25 give the manual's three grids", () => {
  const grids = [0, 1, 2].map((mode) => after("", { mode, pixels: "full" }).info);
  expect(grids.map(({ rows, cols }) => `${rows}x${cols}`)).toEqual(["3x10", "1x5", "1x3"]);
});

test("all 256 characters can be shown", () => {
  for (let code = 0; code < 256; code++) {
    const lines = after([Uint8Array.of(0x10, code)], { pixels: "full" }).machine.screen.lines();
    const bytes = lines.slice(0, 8).map((line) =>
      Number.parseInt(
        line.slice(0, 8).replace(/./g, (cell) => +(cell === "█")),
        2,
      ),
    );
    expect(bytes).toEqual([...ROM.slice(code * 8, code * 8 + 8)]);
  }
});

test("the four densities", () => {
  const [full, half, quad, braille] = ["full", "half", "quad", "braille"].map((pixels) =>
    picture(after("L", { pixels }).machine),
  );
  expect(full).toBe(drawn`
    |████
    | ██
    | ██
    | ██
    | ██   █
    | ██  ██
    |███████`);
  expect(half).toBe(drawn`
    |▀██▀
    | ██
    | ██  ▄█
    |▀▀▀▀▀▀▀`);
  expect(quad).toBe("▜▛\n▐▌\n▐▌▗▌\n▀▀▀▘");
  expect(braille).toBe("⢹⡏\n⠼⠧⠴⠇");
});

test("control has the same commands as the stream, and fails where that beeps", () => {
  const machine = complete(function* () {
    const big = yield* x.open(x.BBL, x.CONSOLE);
    const steps = [
      [x.BBLCLEAR],
      [x.BBLMODE, 1],
      [x.BBLLINE, 1],
      [x.BBLCOLUMN, 4],
      [x.BBLFEED],
      [x.BBLRETURN],
      [x.BBLBACK],
    ];
    for (const [index, step] of steps.entries()) {
      expect(yield* x.control(big, ...step)).toBe(x.OK);
      yield* x.putc(big, 97 + index);
    }
    expect(yield* refusal(x.control(big, x.BBLLINE, 3))).toMatch(/grid is 5x3/);
    expect(yield* refusal(x.control(big, x.BBLSCALE, 7))).toMatch(/scale 7/);
  });
  expect(readGrid(machine.screen.lines(), { cols: 5, rows: 3, scale: 2 })).toEqual([" c  d", "", "g"]);
  expect(machine.bells).toBe(0);
});

test.each([
  ["#0,0:8,5", {}, "one character needs 8x4 cells, and the window has 7x4 inside"],
  ["0,0:79,22", { mode: 2, pixels: "full" }, "needs 24x24"],
  ["0,0:79,24", { mode: 3 }, "mode must be"],
  ["0,0:79,24", { pixels: "big" }, "pixels must be"],
  ["0,0:79,24", { font: new Uint8Array(100) }, "a font is"],
  ["0,0:79,24", { scale: 2 }, 'no option "scale"'],
  ["nonsense", {}, "not an open window"],
])("open on %s with %o fails and says why", (border, options, why) => {
  complete(function* () {
    expect(yield* refusal(x.open(x.BBL, yield* x.open(x.CONSOLE, border), options))).toContain(why);
  });
});

test("Ctrl-S holds it, reads pass through, and it dies with its window", () => {
  const log = [];
  const machine = start(function* () {
    const win = yield* x.open(x.CONSOLE, "0,0:79,24");
    const big = yield* x.open(x.BBL, win);
    yield* x.control(big, x.TCNOECHO);
    log.push(yield* x.read(big, 2));
    yield* x.sleept(1);
    yield* x.write(big, "A");
    yield* x.sleept(1);
    yield* x.chprio(yield* x.getpid(), 200);
    yield* x.close(win);
    yield* x.open(x.CONSOLE, "0,0:79,24");
    log.push(yield* refusal(x.write(big, "B")), yield* x.getc(big));
  });
  machine.press("F1");
  machine.type("k\r\x13");
  machine.tick();
  expect(picture(machine)).toBe("");
  machine.type("\x11");
  expect(scaleOf(machine.screen.lines(), "A")).toBe(1);
  machine.tick();
  expect([log, picture(machine)]).toEqual([["k\n", "window 1 has been closed", x.SYSERR], ""]);
});

test("the characters are drawn again when the window changes size", () => {
  const machine = start(function* () {
    yield* x.write(yield* x.open(x.BBL, yield* x.open(x.CONSOLE, "0,0:31,3")), "grid");
    yield* x.write(yield* x.open(x.BBL, yield* x.open(x.CONSOLE, "0,10:4,10"), { fit: { cols: 3 } }), "fit");
  });
  expect(machine.screen.lines()[10].trim()).toBe("fit");
  for (const key of ["F1", "Size-Left"]) machine.press(key);
  expect(readGrid(machine.screen.lines(), { cols: 4 })).toEqual(["gri"]);
  machine.press("Size-Right");
  expect(readGrid(machine.screen.lines(), { cols: 4 })).toEqual(["grid"]);
  for (const key of ["F2", "Zoom"]) machine.press(key);
  expect(scaleOf(machine.screen.lines(), "fit")).toBe(3);
});

test("BBL makes only the kernel calls that any program can", () => {
  const dir = new URL("../../devices/bbl/", import.meta.url);
  const sources = [...readdirSync(dir), "../stacked.ts"].map((name) => readFileSync(new URL(name, dir), "utf8"));
  const imported = new Set(sources.join("").match(/(kernel|tty)\/\w+\.ts/g));
  expect([...imported].sort()).toEqual(["kernel/calls.ts", "kernel/validate.ts", "tty/functions.ts"]);
});
