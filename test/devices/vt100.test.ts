import { describe, expect, test } from "vitest";
import * as x from "xinuwin";
import { REVERSE } from "../../windows/attributes.ts";
import { complete, picture, refusal, start } from "../helpers/machine.ts";

/** Runs `body` with a VT100, a way to send it text and wait for that to arrive, and the host's end of the line. */
function withVt(options, body) {
  const machine = start(function* () {
    const line = yield* x.open(x.SERIAL, "98N1", 1);
    const host = yield* x.control(line, x.SERPEER);
    const vt = yield* x.open(x.VT100, line, options);
    const receive = function* (text) {
      yield* x.write(host, text.replaceAll("^", "\x1b"));
      yield* x.sleep(1);
    };
    yield* body(vt, receive, host);
  });
  machine.tick(2000);
  expect([machine.faults, machine.finished]).toEqual([[], true]);
  return machine;
}

describe("a background driver", () => {
  test("gets its data on every tick, until it is closed", () => {
    const data = [];
    const machine = start(function* () {
      const dev = yield* x.background(function* (ticks) {
        ticks.push(yield* x.uptime());
      }, data);
      yield* x.sleept(3);
      yield* x.close(dev);
    });
    machine.tick(9);
    expect(data).toEqual([1, 2, 3]);
  });

  test("is not re-entered when it outlasts a tick, though the clock goes on", () => {
    const seen = { depth: 0, deepest: 0, spans: [] };
    function* slow() {
      seen.deepest = Math.max(seen.deepest, ++seen.depth);
      const first = yield* x.uptime();
      for (let call = 0; call < 250; call++) yield* x.getpid();
      seen.spans.push((yield* x.uptime()) - first);
      seen.depth--;
    }
    x.boot(() => x.background(slow, undefined), { cyclesPerTick: 100 }).tick(30);
    expect(seen.deepest).toBe(1);
    expect(seen.spans.length).toBeGreaterThan(5);
    expect(Math.min(...seen.spans)).toBeGreaterThanOrEqual(2);
  });
});

test("programs read the image from 1, cut at the row's end; and the cursor, the flag and the counts", () => {
  withVt({}, function* (vt, receive) {
    expect(yield* x.control(vt, x.VTSTATUS)).toEqual({ active: false, chars: 0, lfs: 0, crs: 0 });
    yield* receive("one\r\ntwo\n^[24;78Hend");
    expect(yield* x.control(vt, x.VTREAD, 2, 2, 4)).toBe("wo  ");
    expect(yield* x.control(vt, x.VTREAD, 24, 79, 20)).toBe("nd");
    for (const place of [
      [0, 1],
      [25, 1],
      [1, 81],
    ])
      expect(yield* refusal(x.control(vt, x.VTREAD, ...place, 1))).toMatch(/cannot read/);
    expect(yield* x.control(vt, x.VTSTATUS, { active: false })).toEqual({ active: true, chars: 20, lfs: 2, crs: 1 });
    expect((yield* x.control(vt, x.VTSTATUS)).active).toBe(false);
    yield* receive("^[5;10r^[7;3H");
    expect(yield* x.control(vt, x.VTCURSOR)).toEqual({ row: 7, col: 3 });
    yield* receive("^[?6h^[2;3H");
    expect(yield* x.control(vt, x.VTCURSOR)).toEqual({ row: 2, col: 3 });
  });
});

describe("each set-up mode works, whether the program sets it or the host", () => {
  const shown = (text) =>
    function* (vt, receive) {
      yield* receive(text);
      return `${yield* x.control(vt, x.VTREAD, 1, 1)}|${yield* x.control(vt, x.VTREAD, 2, 1)}`;
    };
  const sent = (key) =>
    function* (vt, receive, host) {
      yield* x.control(vt, x.VTKEY, key);
      yield* receive("");
      return yield* x.read(host, 0);
    };
  test.each([
    ["addlf", "^[20h", shown("a\nb"), "a   | b  ", "a   |b   "],
    ["addlf", "^[20h", sent("Enter"), "\r", "\r\n"],
    ["keymode", "^[?1h", sent("Up"), "\x1b[A", "\x1bOA"],
    ["insert", "^[4h", shown("ab\rX"), "Xb  |    ", "Xab |    "],
    ["autowrap", "^[?7h", shown("abcde"), "abce|    ", "abcd|e   "],
    ["keypad", "^=", sent("Keypad7"), "7", "\x1bOw"],
    ["origin", "^[?6h", shown("^[2;3r^[Ha"), "a   |    ", "    |a   "],
    ["kblock", "^[2h", sent("k"), "k", ""],
  ])("%s", (mode, sequence, probe, off, on) => {
    for (const [isSet, prefix, wanted] of [
      [false, "", off],
      [true, "", on],
      [false, sequence, on],
    ]) {
      withVt({ cols: 4, rows: 3, [mode]: isSet }, function* (vt, receive, host) {
        yield* receive(prefix);
        expect((yield* x.control(vt, x.VTMODES))[mode]).toBe(wanted === on);
        expect(yield* probe(vt, receive, host)).toBe(wanted);
      });
    }
  });
});

