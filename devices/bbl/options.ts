// Checks what a program asks of BBL. Each function returns the reason if it will not do.

import { isWhole, show } from "../../kernel/validate.ts";
import { MAX_SIZE } from "../../windows/screen.ts";
import { MODES } from "./board.ts";
import { ROM_FONT, toFont } from "./font.ts";
import type { BblOptions, Fill, Fit } from "./functions.ts";
import type { Style } from "./layout.ts";
import { ACTION_NAMES, type BblTables, TABLES } from "./tables.ts";
import { DENSITIES } from "./typeface.ts";

const MAX_ZOOM = 40;

export function toStyle(options: unknown): Style | string {
  if (typeof options !== "object") return `BBL's options must be an object, not ${show(options)}`;
  const {
    mode = 0,
    zoom = 1,
    pixels = "half",
    font: given = ROM_FONT,
    fit,
    fill,
    tables: _,
    ...rest
  }: BblOptions = options ?? {};
  const [unknown] = Object.keys(rest);
  if (unknown) return `BBL has no option ${show(unknown)}: use mode, zoom, pixels, font, fit, fill or tables`;
  if (!isWhole(mode, 0, MODES - 1)) return `the mode must be 0, 1 or 2, not ${show(mode)}`;
  if (!isWhole(zoom, 1, MAX_ZOOM)) return `the zoom must be from 1 to ${MAX_ZOOM}, not ${show(zoom)}`;
  if (!Object.keys(DENSITIES).includes(pixels))
    return `pixels must be full, half, quad or braille, not ${show(pixels)}`;
  const font = toFont(given);
  if (typeof font === "string") return font;
  if (fit !== undefined && fill !== undefined) return "give BBL either fit or fill";
  const size = fill !== undefined ? toFill(fill) : fit === undefined ? (mode + 1) * zoom : toFit(fit);
  return typeof size === "string" ? size : { font, pixels, zoom, size };
}

export function toFit(given: unknown): Required<Fit> | string {
  const { cols, rows = 1, spare = 0, above = 0, below = 0 } = Object(given);
  const isGrid = isWhole(cols, 1, MAX_SIZE.cols) && isWhole(rows, 1, MAX_SIZE.rows);
  if (isGrid && isWhole(spare) && isWhole(above) && isWhole(below)) return { cols, rows, spare, above, below };
  return `a fit is { cols, rows, spare, above, below }, in whole numbers up to ${MAX_SIZE.cols}x${MAX_SIZE.rows}`;
}

export function toFill(given: unknown): Required<Fill> | string {
  const { spare = 0, above = 0, below = 0, ...rest } = Object(given);
  const isRight =
    typeof given === "object" && Object.keys(rest).length === 0 && [spare, above, below].every((each) => isWhole(each));
  return isRight ? { spare, above, below } : "a fill is { spare, above, below }, in whole numbers, or just {}";
}

/** A class must fit a nibble. */
const MAX_CLASSES = 16;

export function toTables(options: unknown): BblTables | string {
  const { classes, matrix } = Object(Object(options).tables ?? TABLES);
  const isList = (value: unknown): value is unknown[][] =>
    Array.isArray(value) && value.length > 0 && value.every(Array.isArray);
  if (!isList(classes) || !isList(matrix) || classes.length > MAX_CLASSES)
    return `the tables are { classes, matrix }, with up to ${MAX_CLASSES} classes`;
  const codes = classes.flat();
  if (!codes.every((code) => isWhole(code, 0, 255)) || new Set(codes).size < codes.length)
    return "each character must be a byte, in one class only";
  for (const [state, row] of matrix.entries()) {
    if (row.length !== classes.length)
      return `state ${state} has ${row.length} cells, and there are ${classes.length} classes`;
    const wrong = row.findIndex(
      (cell) => !ACTION_NAMES.includes(Object(cell)[0]) || !isWhole(Object(cell)[1], 0, matrix.length - 1),
    );
    if (wrong >= 0)
      return `in state ${state}, the cell of class ${wrong} is not one of the actions and a state that exists`;
  }
  return { classes, matrix } as BblTables;
}
