import { closeSync, constants, openSync } from "node:fs";
import pty from "@lydell/node-pty";
import xterm from "@xterm/headless";
import { expect, onTestFinished } from "vitest";
import { CLI } from "./command.ts";

export const KEY = {
  F1: "\x1bOP",
  F2: "\x1bOQ",
  F3: "\x1bOR",
  F10: "\x1b[21~",
  F12: "\x1b[24~",
  prefix: "\x1d",
  quit: "\x1dq",
};

export const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * blessed saves the cursor before a frame and restores it after; after a crash, a CAN ends the frame instead.
 * This matches a frame that has begun and not ended.
 */
const HALF_A_FRAME = /\x1b(7(?!.*(\x1b8|\x18)).*)?$/s;

/** Runs the command in a pseudo-terminal, with xterm.js as the screen. `shell` runs a line of sh instead. */
export function openTerminal(args, { cols = 80, rows = 24, env = {}, cwd = process.cwd(), shell = "" } = {}) {
  const screen = new xterm.Terminal({ cols, rows, allowProposedApi: true });
  const { NO_COLOR: _, ...inherited } = process.env;
  const [file, ...rest] = shell
    ? ["sh", "-c", `xinuwin() { "$NODE" "$CLI" "$@"; }; ${shell}`]
    : [process.execPath, CLI, ...args];
  const all = { ...inherited, LANG: "C.UTF-8", NODE: process.execPath, CLI, ...env };
  const child = pty.spawn(file, rest, { name: env.TERM ?? "xterm-256color", cols, rows, cwd, env: all });
  // When the last holder of a pseudo-terminal lets go, Node drops what it has not yet read.
  const held = openSync(child.ptsName, constants.O_RDWR | constants.O_NOCTTY);
  let isAlive = true;
  let unshown = "";
  const exit = new Promise((resolve) => {
    child.onExit(({ exitCode, signal }) => {
      isAlive = false;
      closeSync(held);
      screen.write(unshown, () => resolve(signal ? `signal ${signal}` : exitCode));
    });
  });
  onTestFinished(() => void (isAlive && child.kill("SIGKILL")));

  const terminal = {
    screen,
    child,
    exit,
    output: "",
    send: (keys) => child.write(keys),
    lines: () =>
      Array.from({ length: screen.rows }, (_, row) =>
        screen.buffer.active
          .getLine(screen.buffer.active.baseY + row)
          .translateToString(true)
          .trimEnd(),
      ),
    text: () => terminal.lines().join("\n"),
    cell: (col, row) => screen.buffer.active.getLine(row).getCell(col),
    until: (read) => expect.poll(read, { timeout: 60_000, interval: 20 }),
    see: (wanted) => terminal.until(terminal.text).toMatch(wanted),
    resize(newCols, newRows) {
      screen.resize(newCols, newRows);
      child.resize(newCols, newRows);
    },
    quit() {
      child.write(KEY.quit);
      return exit;
    },
  };
  child.onData((data) => {
    terminal.output += data;
    // A frame comes in pieces. A test that has seen one part of it must be able to rely on the rest.
    unshown += data;
    const end = HALF_A_FRAME.exec(unshown)?.index ?? unshown.length;
    screen.write(unshown.slice(0, end));
    unshown = unshown.slice(end);
  });
  return terminal;
}

/** The desktop in a terminal, once its shell is ready. */
export async function openDesktop(options, args = []) {
  const terminal = openTerminal(args, options);
  await terminal.see("xinu>");
  return terminal;
}
