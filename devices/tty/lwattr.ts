import { show } from "../../kernel/validate.ts";
import { BACKGROUND, BLINK, BRIGHT, FOREGROUND } from "../../windows/attributes.ts";

const SHORT_NAMES = ["blk", "blu", "grn", "cyn", "red", "mag", "yel", "wht"];
const FULL_NAMES = ["black", "blue", "green", "cyan", "red", "magenta", "yellow", "white"];

/** The colour's number, or -1. */
function colourOf(name: string): number {
  return /^[0-7]$/.test(name) ? Number(name) : Math.max(SHORT_NAMES.indexOf(name), FULL_NAMES.indexOf(name));
}

/**
 * Reads an attribute string such as `+yel/blu`: any of `+` bright, `-` dim, `?` blinking and `*` steady,
 * then foreground and background. What it leaves out comes from `base`. Returns the reason if it will not do.
 */
export function lwattr(text: unknown, base: number): number | string {
  if (text === undefined || text === null) return base;
  if (typeof text !== "string") return `${show(text)} is not an attribute string such as "+yel/blu"`;
  const [, marks = "", colours = ""] = /^([-+?*\s]*)(.*)$/s.exec(text.toLowerCase()) ?? [];
  let attr = base;
  for (const mark of marks) {
    if (mark === "+") attr |= BRIGHT;
    if (mark === "-") attr &= ~BRIGHT;
    if (mark === "?") attr |= BLINK;
    if (mark === "*") attr &= ~BLINK;
  }

  const names = colours.split("/").map((name) => name.trim());
  if (names.length > 2) return `${show(text)} has more than a foreground and a background`;
  const unknown = names.find((name) => name !== "" && colourOf(name) < 0);
  if (unknown) return `${show(unknown)} is not a colour: use ${SHORT_NAMES.join(", ")}, or 0 to 7`;
  const [foreground, background] = names;
  if (foreground) attr = (attr & ~FOREGROUND) | colourOf(foreground);
  if (background) attr = (attr & ~BACKGROUND) | (colourOf(background) << 4);
  return attr;
}
