import { describe, expect, test } from "vitest";
import * as x from "xinuwin";
import { picture, refusal, start } from "../helpers/machine.ts";

/** Types `keys` ahead, and then runs `body` on a CP/M console. The printer's window starts at row 10. */
function session(keys, body, options = {}) {
  const run = { results: [], ended: false };
  run.machine = start(function* () {
    const win = yield* x.open(x.CONSOLE, "0,0:39,9");
    const printer = yield* x.open(x.CONSOLE, "0,10:39,19");
    const cpm = yield* x.open(x.CPM, win, { printer, ...options });
    yield* x.control(win, x.TCFOCUS);
    yield* x.sleept(1);
    const bdos = function* (func, arg) {
      run.results.push(yield* x.control(cpm, x.BDOS, func, arg));
    };
    try {
      yield* body(bdos, yield* x.control(cpm, x.BIOS), { cpm, win, printer });
      run.ended = "normally";
    } finally {
      run.ended ||= "aborted";
    }
  });
  run.machine.type(keys);
  run.machine.tick();
  const rows = (first) =>
    run.machine.screen
      .lines()
      .slice(first, first + 10)
      .map((line) => line.trimEnd())
      .join("\n")
      .trimEnd();
  expect(run.machine.faults).toEqual([]);
  return Object.assign(run, { screen: () => rows(0), paper: () => rows(10) });
}

const code = (char) => char.charCodeAt(0);

describe("the BIOS", () => {
  test("is raw: it sees every key, echoes none, and expands nothing", () => {
    const seen = [];
    const run = session("\0\x13\x03", function* (_, bios) {
      while (yield* bios.CONSTAT()) seen.push(yield* bios.CONIN());
      for (const char of "ab\nc\rd") yield* bios.CONOUT(code(char));
    });
    expect([seen, run.screen()]).toEqual([[0, 0x13, 3], "ab\nd c"]);
  });

  test("reaches the printer, the reader and the punch", () => {
    const seen = [];
    const machine = start(function* () {
      const tape = yield* x.install({ name: "tape", getc: () => 65, putc: (_, ch) => void seen.push(ch) });
      const printer = yield* x.open(x.CONSOLE, "0,0:9,0");
      const bios = yield* x.control(yield* x.open(x.CPM, x.CONSOLE, { printer, reader: tape, punch: tape }), x.BIOS);
      const bare = yield* x.control(yield* x.open(x.CPM, x.CONSOLE), x.BIOS);
      yield* bios.PUNCH(yield* bios.READER());
      yield* bios.LIST(66);
      seen.push(yield* bios.LISTSTAT(), yield* bare.LISTSTAT(), yield* bare.READER());
    });
    expect([seen, picture(machine)]).toEqual([[65, 0xff, 0, 0x1a], "B"]);
  });

  test("with CONOUT replaced, function 10 reads a password unseen, and other output is lost meanwhile", () => {
    const run = session("secret\r", function* (bdos, bios) {
      const saved = bios.CONOUT;
      bios.CONOUT = function* () {};
      yield* bdos(9, "lost$");
      yield* bdos(10, 20);
      bios.CONOUT = saved;
      yield* bdos(9, "ok$");
    });
    expect([run.results[1], run.screen()]).toEqual(["secret", "ok"]);
  });
});

