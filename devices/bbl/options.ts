// Checks what a program asks of BBL. Each function returns the reason if it will not do.

import { isWhole, show } from "../../kernel/validate.ts";
import { MAX_SIZE } from "../../windows/screen.ts";
import { MODES } from "./board.ts";
import { ROM_FONT, toFont } from "./font.ts";
import type { BblOptions, Fit } from "./functions.ts";
import type { Style } from "./layout.ts";
import { DENSITIES } from "./typeface.ts";

export function toStyle(options: unknown): Style | string {
  if (typeof options !== "object") return `BBL's options must be an object, not ${show(options)}`;
  const { mode = 0, pixels = "half", font: given = ROM_FONT, fit, ...rest }: BblOptions = options ?? {};
  const [unknown] = Object.keys(rest);
  if (unknown) return `BBL has no option ${show(unknown)}: use mode, pixels, font or fit`;
  if (!isWhole(mode, 0, MODES - 1)) return `the mode must be 0, 1 or 2, not ${show(mode)}`;
  if (!Object.keys(DENSITIES).includes(pixels))
    return `pixels must be full, half, quad or braille, not ${show(pixels)}`;
  const font = toFont(given);
  if (typeof font === "string") return font;
  const size = fit === undefined ? mode + 1 : toFit(fit);
  return typeof size === "string" ? size : { font, pixels, size };
}

export function toFit(given: unknown): Required<Fit> | string {
  const { cols, rows = 1, spare = 0, above = 0, below = 0 } = Object(given);
  const isGrid = isWhole(cols, 1, MAX_SIZE.cols) && isWhole(rows, 1, MAX_SIZE.rows);
  if (isGrid && isWhole(spare) && isWhole(above) && isWhole(below)) return { cols, rows, spare, above, below };
  return `a fit is { cols, rows, spare, above, below }, in whole numbers up to ${MAX_SIZE.cols}x${MAX_SIZE.rows}`;
}
