// From the browser's keys to those that a terminal sends.

const CHARACTERS = new Map(Object.entries({ Enter: "\r", Tab: "\t", Backspace: "\x7f", Escape: "\x1b" }));
const NAMED = /^(?:Arrow)?(Up|Down|Left|Right|Home|End|Insert|Delete|PageUp|PageDown|F\d\d?)$/;

/** Gives nothing for a key that is the browser's, or that arrives as text: that is how accents and phones work too. */
export function keyOf({
  key,
  code,
  ctrlKey,
  altKey,
  metaKey,
  shiftKey,
  isComposing,
}: KeyboardEvent): string | undefined {
  // AltGr is both Ctrl and Alt on Windows.
  if (isComposing || metaKey || (ctrlKey && altKey)) return undefined;
  const [, digit] = /^Digit(\d)$/.exec(code) ?? [];
  // On a Mac, Alt and a digit may be the only way to type # or [.
  if (altKey) return digit && !/^[!-/:-~]$/.test(key) ? `Alt-${digit}` : undefined;
  const isPaste = (ctrlKey && key.toLowerCase() === "v") || (shiftKey && key === "Insert");
  if (isPaste || (shiftKey && key === "Tab")) return undefined;
  const [, name] = NAMED.exec(key) ?? [];
  if (name) return shiftKey && !name.startsWith("F") ? `Shift-${name}` : name;
  if (!ctrlKey) return CHARACTERS.get(key);
  // Where the letters are not Latin, a terminal goes by the key's place.
  const letter = /^[^ -~]$/.test(key) ? code.replace("Key", "").replace("BracketRight", "]") : key;
  return /^[ @-_a-z]$/.test(letter) ? String.fromCharCode(letter.charCodeAt(0) & 0x1f) : CHARACTERS.get(key);
}
