import { existsSync, readFileSync } from "node:fs";
import xterm from "@xterm/headless";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Emulator } from "../../devices/vt100/emulator.ts";
import { REVERSE, swapRedAndBlue, UNDERLINE } from "../../windows/attributes.ts";
import { effort, SEED } from "../helpers/effort.ts";

function emulate(input, size = undefined, pieceSize = () => Infinity) {
  const vt = new Emulator(size);
  const bytes = Buffer.from(input);
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = start + pieceSize();
    vt.write(bytes.subarray(start, end));
  }
  return vt;
}

const linesOf = (vt) => vt.image.lines.map((line) => String(line).trimEnd());
const small = (input) =>
  linesOf(emulate(input.replaceAll("^", "\x1b"), { cols: 10, rows: 4 }))
    .join("|")
    .replace(/\|+$/, "");

const CAPTURES = new URL("../../../shared/vt100/captures.jsonl", import.meta.url);

test.skipIf(!existsSync(CAPTURES))(
  "captures of real programs, however they are cut (skipped where ../shared/vt100 is absent)",
  () => {
    let count = 0;
    for (const { name, input, lines } of readFileSync(CAPTURES, "utf8")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))) {
      // The terminals that gave the right screens ignore the change to 132 columns.
      if (input.lastIndexOf("\x1b[?3h") > input.lastIndexOf("\x1b[?3l")) continue;
      for (const pieceSize of [() => Infinity, () => 1, () => 1 + ((count++ * 7) % 23)]) {
        expect(linesOf(emulate(input, undefined, pieceSize)), name).toEqual(lines);
      }
    }
  },
);

