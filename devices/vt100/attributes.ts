// What the numbers of ESC [ ... m do to the characters that follow.

import {
  BACKGROUND,
  BLINK,
  BRIGHT,
  FOREGROUND,
  REVERSE,
  swapRedAndBlue,
  UNDERLINE,
  WHITE_ON_BLACK,
} from "../../windows/attributes.ts";
import type { Image } from "./image.ts";

/** Each of these turns its bit on, and the same plus 20 turns it off. For bold that is 22. */
const STYLES: Record<number, number> = { 1: BRIGHT, 4: UNDERLINE, 5: BLINK, 7: REVERSE };

export function setAttributes(image: Image, parameters: number[]): void {
  let { attr } = image;
  for (let index = 0; index < parameters.length; index++) {
    const code = parameters[index] as number;
    const colour = code % 10 === 9 ? undefined : swapRedAndBlue(code % 10);
    // The colours of later terminals are not shown, but their numbers must not be taken for attributes.
    if (code === 38 || code === 48 || code === 58) index += parameters[index + 1] === 2 ? 4 : 2;
    else if (code === 0) attr = WHITE_ON_BLACK;
    else if (code < 20) attr |= STYLES[code] ?? 0;
    else if (code < 30) attr &= ~(code === 22 ? BRIGHT : (STYLES[code - 20] ?? 0));
    else if (code < 40 || (code >= 90 && code < 98)) attr = (attr & ~FOREGROUND) | (colour ?? WHITE_ON_BLACK);
    else if (code < 50 || (code >= 100 && code < 108)) attr = (attr & ~BACKGROUND) | ((colour ?? 0) << 4);
  }
  image.attr = attr;
}
