import { isCharacter, KEY_SEQUENCES } from "../tty/keys.ts";
import type { VtModes } from "./functions.ts";

const ARROWS = ["Up", "Down", "Right", "Left"];
/** In its alternate mode, each key of the keypad sends ESC O and the letter under it. */
const KEYPAD = ["0123456789,-.\r", "pqrstuvwxylmnM"] as const;

/** What a key sends to the host, if the VT100 has that key. */
export function codeOfKey(key: string, modes: VtModes): string | undefined {
  if (key === "Enter" || key === "\r") return modes.addlf ? "\r\n" : "\r";
  if (isCharacter(key)) return key;
  if (ARROWS.includes(key)) return `\x1b${modes.keymode ? "O" : "["}${"ABCD".charAt(ARROWS.indexOf(key))}`;
  if (/^PF[1-4]$/.test(key)) return `\x1bO${" PQRS".charAt(Number(key.slice(2)))}`;
  const [, label] = /^Keypad([-\d,.]|Enter)$/.exec(key) ?? [];
  if (!label) return Object.hasOwn(KEY_SEQUENCES, key) ? KEY_SEQUENCES[key] : undefined;
  return modes.keypad
    ? `\x1bO${KEYPAD[1].charAt(KEYPAD[0].indexOf(label === "Enter" ? "\r" : label))}`
    : codeOfKey(label, modes);
}
