import { describe, expect, test } from "vitest";
import * as x from "xinuwin";
import { complete, picture, start } from "../helpers/machine.ts";

describe.each(["ahead", "slowly"])("function 10 in a window of 10 by 3, typed %s,", (pace) => {
  test.each([
    ["Ctrl-X across the edge", "", "abcdefghijk\x18z", "z", "z"],
    ["backspace across the edge", "", "abcdefghijk\b\b\bz", "abcdefghz", "abcdefghz"],
    ["backspace at the edge", "", "abcdefghij\b", "abcdefghi", "abcdefghi"],
    ["a prompt", "A>", "abcdefghijklmnopqrs\x18z", "z", "A>z"],
    ["a prompt that fills its row", "0123456789", "ab\b\b\bz", "z", "0123456789\nz"],
    ["a tab across the edge", "A>", "abcdefg\tx\b\bz", "abcdefgz", "A>abcdefgz"],
    ["a control character across the edge", "", "abcdefghi\x01\bz", "abcdefghiz", "abcdefghiz"],
    ["scrolling", "1\r\n2\r\nA>", "abcdefghijk\x18z", "z", "2\nA>z"],
    ["a start that has scrolled away", "A>", `${"x".repeat(35)}\x18z`, "z", "z"],
    ["a wide character that did not fit", "A>", "abcdefg漢\b\bz", "abcdefz", "A>abcdefz"],
    ["an accent", "A>", "e\u0301\bz", "ez", "A>ez"],
  ])("erases with %s", (_, prompt, keys, line, shown) => {
    let result;
    const machine = start(function* () {
      const win = yield* x.open(x.CONSOLE, "0,0:9,2");
      const cpm = yield* x.open(x.CPM, win);
      yield* x.control(win, x.TCFOCUS);
      yield* x.sleept(1);
      yield* x.control(cpm, x.BDOS, 9, `${prompt}$`);
      result = yield* x.control(cpm, x.BDOS, 10, 80);
    });
    if (pace === "slowly") machine.tick();
    for (const key of `${keys}\r`) machine.type(key);
    machine.tick();
    expect([result, picture(machine)]).toEqual([line, shown]);
  });
});

test("bytes are code page 437 and strings are not, and DEL takes no column", () => {
  const machine = complete(function* () {
    const cpm = yield* x.open(x.CPM, x.CONSOLE);
    yield* x.write(cpm, Uint8Array.of(0xc9, 0xf8, 0x7f));
    yield* x.write(cpm, "É\x7f\t|");
  });
  expect(picture(machine)).toBe("╔°É     |");
});

test.each([
  ["has had XOFF", (_, far) => x.putc(far, 0x13), 20],
  ["has a full ring", (line) => x.write(line, "x".repeat(17)), 0],
])("LISTSTAT is not ready while a serial printer %s", (_, stall, ticks) => {
  const seen = [];
  const machine = start(function* () {
    const printer = yield* x.open(x.SERIAL, "1200", { xonxoff: true, size: 16 });
    const far = yield* x.control(printer, x.SERPEER);
    const bios = yield* x.control(yield* x.open(x.CPM, x.CONSOLE, { printer }), x.BIOS);
    seen.push(yield* bios.LISTSTAT());
    yield* stall(printer, far);
    yield* x.sleept(ticks);
    seen.push(yield* bios.LISTSTAT());
    yield* x.putc(far, 0x11);
    yield* x.sleept(5);
    seen.push(yield* bios.LISTSTAT());
  });
  for (let tick = 0; tick < 40; tick++) machine.tick();
  expect(seen).toEqual([0xff, 0, 0xff]);
});

describe("close", () => {
  function* modesOf(win) {
    return [(yield* x.control(win, x.TCINFO)).mode, (yield* x.control(win, x.TCSET)).ocrlf];
  }

  test.each([
    ["cooked", x.TCMODEC, true],
    ["cbreak", x.TCMODEK, false],
  ])("gives a %s window and its printer their modes back", (mode, func, ocrlf) => {
    complete(function* () {
      const printer = yield* x.open(x.CONSOLE, "0,10:39,19");
      yield* x.control(x.CONSOLE, func);
      for (const win of [x.CONSOLE, printer]) yield* x.control(win, x.TCSET, { ocrlf });
      yield* x.close(yield* x.open(x.CPM, x.CONSOLE, { printer }));
      expect([...(yield* modesOf(x.CONSOLE)), ...(yield* modesOf(printer))]).toEqual([mode, ocrlf, "cooked", ocrlf]);
    });
  });

  test("leaves alone another window that has since had the slot", () => {
    complete(function* () {
      const win = yield* x.open(x.CONSOLE, "0,0:9,2");
      const cpm = yield* x.open(x.CPM, win);
      yield* x.close(win);
      yield* x.control(yield* x.open(x.CONSOLE, "0,0:9,2"), x.TCMODEK);
      yield* x.close(cpm);
      expect(yield* modesOf(win)).toEqual(["cbreak", true]);
    });
  });
});
