// BBL's `fill`: a text as large as its window.

import fc from "fast-check";
import { expect, test } from "vitest";
import * as x from "xinuwin";
import { encode } from "../../devices/bbl/charset.ts";
import { drawSetting } from "../../devices/bbl/fill.ts";
import { ROM_FONT } from "../../devices/bbl/font.ts";
import { typeset } from "../../devices/bbl/typeset.ts";
import { SEED } from "../helpers/effort.ts";
import { heightOf, inkOf } from "../helpers/letters.ts";
import { complete, refusal } from "../helpers/machine.ts";

const set = (text, cols, rows) => typeset(ROM_FONT, [encode(text, true)], 0, { cols, rows });
const draw = (text, cols, rows) => drawSetting(ROM_FONT, set(text, cols, rows), { cols, rows });
const pictureOf = (lines) => `\n${lines.map((line) => line.trimEnd()).join("\n")}\n`;

test("glyphs stand close, and the two axes are scaled apart", () => {
  expect(pictureOf(draw("1.5€", 30, 7))).toMatchInlineSnapshot(`
    "
        ██       ██████    ████
       ███       ██       ██  ██
        ██       █████   █████
        ██           ██   ██
        ██           ██  █████
        ██    ██ ██  ██   ██  ██
      ██████  ██  ████     ████
    "
  `);
  expect(pictureOf(draw("O₂ 10⁻³", 48, 8))).toMatchInlineSnapshot(`
    "
      ███                ██     █████         ██████
     ██ ██              ███    ██   ██            ██
    ██   ██              ██    ██  ███ ██████   ████
    ██   ██ ██████       ██    ██ ████            ██
    ██   ██     ██       ██    ████ ██        ██████
     ██ ██  ██████       ██    ███  ██
      ███   ██         ██████   █████
            ██████
    "
  `);
});

test("what is written fills the window, and a form feed starts afresh", () => {
  const machine = complete(function* () {
    const big = yield* x.open(x.BBL, x.CONSOLE, { fill: { below: 4 } });
    yield* x.write(big, "gone\f4");
    yield* x.putc(big, "2");
    expect(yield* refusal(x.open(x.BBL, x.CONSOLE, { fill: { cols: 2 } }))).toContain("a fill is");
  });
  expect(heightOf(machine.screen.lines(), "42")).toBe(21);
});

test("digits have one width, so any number of as many has one size", () => {
  expect({ ...set("11111", 80, 24), lines: [] }).toEqual({ ...set("40004", 80, 24), lines: [] });
});

test("what the font lacks gets a glyph or a spelling", () => {
  expect(encode("€℃℉‰…₂³⁻Δøā", false)).not.toContain(0x3f);
  expect(String.fromCharCode(...encode("2⅓ ㎏", true))).toBe("2 1/3 kg");
});

const ascii = fc.string({
  unit: fc.integer({ min: 33, max: 126 }).map(String.fromCharCode),
  minLength: 10,
  maxLength: 10,
});
const words = fc
  .array(fc.stringMatching(/^[A-Z0-9][A-Za-z0-9]{0,9}$/), { minLength: 1, maxLength: 5 })
  .map((all) => all.join(" "));
const sizes = fc.tuple(fc.integer({ min: 60, max: 250 }), fc.integer({ min: 20, max: 70 }));
const holds = (...args) => fc.assert(fc.property(...args), { seed: SEED, numRuns: 100 });

test("ten characters on 80x24 have a row for each pixel, or more", () => {
  holds(ascii, (text) => set(text, 80, 21).down >= 2);
});

test("a larger window never gives smaller letters", () => {
  holds(words, sizes, fc.nat(30), fc.nat(10), (text, [cols, rows], wider, taller) => {
    expect(set(text, cols + wider, rows + taller).down).toBeGreaterThanOrEqual(set(text, cols, rows).down);
  });
});

test("the ink spans most of the width or most of the height", () => {
  holds(words, sizes, (text, [cols, rows]) => {
    const ink = inkOf(draw(text, cols, rows));
    expect(Math.max(ink.length / rows, ...ink.map((row) => row.length / cols)) / 2).toBeGreaterThan(0.6);
  });
});