describe("against @xterm/headless", () => {
  const size = { cols: 20, rows: 8 };
  const number = fc.oneof(fc.constant(""), fc.nat(4), fc.nat(25));
  const csi = (finals, ...parameters) =>
    fc.tuple(fc.constantFrom(...finals), ...parameters).map(([final, ...all]) => `\x1b[${all.join(";")}${final}`);
  const common = [
    { weight: 8, arbitrary: fc.stringMatching(/^[a-z#é ]{1,25}$/) },
    { weight: 4, arbitrary: fc.constantFrom(..."\r\n\n\b\t\v\f\x07\0") },
    csi("CDGLMP@XS", number),
    csi("T", number).map((sequence) => `\x1b[m${sequence}`),
    csi("Hf", number, number),
    csi("r", number, number),
    csi("g", fc.constantFrom("", 0, 1, 2, 3)),
    // ECH first calls off a wrap that is due, which their erasing does not.
    csi("JK", fc.constantFrom("", 0, 1, 2, 3)).map((sequence) => `\x1b[X${sequence}`),
    csi("hl", fc.constantFrom(4, 20, "?1", "?7", "?25")),
    csi("m", fc.constantFrom("", 0, 1, 4, 5, 7, 22, 24, 25, 27, 31, 34, 39, 42, 49), fc.constantFrom(1, 7, 36, 40)),
    fc.constantFrom(..."DEMH=>").map((final) => `\x1b${final}`),
    fc.constantFrom(
      "\x1b]0;title\x07",
      "\x1bP1$qjunk\x1b\\",
      "\x1b[1;2;3z",
      "\x1b[?99h",
      "\x1b[1\x18",
      "\x1b[2\nC",
      "\x1b_x\x1b\\",
    ),
  ];
  // Each group leaves out the combinations in which we differ on purpose; docs/vt100.md lists them.
  const groups = {
    "cursor movement": [csi("ABEFd`aeI", number), csi("Z", number).map((sequence) => `\x1b[C${sequence}`)],
    repeats: [csi("b", number).map((sequence) => `x${sequence}`)],
    "the second screen": [fc.constant("\x1b[m\x1b[C\x1b[?1049hsecond\x1b[?1049l")],
    "origin mode": [csi("hl", fc.constant("?6"))],
    "character sets": [fc.constantFrom("\x1b(0", "\x1b(B", "\x1b)0", "\x1b(A", "\x0e", "\x0f")],
    "saving the cursor": [fc.constantFrom("\x1b7", "\x1b8")],
    "wide characters": [fc.constantFrom("界", "界界界", "e\u0301")],
  };

  const leftOut = { "origin mode": /\[[\d\n]*[CDG]$/, "wide characters": /\?7l/ };

  function ours(input) {
    const vt = emulate(input, size);
    const attrs = vt.image.lines.map((line) => Array.from({ length: size.cols }, (_, col) => line.attr(col, 7)));
    return { lines: linesOf(vt), cursor: [vt.image.row, Math.min(vt.image.col, size.cols - 1)], attrs };
  }

  async function theirs(input) {
    const terminal = new xterm.Terminal({ ...size, scrollback: 0, allowProposedApi: true, logLevel: "off" });
    await new Promise((resolve) => terminal.write(input, resolve));
    const buffer = terminal.buffer.active;
    const rows = Array.from({ length: size.rows }, (_, row) => buffer.getLine(row));
    const attrOf = (cell) =>
      (cell.isFgDefault() ? 7 : swapRedAndBlue(cell.getFgColor())) |
      (cell.isBgDefault() ? 0 : swapRedAndBlue(cell.getBgColor()) << 4) |
      (cell.isBold() && 8) |
      (cell.isBlink() && 0x80) |
      (cell.isInverse() && REVERSE) |
      (cell.isUnderline() && UNDERLINE);
    return {
      lines: rows.map((line) => line.translateToString().trimEnd()),
      cursor: [buffer.cursorY, Math.min(buffer.cursorX, size.cols - 1)],
      attrs: rows.map((line) => Array.from({ length: size.cols }, (_, col) => attrOf(line.getCell(col)))),
    };
  }

  test.each(Object.keys(groups))("random sequences with %s", async (name) => {
    const piece = fc
      .oneof(...common, ...groups[name].map((arbitrary) => ({ weight: 3, arbitrary })))
      .filter((text) => !leftOut[name]?.test(text));
    const property = fc.asyncProperty(fc.array(piece, { maxLength: 60, size: "max" }), async (pieces) => {
      const [mine, other] = [ours(pieces.join("")), await theirs(pieces.join(""))];
      if (name === "wide characters") mine.attrs = other.attrs;
      expect(mine).toEqual(other);
    });
    await fc.assert(property, { seed: SEED + 99, numRuns: effort(400, 20_000) });
  });
});

describe("where we differ from it on purpose", () => {
  test.each([
    ["a relative move in origin mode is relative", "^[2;4r^[?6h^[Cx^[By", "| x|  y"],
    ["the change of columns clears and homes", "ab\r\ncd^[?3hx", "x"],
    ["the alignment test resets the scrolling region", "^[1;2r^#8^[4Hx\n", "EEEEEEEEEE|EEEEEEEEEE|xEEEEEEEEE"],
    ["the saved cursor keeps origin mode", "^[2;3r^[?6h^7^[?6l^8^[Hx", "|x"],
    ["the saved cursor keeps both character sets", "^)0^7^)B^8\x0eq", "─"],
    ["an emoji takes two cells", "😀^[4Gx", "😀 x"],
    ["C1 codes are not controls", "a\u009b2Jb", "a2Jb"],
    ["erasing after the last column takes that cell, and calls off the wrap", "0123456789^[K!", "012345678!"],
    ["so does erasing the screen, and with autowrap off", "^[?7l0123456789^[J", "012345678"],
    ["the graphics set has a blank", "^(0a_a", "▒ ▒"],
  ])("%s", async (_, input, wanted) => {
    const terminal = new xterm.Terminal({ cols: 10, rows: 4, scrollback: 0, allowProposedApi: true });
    await new Promise((resolve) => terminal.write(input.replaceAll("^", "\x1b"), resolve));
    const theirs = [0, 1, 2, 3].map((row) => terminal.buffer.active.getLine(row).translateToString().trimEnd());
    expect(theirs.join("|").replace(/\|+$/, "")).not.toBe(wanted);
    expect(small(input)).toBe(wanted);
  });
});

test.each([
  ["status", "\x1b[5n", "\x1b[0n"],
  ["the cursor", "\x1b[3;7H\x1b[6n", "\x1b[3;7R"],
  ["the cursor in origin mode", "\x1b[5;9r\x1b[?6h\x1b[2;99H\x1b[6n", "\x1b[2;80R"],
  ["identity, as a VT52", "\x1b[?2l\x1bZ\x1b<\x1bZ", "\x1b/Z\x1b[?6c"],
  ["identity", "\x1b[c\x1bZ\x1b[>c", "\x1b[?6c\x1b[?6c"],
])("it answers about %s", (_, input, reply) => expect(emulate(input).replies).toBe(reply));

test.each([
  ["VT52 mode has its own sequences", '^[?2l^Y"$a^Ab^H^Fq^Gq^[^<^[4Hc', "─q|     b|    a|c"],
  ["a VT52 stays in its row if there is no such row", '^[?2l^B^Y~"x^D^K', ""],
  ["a line of double width holds half as many", "0123456789^#6^[1;9Hxy", "0123x|y"],
  ["it scrolls with its size, and is single once erased", "^[2H^#6^[4H\n^[Habcdef^[2J^[Habcdef", "abcdef"],
  ["G2 and G3 serve for one character, or for all", "^*0^+A^Nqq^O##^nq\x0fq", "─q£#─q"],
  ["the second screen leaves the first as it was", "a^[?1049h^[2Hb^[?1049lc", "ac"],
  ["a huge repeat ends where it would have", "x^[65535by", "xxxxxxxxxx|xxxxxxxxxx|xxxxxxxxxx|xxxxxxy"],
])("%s", (_, input, wanted) => expect(small(input)).toBe(wanted));

test("132 columns come and go, and double width is shown with a cell between", () => {
  expect(emulate("\x1b[?3h\x1b[999Cx").image.text(0)).toBe(`${" ".repeat(131)}x`);
  expect(linesOf(emulate("\x1b[?3h\x1b[999Cx\x1b[?3l")).join("")).toBe("");
  expect(emulate("\x1b[?3h\x1b[?3l\x1b[999C").cursor.col).toBe(80);
  expect(String(emulate("\x1b#6ab\x1b(0lk").image.shown(0)).trimEnd()).toBe("a b ┌─┐");
});

test("a reset forgets everything, and later colours are not taken for attributes", () => {
  expect(small("^[2;3r^[?6h^(0^[3gab^cq\tx")).toBe("q       x");
  expect(emulate("\x1b[38;5;7;48;2;1;4;5m").image.attr).toBe(0x07);
});

test("huge parameters and endless sequences take bounded memory, and are swallowed whole", () => {
  const huge = "9".repeat(400);
  const vt = emulate(`${[..."@PLMXSTCB"].map((final) => `\x1b[${huge}${final}`).join("")}\x1b[H\x1b[6n`.repeat(100));
  for (const [start, middle, end] of [
    ["\x1b]", "x", "\x07"],
    ["\x1bP", "\x07", "\x1b\\"],
    ["\x1b[", "1;", "z"],
    ["\x1b", "(", "z"],
  ]) {
    vt.write(Buffer.from(start + middle.repeat(1e6)));
    expect(JSON.stringify([vt.parser.name, vt.parser.parameters, vt.replies]).length).toBeLessThan(1000);
    vt.write(Buffer.from(`${end}k`));
  }
  expect(linesOf(vt).join("")).toBe("kkkk");
});

test("REP repeats a letter with its accent, though they came in two writes", () => {
  const vt = emulate("e\u0301\x1b[2b", undefined, () => 1);
  expect(linesOf(vt)[0].normalize()).toBe("ééé");
});
