// The keys that the host keeps for itself, and the other ways to say F1 to F10.

import { findKey, STEPS } from "../../devices/tty/keys.ts";

export const PREFIX = "\x1d";
const CTRL_C = "\x03";
const DOUBLE_PRESS_MS = 1000;

export type Command = "quit" | "help" | "inspect" | "suspend";

export const KEY_HELP: [keys: string, meaning: string][] = [
  ["F1 to F9", "give a window the keyboard; F10 is the console"],
  ["Alt-1 to Alt-0", "the same; so do a click, and Ctrl-] then a digit"],
  ["Ctrl-S, Ctrl-Q", "hold and release the focused window's output"],
  ["Ctrl-C", "end the focused window's job; twice in a second, quit"],
  ["Ctrl-] arrows", "move the window; or drag its top border"],
  ["Ctrl-] H J K L", "resize it; or Shift-arrows, or drag its bottom border"],
  ["Ctrl-] z", "zoom it and back; or click its top right corner"],
  ["Ctrl-] n", "go to the next window"],
  ["F12, Ctrl-] i", "open the inspector: look inside, step and rewind"],
  ["Ctrl-] Ctrl-]", "type Ctrl-] itself"],
  ["Ctrl-] Ctrl-Z", "go back to the shell for a while; fg returns"],
  ["Ctrl-] ?", "show this list"],
  ["Ctrl-] q", "quit"],
];

const COMMANDS = new Map<string, Command>([
  ["q", "quit"],
  ["Q", "quit"],
  ["?", "help"],
  ["i", "inspect"],
  ["\x1a", "suspend"],
]);

const AFTER_PREFIX = new Map([
  [PREFIX, PREFIX],
  ["z", "Zoom"],
  ["n", "Next"],
  ["\t", "Next"],
]);

/** After these the prefix stays on, so that they can be repeated. */
const ARRANGING = new Map([
  ...Object.keys(STEPS).map((arrow) => [arrow, `Move-${arrow}`] as const),
  ...Object.keys(STEPS).map((arrow) => [`Shift-${arrow}`, `Size-${arrow}`] as const),
  ...Object.entries({ H: "Size-Left", J: "Size-Down", K: "Size-Up", L: "Size-Right" }),
]);

export class Hotkeys {
  /** Whether the last key was the prefix, or one that keeps it on. */
  isPrefixed = false;
  private lastCtrlC = -Infinity;

  /** What a key means: a command for the host, a key for the machine, or nothing. */
  translate(key: string, now: number): { command?: Command; key?: string } {
    const wasPrefixed = this.isPrefixed;
    this.isPrefixed = wasPrefixed ? ARRANGING.has(key) : key === PREFIX;
    if (key === CTRL_C) {
      const isSecond = now - this.lastCtrlC < DOUBLE_PRESS_MS;
      this.lastCtrlC = now;
      return isSecond ? { command: "quit" } : { key };
    }
    this.lastCtrlC = -Infinity;
    if (key === "F12") return { command: "inspect" };
    if (!wasPrefixed) return key === PREFIX ? {} : { key: findKey(key.replace("Shift-", "")) };
    if (/^\d$/.test(key)) return { key: findKey(`Alt-${key}`) };
    if (/^(F|Alt-)\d+$/.test(key)) return { key: findKey(key) };
    return { command: COMMANDS.get(key), key: ARRANGING.get(key) ?? AFTER_PREFIX.get(key) };
  }
}
