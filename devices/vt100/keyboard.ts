import { isCharacter, KEY_SEQUENCES } from "../tty/keys.ts";
import type { VtModes } from "./functions.ts";

const NAMED: Record<string, string> = {
  Backspace: "\b",
  Tab: "\t",
  Esc: "\x1b",
  Escape: "\x1b",
  Delete: "\x7f",
  Space: " ",
  LineFeed: "\n",
};
const ARROWS = ["Up", "Down", "Right", "Left"];
/** In its alternate mode, each key of the keypad sends ESC O and the letter under it. */
const KEYPAD = ["0123456789,-.\r", "pqrstuvwxylmnM"] as const;

/** What a key sends to the host, if the VT100 has that key. */
export function codeOfKey(key: string, modes: VtModes, isVt52: boolean): string | undefined {
  const code = ansiCodeOf(key, modes);
  // A VT52 has the same last letters, with no bracket or O before them; and a ? for the keypad's.
  return isVt52 ? code?.replace(/^\x1b[[O](?=[A-DP-S]$)/, "\x1b").replace(/^\x1bO/, "\x1b?") : code;
}

function ansiCodeOf(key: string, modes: VtModes): string | undefined {
  if (Object.hasOwn(NAMED, key)) return NAMED[key];
  if (key === "Enter" || key === "\r") return modes.addlf ? "\r\n" : "\r";
  if (isCharacter(key)) return key;
  if (ARROWS.includes(key)) return `\x1b${modes.keymode ? "O" : "["}${"ABCD".charAt(ARROWS.indexOf(key))}`;
  if (/^PF[1-4]$/.test(key)) return `\x1bO${" PQRS".charAt(Number(key.slice(2)))}`;
  const [, label] = /^Keypad([-\d,.]|Enter)$/.exec(key) ?? [];
  if (!label) return Object.hasOwn(KEY_SEQUENCES, key) ? KEY_SEQUENCES[key] : undefined;
  return modes.keypad
    ? `\x1bO${KEYPAD[1].charAt(KEYPAD[0].indexOf(label === "Enter" ? "\r" : label))}`
    : ansiCodeOf(label, modes);
}
