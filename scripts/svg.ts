// Cells as SVG. Blocks and borders are shapes, so that they join up whatever the viewer's fonts.

import { REVERSE } from "../windows/attributes.ts";
import type { Line } from "../windows/line.ts";

const [WIDTH, HEIGHT] = [8, 16];
const PALETTE = "000 00a 0a0 0aa a00 a0a a50 aaa 555 55f 5f5 5ff f55 f5f ff5 fff".split(" ");
const QUADS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";
/** Strokes, from a cell's top left corner. */
const BORDERS: Record<string, string> = {
  "═": "m0 6.5h8m-8 3h8",
  "║": "m2.5 0v16m3-16v16",
  "╔": "m2.5 16v-9.5h5.5m0 3h-2.5v6.5",
  "╗": "m0 6.5h5.5v9.5m-3 0v-6.5h-2.5",
  "╚": "m2.5 0v9.5h5.5m0-3h-2.5v-6.5",
  "╝": "m5.5 0v9.5h-5.5m0-3h2.5v-6.5",
};

export function toSvg(lines: Line[], cols: number): string {
  const paths = new Map<string, string>();
  const add = (style: string, path: string): unknown => paths.set(style, (paths.get(style) ?? "") + path);
  const backs: string[] = [];
  const texts: string[] = [];
  for (const [row, line] of lines.entries()) {
    for (let col = 0; col < cols; col++) {
      const [char, attr, x, y] = [line.char(col), line.attr(col, 0), col * WIDTH, row * HEIGHT];
      const pair = [PALETTE[attr & 15], PALETTE[(attr >> 4) & 7]];
      const [fore, back] = attr & REVERSE ? pair.reverse() : pair;
      if (attr !== line.attr(col - 1, -1))
        backs.push(`<path d="M${x} ${y}H${cols * WIDTH}v${HEIGHT}H${x}z" fill="#${back}"/>`);
      if (BORDERS[char]) add(`fill="none" stroke="#${fore}"`, `M${x} ${y}${BORDERS[char]}`);
      else if (QUADS.includes(char)) {
        for (const quad of [0, 1, 2, 3].filter((bit) => QUADS.indexOf(char) & (1 << bit))) {
          add(`fill="#${fore}"`, `M${x + (quad & 1) * 4} ${y + (quad >> 1) * 8}h4v8h-4z`);
        }
      } else texts.push(`<text x="${x}" y="${y + 12}" fill="#${fore}">&#${char.codePointAt(0)};</text>`);
    }
  }
  const box = `viewBox="0 0 ${cols * WIDTH} ${lines.length * HEIGHT}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${box} shape-rendering="crispEdges" font-family="monospace" font-size="13">`,
    ...backs,
    ...Array.from(paths, ([style, path]) => `<path ${style} d="${path}"/>`),
    texts.join(""),
    "</svg>\n",
  ].join("\n");
}
