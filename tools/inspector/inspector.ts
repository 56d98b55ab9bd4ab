// The inspector: its keys, and its place on the terminal. It only looks, and never changes what the program does.

import type { TerminalEvent } from "../../windows/events.ts";
import type { Size } from "../../windows/surface.ts";
import type { Frame } from "../../windows/viewport.ts";
import type { Hint } from "../live/chrome.ts";
import type { Live, Overlay } from "../live/live.ts";
import type { Run } from "../run/run.ts";
import { bannerOf } from "./banner.ts";
import { toLine } from "./canvas.ts";
import { Controls } from "./controls.ts";
import { type Failure, failureOf } from "./failure.ts";
import {
  attach,
  BAR_WIDTH,
  HEADER_ROWS,
  HELP,
  lastCallRow,
  layOutPage,
  placePanel,
  positionRow,
  tabAt,
  tabsRow,
} from "./panel.ts";
import { goToMain, goToTick, type Unit } from "./stepping.ts";
import { type InspectorView, makeViews } from "./views.ts";

/** A banner leaves so many rows to the view. */
const MIN_PAGE_ROWS = 4;
const UNITS: Record<string, Unit> = { c: "call", s: "switch", t: "tick" };
const ROW_STEPS: Record<string, number> = { Up: -1, Down: 1, PageUp: -10, PageDown: 10 };
const HINTS: Hint[] = [
  ["Space", "pause"],
  ["c s t", "step"],
  ["C S T", "back"],
  ["i", "type"],
  ["?", "help"],
  ["F12", "close"],
];
const TYPING_HINTS: Hint[] = [
  ["keys", "go to the program"],
  ["Esc", "back to the inspector"],
  ["F12", "close"],
];

export class Inspector implements Overlay {
  isOpen = false;
  private readonly controls: Controls;
  /** Tab 0 is the machine's own screen, and has no view. */
  private readonly views: (InspectorView | undefined)[];
  private tab = 1;
  private mode: "keys" | "help" | "typing" | { digits: string } = "keys";
  private failure: Failure | undefined;
  private showsBanner = true;
  /** As last drawn, for the mouse. */
  private drawn = { col: 0, row: 0, cols: 0, rows: 0, first: 0 };

  constructor(
    private readonly live: Live,
    private readonly run: () => Run,
  ) {
    this.controls = new Controls(live, run);
    const show = (name: string): void => {
      this.tab = this.names.indexOf(name);
    };
    this.views = [undefined, ...makeViews(this.controls, show)];
    live.overlay = this;
  }

  get hints(): Hint[] {
    return this.mode === "typing" ? TYPING_HINTS : HINTS;
  }

  toggle(): void {
    this.isOpen = !this.isOpen;
    this.mode = "keys";
    if (!this.isOpen) this.controls.resume(0);
  }

  /** Paused, with `main` about to make its first call. */
  openAtStart(): void {
    this.isOpen = true;
    this.controls.move(goToMain);
  }

  openAtFailure(): void {
    this.isOpen = true;
    const run = this.run();
    this.controls.move(() => run.seek(run.end));
    this.failure = failureOf(run);
    const { cycle, pid, dev, place } = this.failure;
    this.controls.move(() => run.seek(cycle));
    this.viewNamed("procs")?.choose?.(pid, run);
    if (dev !== undefined) {
      this.viewNamed("device")?.choose?.(dev, run);
      this.tab = this.names.indexOf("device");
    }
    const isBefore = place !== undefined || cycle < run.end;
    this.live.tell({
      text: isBefore ? "C steps back, c steps on, and End goes to the failure." : "C steps back from the failure.",
    });
  }

  handle(event: TerminalEvent): boolean {
    if (!this.isOpen) return false;
    if (event.kind === "mouse") return this.click(event);
    if (this.mode === "typing") {
      if (event.kind === "key" && event.key === "\x1b") this.mode = "keys";
      return this.mode !== "typing";
    }
    if (event.kind === "paste") return true;
    if (/^F\d+$/.test(event.key)) return false;
    if (typeof this.mode === "object") this.enterTick(this.mode.digits, event.key);
    else if (this.mode === "help") this.mode = "keys";
    else if (!this.views[this.tab]?.press?.(event.key, this.run())) this.press(event.key);
    return true;
  }

