// For each lab: the starter fails, the reference solution passes, and plausible wrong ones fail for the right reason.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { checksOf, findLab } from "../../hosts/node/labs/catalog.ts";
import { loadLab } from "../../tools/grader/subject.ts";
import { ROOT, xinuwin } from "../helpers/command.ts";
import { grade, solutionOf, verdictOf } from "../helpers/labs.ts";

/** A mistake is some edits to the reference solution, with the check that must catch it and what that must say. */
const MISTAKES = {
  cipher: {
    "turns only capitals": [[["[65, 97]", "[65]"]], /only letters/, 'is "NZAM amnz'],
    "counts in a variable of the module": [
      [
        ["state.turned++", "count++"],
        ["? state.turned", "? count"],
        ["function turn", "let count = 0;\nfunction turn"],
      ],
      /its own letters/,
      "should be [3,2], and is [5,5]",
    ],
    "hides a failure from below": [[["return yield* putc", "yield* putc"]], /SYSERR/, "should be -1, and is 1"],
  },
  pipe: {
    "does not wait for room": [[["yield* wait(state.room);", ""]], /waits for room/, "push onto a full ring"],
    "wakes only one at close": [[[/sdelete\(/g, "signal("]], /releases every reader/, '[-1,"waiting","waiting"]'],
    polls: [
      [
        ["yield* wait(state.filled);", "while (!state.ring.length && !state.isClosed) yield* sleept(1);"],
        ["import {", "import { sleept,"],
      ],
      /on a semaphore/,
      'is "sleeping"',
    ],
    "throws away what is left at close": [
      [["state.ring.length === 0", "state.isClosed"]],
      /what is left/,
      "is [-1,-1,-1]",
    ],
    "looks at isClosed only before the wait": [
      [[/(yield\* wait\(state.room\);)(\s+)(if .*)/, "$3$2$1"]],
      /at any moment/,
      "the fatal switch",
    ],
  },
  printer: {
    "sleeps with suspend, which has no memory": [
      [
        ["x.receive()", "x.suspend(state.server)"],
        [/x\.sendn\(state.server, \d\)/g, "x.ready(state.server)"],
      ],
      /no wake-up is lost/,
      "tick stops server",
    ],
    "does not wake the server at RELEASE": [
      [["yield* x.sendn(state.server, 1);", ""]],
      /held printer/,
      "printed after RELEASE",
    ],
    "looks at the hold once for each wake-up": [
      [["else {", "else while (state.ring.length > 0) {"]],
      /in the middle/,
      'should be ""',
    ],
    polls: [[["x.receive()", "x.sleept(1)"]], /does not poll/, "is [false]"],
  },
  reopen: {
    "trusts the sequence number": [
      [
        ["slot.isOpen = true;", "slot.isOpen = true; slot.seq++;"],
        ["    slot.isOpen = false;", "slot.isOpen = false; slot.seq++;"],
        ["const { osem } =", "const { osem, seq } ="],
        ["slot.osem !== osem", "slot.seq !== seq"],
      ],
      /come round again/,
      "after reopening number 8",
    ],
    "has a flag for who is inside, and not a count": [
      [
        ["if (slot.isOpen) return", "if (slot.isOpen || slot.isInside) return"],
        ["yield* wait(osem);", "slot.isInside = true; yield* wait(osem); slot.isInside = false;"],
        [" || slot.osem !== osem", ""],
      ],
      /one of several/,
      'should be "n", and is "nx"',
    ],
    "notes the number after the wait": [
      [[/(const \{ osem \} = slot;)\s+yield\* wait\(osem\);/, "yield* wait(slot.osem); $1"]],
      /does not reach the next window/,
      'is "d"',
    ],
  },
  cooked: {
    "knows only BS": [[[" || ch === 0x7f", ""]], /real Backspace/, "what is read should be"],
    "knows only the control characters of letters": [[["ch < 32", "ch > 0 && ch < 27"]], /from 0 to 31/, "^@"],
    "erases one cell of a tab": [[["state.column - start", "1"]], /erasing a tab/, "the screen should be"],
    "forgets the prompt's columns": [
      [
        [
          "putc: ({ state }, ch) => draw(state, ch)",
          "*putc({ state }, ch) { yield* draw(state, ch); state.column = 0; }",
        ],
      ],
      /tabs are drawn/,
      "the screen should be",
    ],
    "erases the prompt": [
      [
        [
          "if (state.line.pop() === undefined) return;",
          'if (state.line.pop() === undefined) return yield* write(state.below, "\\b \\b");',
        ],
      ],
      /stops at the prompt/,
      'should be "> c", and is "c"',
    ],
  },
  goto: {
    "goes home after the line": [[['["VPos", 2]', '["VPos", 0]']], /two digits/, "should be [2,7,0], and is [2,1,0]"],
    "lets the old VT run on to a column": [
      [['["VPos", 0]', '["VPos", 2]']],
      /old commands/,
      "should be [2,1,0], and is [2,0,1]",
    ],
    "obeys a move in the place of the line": [[[/(\["VPos", 2\], +)\["beep"/, '$1["Act"']], /each kind/, "beeps 1"],
    "forgets SI after DLE": [[['["Emit", 0]], // 4', '["beep", 0]], // 4']], /DLE shows it/, "should be [0,3,0]"],
  },
  background: {
    "makes up for a tick that it has skipped": [
      [
        ["if (state.isRunning) return;", "state.owed = (state.owed ?? 0) + 1; $&"],
        ["yield* state.routine();", "while (state.owed > 0) { state.owed--; $& }"],
      ],
      /not made up for/,
      "broken invariant",
    ],
    "has no guard": [[["if (state.isRunning) return;", ""]], /never entered twice/, "the routine is not re-entered"],
    "leaves the guard set after an exception": [
      [["// The next tick tries again.", "return;"]],
      /after it has thrown/,
      "should be 3, and is 1",
    ],
    "shares one guard": [
      [
        [/state\.isRunning/g, "isRunning"],
        ["const driver", "let isRunning = false;\nconst driver"],
      ],
      /one device's guard/,
      "should be [2,2]",
    ],
  },
  missing: {
    "mends the status and not the input": [
      [["yield* this.input() : 0", "yield* this.bios.CONIN() : 0"]],
      /still seen, once/,
      "would wait for ever",
    ],
    "writes over the key in lookahead": [[["this.lookahead === 0 &&", ""]], /any four calls/, "output, output"],
    "takes the lookahead out of output": [
      [["this.lookahead === 0 &&", "false &&"]],
      /Ctrl-S still stops/,
      "is [[46],19]",
    ],
    "asks the BIOS before the buffer": [
      [
        [
          "return (yield* this.rawStatus()) ?",
          "return (yield* this.bios.CONSTAT()) ? yield* this.bios.CONIN() : this.lookahead ?",
        ],
      ],
      /in order/,
      'should be "AB", and is "BA"',
    ],
  },
};

// The labs with chips are in hardware.slow.test.ts.
const LABS = readdirSync(join(ROOT, "labs")).filter((name) => /^[1-8]-/.test(name));

describe.each(LABS)("%s", (dir) => {
  const name = dir.slice(2);

  test("the starter runs, and fails", async () => {
    const starter = join(ROOT, "labs", dir, "starter.ts");
    expect([0, 1]).toContain((await xinuwin(["run", starter, "--ticks", "300"])).status);
    const { status, tests } = await grade(name, readFileSync(starter, "utf8"));
    expect(tests.filter((each) => each.status === "failed").length).toBeGreaterThan(1);
    expect(status).toBe(1);
  });

  test("the reference solution passes", async () => {
    const { status, tests, stdout } = await grade(name, solutionOf(name));
    expect(stdout).toContain(`Score: ${tests.length} of ${tests.length}`);
    expect(status).toBe(0);
    // Lab 8 runs on the real console, whose state the explorer cannot see.
    for (const { output } of name === "missing" ? [] : tests) expect(output).toMatch(/^$|That is every schedule: /);
  });

  test("each check has two or three hints", () => {
    for (const { hints } of Object.values(loadLab(checksOf(findLab(name))).checks))
      expect([2, 3]).toContain(hints.length);
  });

  test.each(Object.entries(MISTAKES[name]))("one that %s fails", (_, [edits, check, reason]) => {
    let source = solutionOf(name);
    for (const [from, to] of edits) {
      expect(source).toMatch(from);
      source = source.replace(from, to);
    }
    const result = verdictOf(name, source, check);
    expect(result.output).toContain(reason);
    expect(result.isPassed).toBe(false);
  });
});

test("a printer whose server keeps a character in hand while it is held has full marks", async () => {
  const server = `function* server(state) {
    for (;;) {
      while (state.ring.length === 0) yield* x.receive();
      const ch = state.ring.shift();
      yield* x.signal(state.room);
      while (state.isHeld) yield* x.receive();
      yield* x.putc(state.below, ch);
    }
  }`;
  expect((await grade("printer", solutionOf("printer").replace(/function\* server.*?\n}/s, server))).status).toBe(0);
});
