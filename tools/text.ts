// From the bytes of a file that a user brings to its text, however it was saved.

/** The kind of UTF-16 that a BOM announces. */
export function markedUtf16([first, second]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

/** In a text file, UTF-16 without a BOM shows by the zero beside its first character. */
function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  return markedUtf16(bytes) ?? (first && second === 0 ? "utf-16le" : first === 0 && second ? "utf-16be" : undefined);
}

/** What Windows-1252 has where Latin-1 has control characters. Some versions of Node confuse the two. */
const WINDOWS_1252 = "€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
const UTF8 = new TextDecoder("utf-8", { fatal: true });

/** UTF-8 if the bytes are that, and otherwise Windows-1252, which includes Latin-1. Drops a BOM. */
export function decodeBytes(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    const text = new TextDecoder("windows-1252").decode(bytes);
    return text.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
  }
}

/** With LF for every kind of line end. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  return (utf16 ? new TextDecoder(utf16).decode(bytes) : decodeBytes(bytes)).replace(/\r+\n|\r/g, "\n");
}
