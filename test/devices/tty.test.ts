import { describe, expect, test } from "vitest";
import * as x from "xinuwin";
import { complete, drawn, picture, refusal, spawn, start } from "../helpers/machine.ts";

/** Runs `body` with a focused window. */
function inWindow(border, body = function* () {}) {
  return start(function* () {
    const win = yield* x.open(x.CONSOLE, border);
    yield* x.control(win, x.TCFOCUS);
    yield* body(win);
  });
}

describe("a window that is closed and reopened", () => {
  test.each([
    [
      "putc",
      function* (win) {
        yield* x.write(win, "x".repeat(64));
        return yield* x.putc(win, "x");
      },
      x.SYSERR,
    ],
    ["write", (win) => x.write(win, "x".repeat(100)), x.SYSERR],
    ["TCCLEAR", (win) => x.control(win, x.TCCLEAR), x.SYSERR],
    ["TCWAITSIZE", (win) => x.control(win, x.TCWAITSIZE), x.SYSERR],
    ["getc", (win) => x.getc(win), x.SYSERR],
    ["TCNEXTC", (win) => x.control(win, x.TCNEXTC), x.SYSERR],
    ["read", (win) => x.read(win, 3), ""],
  ])("is out of reach of a blocked %s", (_, operation, wanted) => {
    const results = [];
    const machine = inWindow("0,0:19,2", function* (win) {
      yield* x.control(win, x.TCHOLD, true);
      yield* spawn(function* () {
        results.push(yield* operation(win));
      }, 10);
      yield* x.sleept(1);
      expect(results).toEqual([]);
      yield* x.close(win);
      yield* x.control(yield* x.open(x.CONSOLE, "0,0:19,2"), x.TCFOCUS);
      yield* x.write(win, "new:");
      results.push(yield* x.read(win, 3));
    });
    machine.tick();
    machine.type("ab\r");
    expect(results).toEqual([wanted, "ab\n"]);
    expect(picture(machine)).toBe("new:ab");
  });

  test("is out of reach of a write that gave way in sreset", () => {
    let result;
    const machine = inWindow("0,0:19,9", function* (win) {
      yield* spawn(function* () {
        result = yield* x.write(win, "x".repeat(70));
      });
      yield* x.close(win);
      yield* x.open(x.CONSOLE, "0,0:19,9");
    });
    expect([result, picture(machine)]).toEqual([x.SYSERR, ""]);
  });

  test("is neither usable nor free while in limbo, and is freed even if the closer is killed there", () => {
    complete(function* () {
      const win = yield* x.open(x.CONSOLE, "0,0:9,0");
      const closer = yield* x.create(() => x.close(win), 25, "closer");
      yield* spawn(function* () {
        yield* x.getc(win);
        expect(yield* refusal(x.putc(win, "a"))).toBe("window 1 is not open");
        expect(yield* x.open(x.CONSOLE, "0,1:9,1")).toBe(2);
        yield* x.kill(closer);
      }, 30);
      yield* x.resume(closer);
      expect((yield* x.semtab()).filter(({ name }) => name.startsWith("tty1"))).toEqual([]);
      expect(yield* x.open(x.CONSOLE, "0,0:9,0")).toBe(1);
    });
  });
});

