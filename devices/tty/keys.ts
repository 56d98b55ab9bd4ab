// The keys that have names. Any other key is the character that it types.

/** Keys that type one character. */
const CHARACTER_KEYS: Record<string, string> = {
  Enter: "\r",
  Tab: "\t",
  Space: " ",
  Backspace: "\b",
  Esc: "\x1b",
  Escape: "\x1b",
};

/** Keys that a raw or cbreak reader gets as an ANSI terminal would send them. Cooked mode ignores them. */
export const KEY_SEQUENCES: Record<string, string> = {
  Up: "\x1b[A",
  Down: "\x1b[B",
  Right: "\x1b[C",
  Left: "\x1b[D",
  Home: "\x1b[H",
  End: "\x1b[F",
  Insert: "\x1b[2~",
  Delete: "\x1b[3~",
  PageUp: "\x1b[5~",
  PageDown: "\x1b[6~",
};

export const STEPS: Record<string, [cols: number, rows: number]> = {
  Left: [-1, 0],
  Right: [1, 0],
  Up: [0, -1],
  Down: [0, 1],
};

/** Keys that the keyboard server keeps for itself. */
const WINDOW_KEYS = [
  ...Array.from({ length: 10 }, (_, index) => `F${index + 1}`),
  ...Object.keys(STEPS).flatMap((direction) => [`Move-${direction}`, `Size-${direction}`]),
  ...["Zoom", "Next"],
];

const NAMES = [...Object.keys(CHARACTER_KEYS), ...Object.keys(KEY_SEQUENCES), ...WINDOW_KEYS];

export function isCharacter(key: string): boolean {
  return key.length === 1 || (key.length === 2 && (key.codePointAt(0) as number) > 0xffff);
}

/** The key that a user means by `name`, such as `f2`, `Enter`, `Ctrl-S` or `Alt-3`, in any case. */
export function findKey(name: string): string | undefined {
  if (isCharacter(name)) return name;
  const [, control] = /^(?:ctrl[-+]|c-|\^)([@-_a-z])$/i.exec(name) ?? [];
  if (control) return String.fromCharCode(control.charCodeAt(0) & 0x1f);
  const [, digit] = /^alt[-+](\d)$/i.exec(name) ?? [];
  if (digit) return `F${Number(digit) || 10}`;
  const known = NAMES.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
  return known && (CHARACTER_KEYS[known] ?? known);
}
