import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { ROM } from "../../devices/bbl/rom.ts";
import { loadFont, parseFont } from "../../hosts/node/lecture/fonts.ts";
import { expectRefusal, folder, xinuwin } from "../helpers/command.ts";

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
const psf2 = (width, height, glyphs, table = "") =>
  Buffer.concat([
    words(0x864ab572, 0, 32, table ? 1 : 0, glyphs.length, glyphs[0].length, height, width),
    ...glyphs,
    Buffer.from(table, "latin1"),
  ]);
const psf1 = Buffer.concat([Buffer.of(0x36, 0x04, 0, 8), ROM]);

test.each([
  ["a ROM dump", Buffer.from(ROM)],
  ["PSF1", psf1],
  ["gzipped PSF1", gzipSync(psf1)],
])("%s of the usual font gives the usual picture", async (_, bytes) => {
  expect(await xinuwin(["bbl", "4°", "--font", "f"], { cwd: folder({ f: bytes }) })).toEqual(
    await xinuwin(["bbl", "4°"]),
  );
});

test("a table of characters decides which glyph is which", () => {
  const glyphs = [1, 2, 3].map((byte) => Buffer.of(byte));
  // Greek mu, which stands in for the micro sign; A, with a sequence; and the question mark.
  const { bitmap } = parseFont(psf2(8, 1, glyphs, "\xce\xbc\xffA\xfeBC\xff?\xff"));
  expect([0xe6, 0x41, 0x42, 0x20].map((code) => bitmap[code])).toEqual([1, 2, 3, 0]);
  const table = Buffer.from(`Z\uffff${"\uffff".repeat(255)}`, "utf16le");
  expect(parseFont(Buffer.concat([Buffer.of(0x36, 0x04, 2, 1, 9), Buffer.alloc(255), table])).bitmap[0x5a]).toBe(9);
});

test("a glyph of 32x32 is drawn whole", async () => {
  const cwd = folder({ f: psf2(32, 32, [Buffer.alloc(128, 0xff)], "A\xff") });
  expect((await xinuwin(["bbl", "A", "--font", "f", "--size", "80x16"], { cwd })).lines).toEqual(
    Array(16).fill(" ".repeat(24) + "█".repeat(32)),
  );
});

test.each([
  ["empty", Buffer.alloc(0), /neither PSF nor a ROM/],
  ["cut short", psf1.subarray(0, 1000), /cut short/],
  ["with broken gzip", gzipSync(psf1).subarray(0, 99), /gzip data is broken/],
  ["with huge glyphs", psf2(40, 40, [Buffer.alloc(200)]), /40x40.*limit is 32x32/],
  ["with a huge count", Buffer.concat([words(0x864ab572, 0, 32, 0, 2 ** 32 - 1, 8, 8, 8)]), /cut short/],
  ["over 4 MB", Buffer.alloc(4 * 2 ** 20 + 1), /limit of 4 MB/],
  ["over 4 MB once unzipped", gzipSync(Buffer.alloc(2 ** 25)), /limit of 4 MB/],
])("a font that is %s is refused", async (_, bytes, cause) => {
  expectRefusal(await xinuwin(["bbl", "A", "--font", "f"], { cwd: folder({ f: bytes }) }), cause);
});

const CONSOLE_FONTS = "/usr/share/consolefonts";

test.skipIf(!existsSync(CONSOLE_FONTS))(
  "every font of console-setup-linux loads (skipped where it is not installed)",
  () => {
    for (const name of readdirSync(CONSOLE_FONTS).filter((file) => file.includes(".psf"))) {
      const { bitmap } = loadFont(join(CONSOLE_FONTS, name));
      const glyph = (char) =>
        String(bitmap.subarray((char.charCodeAt(0) * bitmap.length) / 256).subarray(0, bitmap.length / 256));
      expect(new Set([..."0123456789.-? "].map(glyph)).size, name).toBe(14);
    }
  },
);