describe("input", () => {
  test("TCICHARS is 0 and a read of 0 is empty while others wait", () => {
    const seen = [];
    inWindow("0,0:9,0", function* (win) {
      yield* spawn(() => x.getc(win));
      yield* spawn(() => x.getc(win));
      seen.push(yield* x.control(win, x.TCICHARS), yield* x.read(win, 0));
    });
    expect(seen).toEqual([0, ""]);
  });

  test.each([x.TCMODER, x.TCMODEK])("leaving cooked mode (%d) releases the unfinished line", (mode) => {
    let text;
    const machine = inWindow("0,0:9,0", function* (win) {
      yield* x.sleept(1);
      yield* x.control(win, mode);
      text = yield* x.read(win, 0);
    });
    machine.type("abc");
    machine.tick();
    expect(text).toBe("abc");
  });

  test.each([
    ["Ctrl-Q", "\x11"],
    ["a key that is not echoed", "k"],
    ["an erase of nothing", "\b"],
  ])("%s releases held output", (_, key) => {
    const machine = inWindow("0,0:9,0", function* (win) {
      yield* x.control(win, x.TCNOECHO);
      yield* x.sleept(1);
      yield* x.write(win, "out");
    });
    machine.type("\x13");
    machine.tick();
    expect(picture(machine)).toBe("");
    machine.type(key);
    expect(picture(machine)).toBe("out");
  });

  test.each([
    ["a tab", "ab\t\bc", "> abc", "abc\n"],
    ["two tabs that wrap", "a\t\t\t\b\b\bb", "> ab", "ab\n"],
    ["a wrapped line", `abcdefghijklmnop${"\b".repeat(15)}Z`, "> aZ", "aZ\n"],
    ["a control character", "a\x01\bb", "> ab", "ab\n"],
    ["a wide character", "a界😀\b\bb", "> ab", "ab\n"],
    ["no more than the line", "a\b\b\bb", "> b", "b\n"],
    ["with DEL", "ab\x7f", "> a", "a\n"],
    ["the line with Ctrl-U", "ab\x15c", "> ab\nc", "c\n"],
  ])("erase removes %s", (_, keys, shown, wanted) => {
    let line;
    const machine = inWindow("0,0:11,3", function* (win) {
      yield* x.write(win, "> ");
      yield* x.control(win, x.TCNEXTC);
      line = yield* x.read(win, 0);
    });
    machine.type(keys);
    expect(picture(machine)).toBe(shown);
    machine.type("\r");
    expect(line).toBe(wanted);
  });

  test("erase leaves alone what the program wrote after the echo", () => {
    const machine = inWindow("0,0:19,3", function* (win) {
      yield* x.sleept(1);
      yield* x.write(win, "OUT");
    });
    machine.type("ab");
    machine.tick();
    machine.type("\b");
    expect(picture(machine)).toBe("a OUT");
  });

  test("the special characters and the CR/LF mapping can be changed", () => {
    let line;
    const machine = inWindow("0,0:19,3", function* (win) {
      expect(yield* refusal(x.control(win, x.TCSET, { erase: 8 }))).toMatch(/must be a string/);
      yield* x.control(win, x.TCSET, { erase: "#", kill: "", icrlf: false, ocrlf: false });
      yield* x.write(win, "abc\rX\nY\r\n");
      line = yield* x.read(win, 4);
    });
    machine.type("a@b#\r\n");
    expect(line).toBe("a@\r\n");
    expect(picture(machine)).toBe("Xbc\n Y\na@^M");
  });

  test.each([
    ["cooked", x.TCMODEC],
    ["cbreak", x.TCMODEK],
    ["raw", x.TCMODER],
  ])("a long paste reaches a slow %s reader whole, before a later key", (_, mode) => {
    const text = `${"me@example.org 界\n".repeat(50)}${"y".repeat(1000)}`;
    let got = "";
    const machine = inWindow("0,0:19,3", function* (win) {
      yield* x.control(win, mode);
      for (;;) {
        got += yield* x.read(win, 0);
        yield* x.sleept(1);
      }
    });
    machine.paste(text);
    machine.type("!\n");
    machine.tick(50);
    expect(got).toBe(`${text}!\n`);
  });

  test.each([
    [x.TCMODEC, ""],
    [x.TCMODEK, ""],
    [x.TCMODER, "got 3"],
  ])("Ctrl-C in mode %d ends the window's job unless it is raw", (mode, shown) => {
    const machine = start(function* () {
      const win = yield* x.open(x.CONSOLE, "0,0:19,3");
      yield* x.control(win, mode);
      yield* x.write(win, mode === x.TCMODER ? "" : "open");
      yield* x.startjob(
        function* () {
          yield* x.printf("got %d", yield* x.getc(x.CONSOLE));
        },
        "job",
        win,
      );
    });
    machine.press("F1");
    machine.press("Ctrl-C");
    expect([picture(machine), machine.finished]).toEqual([shown, true]);
  });
});

