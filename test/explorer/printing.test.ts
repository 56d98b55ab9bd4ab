// A value that is only printed stays out of the state. One that does more must not.

import { expect, test } from "vitest";
import { folder, program, xinuwin } from "../helpers/command.ts";

const search = (source, ...flags) =>
  xinuwin(["explore", "p.ts", "--schedules", "600", ...flags], { cwd: folder({ "p.ts": source }) });
const forEver = (round, top = "") =>
  program(`let n = 0; for (;;) { ${round} yield* x.sleept(1); }`, `import assert from "node:assert"; ${top}`);

test.each([
  ["a counter", 'yield* x.kprintf("%d", ++n);'],
  ["one that is never printed", "n = n + 2;"],
  [
    "a shared one",
    "count(); yield* x.kprintf('%s', 'half: ' + Math.floor(total / 2));",
    "let total = 0; const count = () => { total++; };",
  ],
  ["a text that is made of one", "const line = String(n++).padStart(3); yield* x.getpid(); console.log(line);"],
  ["the time", 'yield* x.kprintf("%d %d", yield* x.uptime(), yield* x.getpid());'],
  ["the time of day", 'const { second } = yield* x.timeofday(); yield* x.kprintf("%02d", second);'],
  ["a counter in a window", "n++; yield* x.putc(x.CONSOLE, 48 + (n % 10));"],
])("an endless program that prints %s has a complete search", async (_, round, top) => {
  const { stdout } = await search(forEver(round, top), "--preempt");
  expect(stdout).toContain("That is every schedule:");
});

test.each([
  ["each prints a counter of its own", "n++"],
  ["one prints a bit that the other flips", "(bit = 1 - bit)"],
])("two endless processes have a complete search if %s", async (_, value) => {
  const printer = `function* printer() { for (let n = 0; ; ) { yield* x.printf("%d\\n", ${value}); yield* x.sleept(1); } }`;
  const source = program("yield* x.ready(yield* x.create(printer, 20)); yield* printer();", `let bit = 0; ${printer}`);
  expect((await search(source, "--steps", "1000", "--preempt")).stdout).toContain("That is every schedule:");
});

const PICKY = 'const picky = { name: "picky", write(_, text) { assert.notEqual(text, "7"); } }; let dev;';
const INSTALL = "dev ??= yield* x.install(picky);";

// Each fails only in a later round, which a search without the value in its states would not reach.
test.each([
  ["decides a branch", 'if (++n === 7) throw new Error("seven");'],
  ["reaches a branch through another variable", "const m = n++; const k = m + 1; assert(k < 7);"],
  ["decides whether another is assigned", "let m = 7 - n++; m ||= assert.fail();"],
  ["is an index", "[1, 1, 1, 1, 1, 1][n++].toFixed();"],
  ["goes to a function called printf", 'yield* printf("%d", n++);', "function* printf(_, k) { assert(k < 7); }"],
  ["is written to the program's own device", `${INSTALL} yield* x.write(dev, String(n++));`, PICKY],
  ["is the time, written to such a device", `${INSTALL} yield* x.fprintf(dev, "%d", yield* x.uptime());`, PICKY],
  ["decides the result of the print", 'assert.equal(yield* x.kprintf("%c", 7 - n++), x.OK);'],
  ["decides the reason", 'yield* x.kprintf("%c", 7 - n++); assert.doesNotMatch(String(yield* x.reason()), /cannot/);'],
  [
    "is read back",
    'yield* x.printf("\\r%d", 2 ** n++); assert((yield* x.control(x.CONSOLE, x.TCINFO)).cursor.col < 4);',
  ],
])("a value that %s is part of the state", async (_, round, top) => {
  // The round is entered only after an interrupt, so that the first run does not find the failure.
  const flicker = "let isOn = false; function* flicker() { isOn = true; isOn = false; }";
  const source = program(
    `yield* x.ready(yield* x.create(flicker, 20));
     let n = 0;
     if (isOn) for (;;) { ${round} yield* x.sleept(1); }`,
    `import assert from "node:assert"; ${flicker} ${top ?? ""}`,
  );
  expect((await search(source, "--preempt")).stdout).toMatch(/AssertionError|TypeError|Error: seven/);
});
