// The built command, in a pseudo-terminal.

import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import pty from "@lydell/node-pty";
import { atMost, CLI, compare, inTurns, percentile, scratch } from "./measure.ts";

export function launch([file, ...args], cols = 80, rows = 24) {
  const { TMUX: _, ...env } = process.env;
  const child = pty.spawn(file, args, { name: "xterm-256color", cols, rows, env: { ...env, LANG: "C.UTF-8" } });
  const exit = new Promise((resolve) => child.onExit(resolve));
  const see = (text) =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`${file} never showed ${text}`)), 20_000);
      const listener = child.onData((data) => {
        if (!data.includes(text)) return;
        clearTimeout(timer);
        listener.dispose();
        resolve();
      });
    });
  return { child, exit, see, end: () => child.kill("SIGKILL") ?? exit };
}

/** Nine windows of this size: eight count, and one takes keys. */
export const floodOf = (cols, rows) => `import * as x from "xinuwin";
export default function* main() {
  for (let n = 0; n < 9; n++) {
    const [col, row] = [${cols} * (n % 3), ${rows} * Math.floor(n / 3)];
    const win = yield* x.open(x.CONSOLE, \`#\${col},\${row}:\${col + ${cols - 1}},\${row + ${rows - 1}}\`);
    function* flood() { for (let count = 0; ; count++) yield* x.write(win, count + "\\n"); }
    function* cat() { yield* x.control(win, x.TCFOCUS); for (;;) yield* x.getc(win); }
    yield* x.ready(yield* x.create(n < 8 ? flood : cat));
  }
}`;

/** Each key is a letter that nothing else prints, so its first appearance is its echo. */
async function echoTime(command) {
  const terminal = launch(command, 200, 50);
  await pause(2000);
  const delays = [];
  for (let n = 0; n < 100; n++) {
    const key = String.fromCodePoint(0x100 + n);
    const began = performance.now();
    terminal.child.write(n % 20 === 19 ? `${key}\r` : key);
    await terminal.see(key);
    delays.push(performance.now() - began);
    await pause(10 + ((n * 7) % 25));
  }
  await terminal.end();
  return percentile(delays, 0.95);
}

export async function echo() {
  if (spawnSync("tmux", ["-V"]).error) return console.error("Key to echo is left out: there is no tmux.");
  const config = scratch("tmux.conf", "");
  const tmux = ["tmux", "-u", "-f", config, "-S", `${config}.socket`];
  const panes = Array(8).fill(["split-window", "-d", "seq 99999999999", ";", "select-layout", "tiled", ";"]);
  const [ours, theirs] = await inTurns(
    [
      () => echoTime([process.execPath, CLI, "run", scratch("flood.ts", floodOf(66, 16))]),
      () =>
        echoTime([...tmux, "new-session", "cat", ";", ...panes.flat()]).finally(() =>
          spawnSync("tmux", [...tmux.slice(1), "kill-server"]),
        ),
    ],
    5,
  );
  compare("Key to echo at 200x50 beside eight floods, 95th percentile", "ms", ours, "tmux", theirs, atMost(2));
}

/** The status line, with its word "inspect", is the last thing in a frame. */
export async function startup() {
  const timed = (args, until) => async () => {
    const began = performance.now();
    const terminal = launch([process.execPath, ...args]);
    await until(terminal);
    const ms = performance.now() - began;
    await terminal.end();
    return ms;
  };
  const hello = scratch("hello.ts", 'import { printf } from "xinuwin"; export default () => printf("Hello");');
  const [desktop, program, bare] = await inTurns(
    [
      timed([CLI], ({ see }) => see("inspect")),
      timed([CLI, "run", hello], ({ see }) => see("inspect")),
      timed(["-e", "0"], ({ exit }) => exit),
    ],
    21,
  );
  compare("`xinuwin` to its first frame", "ms", desktop, "`node -e 0`", bare, atMost(4));
  compare("`xinuwin run` to its first frame, compiling included", "ms", program, "`node -e 0`", bare, atMost(4));
}

/** What the command does in five seconds, once it has shown `text` and settled. */
export async function whileIdle(args, text) {
  const log = scratch("wakes", "");
  const spy = scratch(
    "spy.cjs",
    `require("async_hooks").createHook({ before: () => require("fs").appendFileSync(${JSON.stringify(log)}, ".") }).enable()`,
  );
  const { child, see, end } = launch([process.execPath, "--require", spy, CLI, ...args]);
  await see(text);
  await pause(1500);
  let bytes = 0;
  child.onData((data) => {
    bytes += data.length;
  });
  const before = statSync(log).size;
  await pause(5000);
  const wakes = statSync(log).size - before;
  await end();
  assert(before > 0, "the spy has seen no callback at all");
  return { wakes, bytes };
}

export async function idle() {
  const { wakes, bytes } = await whileIdle(["banner"], "╔");
  const verdict = wakes + bytes === 0 ? "met" : "**missed**";
  console.log(
    `| Five seconds with all waiting for a key | ${wakes} callbacks, ${bytes} bytes | | | none: ${verdict} |`,
  );
}
