// Cells as SVG. Blocks and borders are shapes, so that they join up whatever the viewer's fonts.

import { shapesOf } from "../hosts/web/page/screen/shapes.ts";
import { coloursOf } from "../windows/attributes.ts";
import type { Line } from "../windows/line.ts";

const [WIDTH, HEIGHT] = [8, 16];

export function toSvg(lines: Line[], cols: number): string {
  const backs: string[] = [];
  const texts: string[] = [];
  /** By colour. What rubs out the middle of a double line must come last. */
  const [inked, rubbed] = [new Map<string, string>(), new Map<string, string>()];
  for (const [row, line] of lines.entries()) {
    for (let col = 0; col < cols; col++) {
      const [char, attr, x, y] = [line.char(col), line.attr(col, 0), col * WIDTH, row * HEIGHT];
      const [fore, back] = coloursOf(attr);
      if (attr !== line.attr(col - 1, -1))
        backs.push(`<path d="M${x} ${y}H${cols * WIDTH}v${HEIGHT}H${x}z" fill="${back}"/>`);
      const shapes = shapesOf(char, WIDTH, HEIGHT);
      if (!shapes) texts.push(`<text x="${x}" y="${y + 12}" fill="${fore}">&#${char.codePointAt(0)};</text>`);
      for (const [left, top, width, height, ink] of shapes ?? []) {
        const [paths, colour] = ink ? [inked, fore] : [rubbed, back];
        paths.set(colour, `${paths.get(colour) ?? ""}M${x + left} ${y + top}h${width}v${height}h-${width}z`);
      }
    }
  }
  const box = `viewBox="0 0 ${cols * WIDTH} ${lines.length * HEIGHT}" width="${cols * WIDTH}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${box} shape-rendering="crispEdges" font-family="monospace" font-size="13">`,
    ...backs,
    ...[...inked, ...rubbed].map(([colour, path]) => `<path fill="${colour}" d="${path}"/>`),
    texts.join(""),
    "</svg>\n",
  ].join("\n");
}