test("replies go back up the line, and VTPAINT draws with attributes", () => {
  const machine = withVt({}, function* (vt, receive, host) {
    yield* receive("a^[1;31;44mb^[0;7m界^[6n");
    expect(yield* x.read(host, 0)).toBe("\x1b[1;5R");
    yield* x.control(vt, x.VTPAINT, yield* x.open(x.CONSOLE, "0,0:9,1"));
  });
  expect([picture(machine), [0, 1, 2].map((col) => machine.screen.line(0).attr(col))]).toEqual([
    "ab界",
    [0x07, 0x1c, 0x07 | REVERSE],
  ]);
});

test("bad arguments are refused, and closing leaves nothing behind", () => {
  complete(function* () {
    const line = yield* x.open(x.SERIAL);
    const before = [yield* x.semtab(), yield* x.devtab(), yield* x.proctab()];
    expect(yield* refusal(x.open(x.VT100, x.CONSOLE))).toMatch(/not a serial line/);
    expect(yield* refusal(x.open(x.VT100, line, { wrap: true }))).toMatch(/no setting "wrap"/);
    expect(yield* refusal(x.open(x.LINKS, x.CONSOLE, line))).toMatch(/not a VT100/);
    const vt = yield* x.open(x.VT100, line);
    const links = yield* x.open(x.LINKS, x.CONSOLE, vt);
    expect(yield* refusal(x.control(vt, x.VTKEY, "constructor"))).toMatch(/no key/);
    for (const bad of ["D1 M18;", "D1 A81;", "P9x", "hello"])
      expect(yield* refusal(x.write(links, bad))).toMatch(/not a command|no area/);
    for (const dev of [links, vt]) yield* x.close(dev);
    expect([yield* x.semtab(), yield* x.devtab(), yield* x.proctab()]).toEqual(before);
  });
});

describe("the Links handheld", () => {
  test("follows the cursor over the image, and stays where it is panned until that moves", () => {
    withVt({}, function* (vt, receive) {
      const links = yield* x.open(x.LINKS, yield* x.open(x.CONSOLE, "0,0:19,11"), vt);
      const top = function* () {
        yield* x.control(1, x.TCDRAIN);
        return (yield* x.control(1, x.TCINFO)).cursor;
      };
      yield* receive("corner^[20;50Hfar");
      expect(yield* top()).toEqual({ col: 19, row: 11 });
      yield* x.control(links, x.LINKSPAN, 5, 2);
      yield* receive("^[m");
      expect(yield* top()).toEqual({ col: 14, row: 9 });
      yield* receive("^[1;7H");
      expect(yield* top()).toEqual({ col: 6, row: 0 });
    });
    const machine = withVt({}, function* (vt, receive) {
      yield* x.open(x.LINKS, yield* x.open(x.CONSOLE, "0,0:19,11"), vt);
      yield* receive("corner^[20;50Hfar");
    });
    expect(picture(machine)).toBe(`${"\n".repeat(11)}${" ".repeat(16)}far`);
  });

  test("D defines a touch area, P prints in it, and a click sends its key", () => {
    let keys = "";
    const machine = start(function* () {
      const links = yield* x.open(x.LINKS, yield* x.open(x.CONSOLE, "#0,0:21,13"));
      for (const command of ["D1 A18;first", "Dy C14;yes", "Dn C58;", "Pnno, and far too long"])
        yield* x.write(links, command);
      keys = yield* x.read(links, 4);
    });
    expect(
      machine.screen
        .lines()
        .slice(1, 4)
        .map((line) => line.slice(1, 21)),
    ).toEqual(["first".padEnd(20), " ".repeat(20), "yes       no, and fa"]);
    for (const [col, row] of [
      [20, 1],
      [5, 2],
      [10, 3],
      [11, 3],
    ])
      machine.deliver({ kind: "mouse", action: "press", col, row });
    machine.type("k");
    expect(keys).toBe("1ynk");
  });
});

/** To its end, with a clock. */
function run(main) {
  const machine = start(main);
  for (let tick = 0; tick < 100; tick++) machine.tick();
  expect([machine.faults, machine.finished]).toEqual([[], true]);
  return machine;
}

test("named keys have their codes, also as a VT52's, and modes may be 0 and 1", () => {
  run(function* () {
    const line = yield* x.open(x.SERIAL, "38400,8N1");
    const far = yield* x.control(line, x.SERPEER);
    const vt = yield* x.open(x.VT100, line, { autowrap: 0, keypad: 1 });
    expect(yield* x.control(vt, x.VTMODES, { addlf: 1 })).toMatchObject({ autowrap: false, keypad: true, addlf: true });
    for (const key of ["Backspace", "Tab", "Esc", "Delete"]) yield* x.control(vt, x.VTKEY, key);
    expect(yield* x.read(far, 4)).toBe("\b\t\x1b\x7f");
    yield* x.write(far, "\x1b[?2l");
    yield* x.sleept(5);
    for (const key of ["Up", "PF1", "Keypad0"]) yield* x.control(vt, x.VTKEY, key);
    expect(yield* x.read(far, 7)).toBe("\x1bA\x1bP\x1b?p");
  });
});

test("the handheld shows 20 columns in a wider window too", () => {
  const machine = run(function* () {
    const line = yield* x.open(x.SERIAL, "38400,8N1");
    const vt = yield* x.open(x.VT100, line);
    yield* x.open(x.LINKS, yield* x.open(x.CONSOLE, "0,0:39,14"), vt);
    yield* x.write(yield* x.control(line, x.SERPEER), `${"x".repeat(30)}\r`);
    yield* x.sleept(10);
  });
  expect(machine.screen.lines()[0].trimEnd()).toBe("x".repeat(20));
});
