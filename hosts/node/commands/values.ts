// Readers for the values of flags.

import { InvalidArgumentError } from "commander";
import { isWhole } from "../../../kernel/validate.ts";
import { MAX_SIZE } from "../../../windows/screen.ts";
import type { Size } from "../../../windows/surface.ts";

export function whole(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^\s*\d+\s*$/.test(text) ? Number(text) : Number.NaN;
    if (!isWhole(value, min, max)) throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
    return value;
  };
}

export function size(text: string): Size {
  const [cols, rows] = (/^\s*(\d+)\s*[x×,]\s*(\d+)\s*$/i.exec(text) ?? []).slice(1).map(Number);
  if (isWhole(cols, 1, MAX_SIZE.cols) && isWhole(rows, 1, MAX_SIZE.rows)) return { cols, rows };
  throw new InvalidArgumentError(`Give columns and rows, such as 80x25, up to ${MAX_SIZE.cols}x${MAX_SIZE.rows}.`);
}

export function decimal(text: string): number {
  const value = text.trim() === "" ? Number.NaN : Number(text.replace(",", "."));
  if (!Number.isFinite(value)) throw new InvalidArgumentError("Give a number.");
  return value;
}

/** For a flag that may be given several times. */
export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

/** The same, where each may also be a list with commas. */
export function list(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",").map((item) => item.trim())];
}

export function positive(text: string): number {
  const value = decimal(text);
  if (value <= 0) throw new InvalidArgumentError("Give a number above 0.");
  return value;
}

export function mark(text: string): "," | "." {
  if (/^(comma|,)$/i.test(text.trim())) return ",";
  if (/^(point|dot|period|\.)$/i.test(text.trim())) return ".";
  throw new InvalidArgumentError("Give comma or point.");
}
