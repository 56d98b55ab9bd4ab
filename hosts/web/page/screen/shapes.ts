// Blocks, borders and braille as rectangles. A font's own never quite meet those of the next cell.

/** In pixels from the cell's top left corner. `ink` is 1 for the foreground, 0 for the background, or between. */
export type Shape = [x: number, y: number, width: number, height: number, ink: number];

/** Each bit is a quarter: top left, top right, bottom left, bottom right. */
const QUARTERS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";
const FROM_BOTTOM = " ▁▂▃▄▅▆▇";
const FROM_LEFT = " ▏▎▍▌▋▊▉";
const SHADES = " ░▒▓";
const BRAILLE = 0x2800;
/** The column and row of each of its bits. */
const DOTS = ["00", "01", "02", "10", "11", "12", "03", "13"];

/** How many lines leave the middle: up, right, down and left. */
const ARMS = new Map(
  `─0101 │1010 ┌0110 ┐0011 └1100 ┘1001 ├1110 ┤1011 ┬0111 ┴1101 ┼1111 ╭0110 ╮0011 ╰1100 ╯1001
   ═0202 ║2020 ╔0220 ╗0022 ╚2200 ╝2002 ╠2220 ╣2022 ╦0222 ╩2202 ╬2222
   ╒0210 ╕0012 ╘1200 ╛1002 ╞1210 ╡1012 ╤0212 ╧1202 ╪1212
   ╓0120 ╖0021 ╙2100 ╜2001 ╟2120 ╢2021 ╥0121 ╨2101 ╫2121`
    .split(/\s+/)
    .map((word) => [word.charAt(0), Array.from(word.slice(1), Number)]),
);

/** Gives nothing for a character that the font must draw. */
export function shapesOf(char: string, width: number, height: number): Shape[] | undefined {
  const part = (left: number, top: number, right: number, bottom: number): Shape => {
    const [x, y] = [Math.round(left * width), Math.round(top * height)];
    return [x, y, Math.round(right * width) - x, Math.round(bottom * height) - y, 1];
  };
  const arms = ARMS.get(char);
  const dots = char.charCodeAt(0) - BRAILLE;
  if (char.length !== 1) return undefined;
  if (arms) return borderOf(arms, width, height);
  if (QUARTERS.includes(char)) {
    const lit = [0, 1, 2, 3].filter((bit) => QUARTERS.indexOf(char) & (1 << bit));
    return lit.map((bit) => part((bit & 1) / 2, (bit >> 1) / 2, ((bit & 1) + 1) / 2, ((bit >> 1) + 1) / 2));
  }
  if (FROM_BOTTOM.includes(char)) return [part(0, 1 - FROM_BOTTOM.indexOf(char) / 8, 1, 1)];
  if (FROM_LEFT.includes(char)) return [part(0, 0, FROM_LEFT.indexOf(char) / 8, 1)];
  if (SHADES.includes(char)) return [[0, 0, width, height, SHADES.indexOf(char) / 4]];
  if (dots < 0 || dots > 0xff) return undefined;
  return DOTS.filter((_, bit) => dots & (1 << bit)).map((dot) => {
    const [col, row] = [Number(dot[0]), Number(dot[1])];
    return part((col + 0.2) / 2, (row + 0.2) / 4, (col + 0.8) / 2, (row + 0.8) / 4);
  });
}

/** A double line is a thick one with its middle rubbed out, which gets every corner and crossing right. */
function borderOf(arms: number[], width: number, height: number): Shape[] {
  const pen = Math.max(1, Math.round(width / 8));
  const [x, y] = [(width - pen) >> 1, (height - pen) >> 1];
  /** `side` is added to each side of the line, and `reach` takes it past the middle. */
  function arm(nth: number, side: number, reach: number, ink: number): Shape {
    const thickness = pen + 2 * side;
    if (nth === 0) return [x - side, 0, thickness, y + pen + reach, ink];
    if (nth === 1) return [x - reach, y - side, width - x + reach, thickness, ink];
    if (nth === 2) return [x - side, y - reach, thickness, height - y + reach, ink];
    return [0, y - side, x + pen + reach, thickness, ink];
  }
  const [up, right, down, left] = arms;
  const isDoubleAcross = (nth: number): boolean => (nth % 2 === 0 ? [left, right] : [up, down]).includes(2);
  const isThroughAcross = (nth: number): boolean => (nth % 2 === 0 ? left === right : up === down);
  const those = (lines: number): number[] => [0, 1, 2, 3].filter((nth) => arms[nth] === lines);
  // A single line that ends on a double one stops at its nearer side; at a corner it goes on to the further.
  const reachOf = (nth: number): number =>
    !isDoubleAcross(nth) || arms[(nth + 2) % 4] ? 0 : isThroughAcross(nth) ? -pen : pen;
  return [
    ...those(2).map((nth) => arm(nth, pen, isDoubleAcross(nth) ? pen : 0, 1)),
    ...those(2).map((nth) => arm(nth, 0, 0, 0)),
    ...those(1).map((nth) => arm(nth, 0, reachOf(nth), 1)),
  ];
}