describe("cooked functions", () => {
  test("1 waits, echoes, expands tabs, and returns Ctrl-C like any key", () => {
    const run = session("a\t\x03", function* (bdos) {
      for (let count = 0; count < 4; count++) yield* bdos(1);
    });
    expect(run.ended).toBe(false);
    run.machine.type("b");
    expect([run.results, run.screen(), run.ended]).toEqual([[97, 9, 3, 98], "a       b", "normally"]);
  });

  test("9 stops at the dollar, and tabs count from the last CR", () => {
    const run = session("", function* (bdos) {
      yield* bdos(9, "abc\tx\r\n\ty$not this");
      yield* bdos(2, "$");
    });
    expect(run.screen()).toBe("abc     x\n        y$");
  });

  test("output through the BIOS puts the tab stops out", () => {
    const run = session("", function* (bdos, bios) {
      yield* bios.CONOUT(code("a"));
      yield* bdos(9, "\tx$");
    });
    expect(run.screen()).toBe("a        x");
  });

  test.each(["\x11", "k"])("Ctrl-S stops output, and %j lets it go on and is used up", (key) => {
    const run = session("\x13", function* (bdos) {
      yield* bdos(9, "text$");
      yield* bdos(11);
    });
    expect(run.screen()).toBe("");
    run.machine.type(key);
    expect([run.screen(), run.results]).toEqual(["text", [x.OK, 0]]);
  });

  test("with a key in the lookahead buffer, Ctrl-S no longer works", () => {
    expect(session("A\x13", (bdos) => bdos(9, "text$")).screen()).toBe("text");
  });

  test("output moves a key from the BIOS to the buffer, where 11 finds it and CONIN does not", () => {
    const run = session("AB", function* (bdos, bios, { cpm }) {
      yield* bdos(2, ".");
      expect([(yield* x.control(cpm, x.CPMINFO)).lookahead, yield* bios.CONIN(), yield* bios.CONSTAT()]).toEqual([
        65, 66, 0,
      ]);
      yield* bdos(11);
      yield* bdos(1);
    });
    expect(run.results).toEqual([x.OK, 0xff, 65]);
  });

  test.each([
    ["first after Ctrl-S", "\x13\x03", 9, "text$", "aborted"],
    ["first in a line", "\x03", 10, 9, "aborted"],
    ["during output", "\x03", 9, "text$", "normally"],
    ["second after Ctrl-S", "\x13k\x03", 9, "text$", "normally"],
    ["later in a line", "a\x03\r", 10, 9, "normally"],
    ["to function 6", "\x03", 6, 0xff, "normally"],
  ])("Ctrl-C %s", (_, keys, func, arg, ended) => {
    expect(session(keys, (bdos) => bdos(func, arg)).ended).toBe(ended);
  });

  test.each([
    ["backspace", "ab\b\b\bc\r", "c", "A>c"],
    ["backspace over a tab and a control character", "a\t\x01\b\bc\r", "ac", "A>ac"],
    ["Ctrl-X", "abc\x18d\r", "d", "A>d"],
    ["Ctrl-U", "abc\x15d\r", "d", "A>abc#\n  d"],
    ["Ctrl-R", "ab\x01\x12c\n", "ab\x01c", "A>ab^A#\n  ab^Ac"],
    ["a full buffer", "abcdefgh", "abcde", "A>abcde"],
  ])("10 with %s", (_, keys, line, shown) => {
    const run = session(keys, function* (bdos) {
      yield* bdos(9, "A>$");
      yield* bdos(10, 5);
    });
    expect([run.results[1], run.screen()]).toEqual([line, shown]);
  });

  test("Ctrl-P, typed to 10, turns the printer's echo of 2 and 9 on and off", () => {
    const run = session("\x10\r\x10\r", function* (bdos) {
      yield* bdos(10, 9);
      yield* bdos(9, "on paper\r\n$");
      yield* bdos(6, "!");
      yield* bdos(10, 9);
      yield* bdos(9, "not$");
    });
    expect(run.paper()).toBe("on paper");
  });

  test("Ctrl-P freezes the machine while the printer is not ready", () => {
    const run = session("\x10\r", function* (bdos, bios, { printer }) {
      yield* x.control(printer, x.TCHOLD, true);
      expect(yield* bios.LISTSTAT()).toBe(0);
      yield* bdos(10, 9);
      yield* bdos(9, `${"x".repeat(100)}$`);
    });
    expect(run.ended).toBe(false);
    run.machine.press("F2");
    run.machine.press("Ctrl-Q");
    expect(run.ended).toBe("normally");
  });
});

describe.each([false, true])("function 6, patched: %s", (patched) => {
  test("FE is the status, FF a key or 0, FD waits; nothing is echoed, and a NUL looks like no key", () => {
    const run = session(
      "\x13\0",
      function* (bdos) {
        for (const e of [0xfe, 0xff, 0xff, 0xfe, 0xff, 0xfd]) yield* bdos(6, e);
      },
      { patched },
    );
    run.machine.type("z");
    expect([run.results, run.screen()]).toEqual([[0xff, 0x13, 0, 0, 0, code("z")], ""]);
  });

  test("it prints up to FC, with no flow control, and cannot print FD to FF", () => {
    const run = session(
      "\x13",
      function* (bdos) {
        for (const e of [0xfc, 0xfe, 0xfd, 0xff, 0x100]) yield* bdos(6, e);
      },
      { patched },
    );
    expect([run.screen(), run.results.at(-1)]).toEqual(["ü", x.SYSERR]);
  });

  test("the case of the missing character", () => {
    const run = session(
      "A",
      function* (bdos) {
        yield* bdos(2, ".");
        yield* bdos(6, 0xfe);
        yield* bdos(6, 0xff);
        yield* bdos(6, 0xfd);
        yield* bdos(10, 9);
      },
      { patched },
    );
    run.machine.type("B\r");
    expect(run.results.slice(1)).toEqual(patched ? [0xff, code("A"), code("B"), ""] : [0, 0, code("B"), "A"]);
  });
});

test("bad arguments and a closed window give SYSERR and a reason", () => {
  const run = session("", function* (_, __, { cpm, win }) {
    expect(yield* refusal(x.control(cpm, x.BDOS, 9, "no dollar"))).toMatch(/ends with \$/);
    expect(yield* refusal(x.control(cpm, x.BDOS, 10, 0))).toMatch(/from 1 to 255/);
    expect(yield* refusal(x.control(cpm, x.BDOS, 15))).toMatch(/not 15/);
    yield* x.close(win);
    yield* x.open(x.CONSOLE, "0,0:39,9");
    expect(yield* refusal(x.write(cpm, "late"))).toMatch(/closed/);
  });
  expect([run.ended, run.screen()]).toEqual(["normally", ""]);
});