  compose(size: Size, look: (size: Size) => Frame): Frame {
    const run = this.run();
    const place = placePanel(size);
    const { col, row, cols, rows } = place;
    const view = this.views[this.tab];
    const hasBanner = this.showsBanner && this.mode !== "help";
    const banner = hasBanner ? bannerOf(run, this.failure, cols, rows - HEADER_ROWS - 1 - MIN_PAGE_ROWS) : [];
    const height = Math.max(1, rows - HEADER_ROWS - 1 - banner.length);
    const page = this.mode === "help" ? HELP : view?.page(run, cols, height);
    const prompt = typeof this.mode === "object" ? `go to tick: ${this.mode.digits}_` : undefined;
    // With no page, the panel is only these three rows, across the whole terminal.
    const width = page ? cols : size.cols;
    const header = [tabsRow(this.names, this.tab), positionRow(run, width, this.controls.state, prompt)].map((each) =>
      toLine(each, width),
    );
    const footer = toLine(lastCallRow(run), width);
    if (!page) {
      // The screen keeps its top left corner, so that clicks still land where they look.
      const frame = look({ cols: size.cols, rows: Math.max(1, size.rows - HEADER_ROWS - 1) });
      this.drawn = { col: 0, row: frame.lines.length, cols: size.cols, rows: HEADER_ROWS, first: 0 };
      return { ...frame, lines: [...frame.lines, ...header, footer].slice(0, size.rows) };
    }
    const body = layOutPage(page, page === HELP ? 0 : (view?.row ?? 0), { cols, rows: height });
    if (view && page !== HELP) view.row = body.row;
    this.drawn = { ...place, first: body.first };
    const frame: Frame =
      col + row > 0 ? look({ cols: col || cols, rows: row || rows }) : { lines: [], cursor: undefined };
    attach(
      frame,
      [...header, ...body.lines, ...banner.map((each) => toLine(each, cols)), footer].slice(0, rows),
      col,
      row,
      cols,
    );
    return frame;
  }

  private get names(): string[] {
    return this.views.map((view) => view?.name ?? "screen");
  }

  private viewNamed(name: string): InspectorView | undefined {
    return this.views[this.names.indexOf(name)];
  }

  private press(key: string): void {
    const { controls, views } = this;
    const view = views[this.tab];
    const unit = UNITS[key.toLowerCase()];
    if (unit) controls.step(unit, !(key in UNITS), "Press i to type at the program.");
    else if (/^\d$/.test(key) && Number(key) < views.length) this.tab = Number(key);
    else if (key === "\t") this.tab = (this.tab + 1) % views.length;
    else if (view && ROW_STEPS[key]) view.row = Math.max(0, view.row + ROW_STEPS[key]);
    else if (key === " ") controls.isPaused ? controls.resume() : controls.pause();
    else if (key === "-" || key === "+" || key === "=") controls.slower(key === "-" ? 1 : -1);
    else if (key === "u" || key === "U") this.until(key === "U");
    else if (key === "Home" || key === "End") controls.move((run) => run.seek(key === "Home" ? 0 : run.end));
    else if (key === "g") this.mode = { digits: "" };
    else if (key === "i") this.mode = "typing";
    else if (key === "m") this.showsBanner = !this.showsBanner;
    else if (key === "?") this.mode = "help";
    else if (key === "q" || key === "\x1b") this.toggle();
  }

  private until(isBackwards: boolean): void {
    const target = this.views[this.tab]?.target?.(this.run());
    if (!target) this.live.tell({ text: "First choose a process, semaphore, device or chip, in view 1 to 4 or 7." });
    else this.controls.untilTouched(target.what, target.test, isBackwards);
  }

  private enterTick(digits: string, key: string): void {
    const isEdit = /^[\d\b\x7f]$/.test(key);
    this.mode = isEdit ? { digits: /\d/.test(key) ? (digits + key).slice(0, 12) : digits.slice(0, -1) } : "keys";
    if (key !== "\r" || digits === "") return;
    this.controls.move((run) => goToTick(run, Number(digits)));
  }

  private click({ action, col, row }: Extract<TerminalEvent, { kind: "mouse" }>): boolean {
    const { drawn } = this;
    const [x, y] = [col - drawn.col, row - drawn.row];
    if (x < 0 || y < 0) return this.mode !== "typing";
    if (action !== "press") return true;
    const view = this.views[this.tab];
    const along = (x - (drawn.cols - BAR_WIDTH - 1)) / (BAR_WIDTH - 1);
    if (y === 0) this.tab = tabAt(this.names, x) ?? this.tab;
    else if (y === 1 && along >= 0) this.controls.move((run) => run.seek(Math.round(Math.min(1, along) * run.end)));
    else if (y > 1 && view?.click) view.click(x);
    else if (y > 1 && view) view.row = Math.max(0, drawn.first + y - HEADER_ROWS);
    return true;
  }
}
