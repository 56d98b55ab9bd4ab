// What happens when the output goes nowhere.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, folder, program, withoutProgress } from "../helpers/command.ts";
import { openTerminal, pause } from "../helpers/terminal.ts";

/** Changes every cell on every tick until it reads a key, and adds a byte to a file each time. */
const FLICKER = program(
  `yield* x.control(x.CONSOLE, x.TCMODER);
  for (let n = 0; (yield* x.control(x.CONSOLE, x.TCICHARS)) === 0; n++) {
    yield* x.control(x.CONSOLE, x.TCDRAW, 0, 0, Array(49).fill("░▒▓█▀▄▌"[n % 7].repeat(200)));
    appendFileSync("ticks", ".");
    yield* x.sleept(1);
  }
  yield* x.control(x.CONSOLE, x.TCCLEAR);
  yield* x.printf("the newest frame");
  appendFileSync("done", ".");
  if ((yield* x.read(x.CONSOLE, 1)) === "!") process.exit(7);
  yield* x.read(x.CONSOLE, 9);`,
  'import { appendFileSync } from "node:fs";',
);

async function stall(flags = [], shell = "") {
  const cwd = folder({ "p.ts": FLICKER });
  const terminal = openTerminal(["run", "p.ts", ...flags], { cwd, cols: 200, rows: 50, shell });
  await terminal.see(/[░▒▓]/);
  terminal.child.pause();
  // By then it has sent far more than a pseudo-terminal holds.
  const ticks = () => statSync(join(cwd, "ticks")).size;
  await terminal.until(ticks).toBeGreaterThan(ticks() + 200);
  return { terminal, cwd };
}

test("under a stalled terminal the machine runs on, frames are dropped, and the newest is shown afterwards", async () => {
  const { terminal, cwd } = await stall();
  const before = terminal.output.length;
  terminal.send("x");
  await terminal.until(() => existsSync(join(cwd, "done"))).toBe(true);
  await pause(100);
  terminal.child.resume();
  await terminal.until(() => terminal.lines().slice(0, 49)).toEqual(["the newest frame", ...Array(48).fill("")]);
  expect(terminal.text()).not.toMatch(/[░▒▓█▀▄▌]/);
  expect(terminal.output.length - before).toBeLessThan(15 * 200 * 50);
  expect(await terminal.quit()).toBe(0);
  expect(terminal.screen.buffer.active.type).toBe("normal");
});

test("a program that exits behind a backlog of frames still gives the terminal back", async () => {
  // The shell stays, for node-pty stops reading 200 ms after its child has ended, and a backlog may take longer.
  const { terminal, cwd } = await stall([], 'xinuwin run p.ts; echo "status $?"; exec cat');
  terminal.send("!");
  await terminal.until(() => existsSync(join(cwd, "done"))).toBe(true);
  await pause(100);
  terminal.child.resume();
  await terminal.see("status 7");
  expect(terminal.screen.buffer.active.type).toBe("normal");
});

test("a signal ends a run whose terminal is stalled, and its recording is whole", async () => {
  const { terminal, cwd } = await stall(["--record", "r.rec"]);
  terminal.child.kill("SIGTERM");
  expect(await terminal.exit).toBe(143);
  expect(readFileSync(join(cwd, "r.rec"), "utf8")).toMatch(/^\d+ end /m);
});

const COMMANDS = [
  ["--ticks", "1"],
  ["run", "p.ts"],
  ["bbl", "42"],
  ["vt100", "--dump", "p.ts"],
  ["explore", "p.ts"],
  ["lab"],
  ["--help"],
];
const hello = () => folder({ "p.ts": program('yield* x.printf("hello");') });

/** Runs the command when its output has become a closed pipe, and returns its errors and its status. */
function intoClosedPipe(args, cwd) {
  const line = '(trap "" PIPE; while echo 2>/dev/null; do sleep 0.02; done; "$@"; echo "status $?" >&2) | true';
  return withoutProgress(spawnSync("sh", ["-c", line, "sh", process.execPath, CLI, ...args], { cwd }).stderr);
}

test.each(COMMANDS.map((args) => [args]))("%j ends quietly when its reader has gone", (args) => {
  expect(intoClosedPipe(args, hello())).toBe("status 0\n");
});

test("a closed pipe does not turn a failed lab into a success, or lose its results", () => {
  const cwd = folder({ "cipher.ts": "" });
  expect(intoClosedPipe(["lab", "check", "--json", "r.json"], cwd)).toBe("status 1\n");
  expect(JSON.parse(readFileSync(join(cwd, "r.json"), "utf8")).score).toBe(0);
});

test.runIf(existsSync("/dev/full")).each(COMMANDS.map((args) => [args]))(
  "%j names a full disk under its output",
  (args) => {
    const { stderr, status } = spawnSync("sh", ["-c", '"$@" > /dev/full', "sh", process.execPath, CLI, ...args], {
      cwd: hello(),
    });
    expect([withoutProgress(stderr), status]).toEqual([
      "xinuwin: cannot write the output: no space left on device\n",
      2,
    ]);
  },
);