describe("output", () => {
  test("every foreground, background and blink reaches the attribute byte", () => {
    for (let attr = 0; attr < 256; attr++) {
      const text = `${attr & 0x80 ? "?" : ""}${attr & 8 ? "+" : ""}${attr & 7}/${(attr >> 4) & 7}`;
      expect(complete(() => x.open(x.CONSOLE, "0,0:1,1", text)).screen.attr(1, 1)).toBe(attr);
    }
  });

  test("border and attribute strings may hold spaces and full colour names", () => {
    const machine = complete(() => x.open(x.CONSOLE, " # 1 , 0 : 4 , 2 ", " + Red / White "));
    expect([picture(machine), machine.screen.attr(2, 1)]).toEqual([" ╔══╗\n ║  ║\n ╚══╝", 0x7c]);
  });

  test.each([
    [5, "", /not a border string/],
    ["#0,0:80,5", "", /reaches past the screen/],
    ["#0,0:1,5", "", /no room/],
    ["0,0:5,5", "pink", /"pink" is not a colour/],
    ["0,0:5,5", {}, /not an attribute string/],
  ])("open with %o and %o says why it fails", (border, attributes, why) => {
    complete(function* () {
      expect(yield* refusal(x.open(x.CONSOLE, border, attributes))).toMatch(why);
    });
  });

  test("control positions, clears, measures, colours and titles, in order with what is written", () => {
    const machine = inWindow("#0,0:17,3", function* (win) {
      yield* x.write(win, "gone".repeat(40));
      yield* x.control(win, x.TCCLEAR);
      yield* x.control(win, x.TCCOLOR, "grn/blu");
      yield* x.putc(win, "a");
      yield* x.control(win, x.TCCURSOR, 3, 1);
      yield* x.control(win, x.TCATTR, "+red");
      const { cols, rows } = yield* x.control(win, x.TCSIZE);
      yield* x.fprintf(win, "%dx%d", cols, rows);
      yield* x.control(win, x.TCTITLE, "notes");
      yield* x.control(win, x.TCDRAW, 13, 0, ["cut off", "x"]);
      expect(yield* refusal(x.control(win, x.TCCURSOR, 16, 0))).toMatch(/outside/);
    });
    expect(picture(machine)).toBe(drawn`
      |╔═[F1 notes]═════╗
      |║a            cut║
      |║   16x2      x  ║
      |╚════════════════╝`);
    expect([machine.screen.attr(1, 1), machine.screen.attr(4, 2), machine.faults]).toEqual([0x12, 0x1c, []]);
    expect(machine.screen.cursor).toEqual({ col: 8, row: 2 });
  });

  test("a wide character takes two cells, and an accent none", () => {
    const machine = inWindow("#0,0:6,3", (win) => x.write(win, "e\u0301界界😀"));
    expect(picture(machine)).toBe("╔═════╗\n║e\u0301界界║\n║😀   ║\n╚═════╝");
  });

  test("no control character of a program's reaches a cell", () => {
    const text = "\x1b[2J\x9b\u202e{bold}\ud800";
    const machine = inWindow("#0,0:29,3", function* (win) {
      yield* x.write(win, text);
      yield* x.control(win, x.TCTITLE, `${text}\n`);
      yield* x.control(win, x.TCDRAW, 0, 1, `${text}\r`);
    });
    expect(picture(machine).match(/\[2J\{bold\}\ufffd/g)).toHaveLength(3);
    expect(machine.screen.lines().join("")).not.toMatch(/[\p{Cc}\p{Cf}]/u);
  });

  test("the console lies under all windows, cannot be closed, and takes kprintf while held", () => {
    const machine = complete(function* () {
      yield* x.write(yield* x.open(x.CONSOLE, "2,0:4,0"), "W");
      yield* x.control(x.CONSOLE, x.TCRAISE);
      yield* x.control(x.CONSOLE, x.TCHOLD);
      yield* x.kprintf("con%s", "sole");
      expect(yield* refusal(x.close(x.CONSOLE))).toBe("the console cannot be closed");
    });
    expect(picture(machine)).toBe("coW  le");
  });
});
