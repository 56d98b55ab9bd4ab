const EIGHTHS = " ▁▂▃▄▅▆▇█";

/** A bar for each of the newest values, from `min` at the bottom to `max` at the top. */
export function plot(values: number[], min: number, max: number, cols: number, rows: number): string[] {
  const top = rows * 8 - 1;
  // Halved first, so that the range of any two numbers is a number.
  const heightOf = (value: number): number =>
    1 + Math.round(max > min ? (top * (value / 2 - min / 2)) / (max / 2 - min / 2) : top / 2);
  const heights = values.slice(-cols).map(heightOf);
  return Array.from({ length: rows }, (_, row) => {
    const floor = (rows - 1 - row) * 8;
    return heights
      .map((height) => EIGHTHS.charAt(Math.max(0, Math.min(height - floor, 8))))
      .join("")
      .padStart(cols);
  });
}
