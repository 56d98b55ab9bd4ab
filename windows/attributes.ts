// A cell's attribute is the PC's byte: blink, three bits of background, bright, three of foreground.

export const WHITE_ON_BLACK = 0x07;
export const FOREGROUND = 0x07;
export const BRIGHT = 0x08;
export const BACKGROUND = 0x70;
export const BLINK = 0x80;
export const PC_BYTE = 0xff;

// Two more bits, which the PC's colour screen did not have.
export const REVERSE = 0x100;
export const UNDERLINE = 0x200;
export const ALL_BITS = 0x3ff;

/** The PC counts blue as 1 and red as 4, and ANSI the other way about. This maps either to the other. */
export function swapRedAndBlue(colour: number): number {
  return (colour & 0b1010) | ((colour & 1) << 2) | ((colour & 4) >> 2);
}

/** The sixteen colours as the PC's screen showed them. */
const PALETTE = "000 00a 0a0 0aa a00 a0a a50 aaa 555 55f 5f5 5ff f55 f5f ff5 fff".split(" ").map((rgb) => `#${rgb}`);

/** As CSS writes them. */
export function coloursOf(attr: number): [foreground: string, background: string] {
  const [fore = "", back = ""] = [PALETTE[attr & 15], PALETTE[(attr >> 4) & 7]];
  return attr & REVERSE ? [back, fore] : [fore, back];
}
