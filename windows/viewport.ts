import { WHITE_ON_BLACK } from "./attributes.ts";
import { Line } from "./line.ts";
import { clamp, type Screen } from "./screen.ts";
import type { Point, Size } from "./surface.ts";
import { contains } from "./window.ts";

/** What a terminal shows. Each line is as wide as the terminal. */
export interface Frame {
  lines: Line[];
  cursor: Point | undefined;
}

/** The part of the screen that a terminal shows. It moves no more than it must to keep the focus in view. */
export class Viewport {
  readonly origin: Point = { col: 0, row: 0 };

  look(screen: Screen, { cols, rows }: Size): Frame {
    const { origin } = this;
    const { cursor, focus } = screen;
    const { frame, showsCursor } = focus;
    const spot = showsCursor ? cursor : frame;
    origin.col = follow(origin.col, cols, frame.col, frame.cols, spot.col, screen.cols);
    origin.row = follow(origin.row, rows, frame.row, frame.rows, spot.row, screen.rows);

    const lines = Array.from({ length: rows }, (_, row) => {
      const line = new Line();
      line.copy(0, screen.line(origin.row + row), origin.col, cols, WHITE_ON_BLACK);
      return line;
    });
    const isSeen = showsCursor && screen.windowAt(cursor) === focus && contains({ ...origin, cols, rows }, cursor);
    return { lines, cursor: isSeen ? { col: cursor.col - origin.col, row: cursor.row - origin.row } : undefined };
  }
}

/** Along one axis: the first start from which the whole window shows, or else its cursor. */
function follow(start: number, room: number, window: number, length: number, cursor: number, limit: number): number {
  const wanted = length <= room ? window + length - room : Math.max(window, cursor - room + 1);
  // Beside a window that is wider than the view, going back at once would make the view jump as one types.
  const kept = length > room && cursor - start >= room / 2 ? Math.max(wanted, start) : wanted;
  return clamp(kept, 0, Math.max(0, limit - room));
}
