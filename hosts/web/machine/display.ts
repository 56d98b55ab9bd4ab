// The page's screen, as the worker has it: keys come in as messages, and frames go out as plain arrays.

import { NEVER, Subject } from "rxjs";
import type { Display } from "../../../tools/host.ts";
import type { Hint, Notice } from "../../../tools/live/chrome.ts";
import { WHITE_ON_BLACK } from "../../../windows/attributes.ts";
import type { TerminalEvent } from "../../../windows/events.ts";
import { PC_SIZE } from "../../../windows/screen.ts";
import type { Size } from "../../../windows/surface.ts";
import type { Frame } from "../../../windows/viewport.ts";
import { tell } from "./port.ts";

class PageDisplay implements Display {
  readonly events = new Subject<TerminalEvent>();
  readonly drawn = new Subject<void>();
  readonly resizes = NEVER;
  readonly ends = NEVER;
  /** The page scales the cells, so the size is whatever the machine has. */
  size = (): Size => PC_SIZE;
  /** What goes with the next frame. */
  news: { notice?: Notice; hints: Hint[] } = { hints: [] };
  private bells = 0;

  draw({ lines, cursor }: Frame): void {
    const { cols } = this.size();
    const cells: string[] = [];
    const attrs = new Uint16Array(cols * lines.length);
    for (const line of lines) {
      for (let col = 0; col < cols; col++) {
        attrs[cells.length] = line.attr(col, WHITE_ON_BLACK);
        cells.push(line.char(col));
      }
    }
    const picture = { cols, rows: lines.length, cells, attrs, cursor };
    tell({ kind: "picture", picture, ...this.news, bells: this.bells });
    this.drawn.next();
  }

  bell(): void {
    this.bells++;
  }

  close(): void {
    tell({ kind: "quit" });
  }

  whenDrained(callback: () => void): void {
    callback();
  }
}

export const display = new PageDisplay();
