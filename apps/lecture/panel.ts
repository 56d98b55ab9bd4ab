// One window of the lecture display: a caption, the reading in big letters, a plot, and a note.

import {
  BBL,
  BBLFILL,
  BBLINFO,
  type Call,
  control,
  type Font,
  open,
  SYSERR,
  TCCOLOR,
  TCDRAW,
  TCINFO,
  TCTITLE,
  wrapText,
} from "xinuwin";
import type { Size } from "../layout.ts";
import { centre } from "../layout.ts";
import { rounded } from "./numbers.ts";
import { plot } from "./plot.ts";
import type { Reading } from "./snapshot.ts";

export interface PanelOptions {
  /** What to call it if there is no label and no header. */
  fallbackTitle: string;
  label?: string;
  unit?: string;
  colour: string;
  alarmColour: string;
  alarmAbove?: number;
  alarmBelow?: number;
  decimals?: number;
  plot?: boolean;
  font?: Font;
}

/** What is to be said of a reading. */
export interface Verdict {
  isLive: boolean;
  /** `undefined` for a fixed text, which needs no row for notes. */
  notes: string[] | undefined;
}

/** How long a number keeps room for digits that it no longer has. */
const HOLD_WIDTH_TICKS = 6000;
const WARNING = "-blk/yel";

export class Panel {
  private big = SYSERR;
  private width: { chars: number; since: number; source?: string } = { chars: 0, since: 0 };

  constructor(
    readonly win: number,
    private readonly options: PanelOptions,
  ) {}

  *show(reading: Reading, { isLive, notes }: Verdict, now: number): Call {
    const { win, options } = this;
    const info = yield* control(win, TCINFO);
    if (info === SYSERR) return;
    if (this.big === SYSERR) this.big = yield* open(BBL, win, { fill: {}, font: options.font });

    const alarm = this.alarmOf(reading);
    const colour = alarm ? options.alarmColour : options.colour;
    yield* control(win, TCCOLOR, "-*wht/blk");
    yield* control(win, TCCOLOR, isLive ? colour : colour.replaceAll("+", ""));

    const name = options.label ?? reading.name ?? (info.hasBorder ? options.fallbackTitle : "");
    const title = name && options.unit && !name.includes(options.unit) ? `${name} (${options.unit})` : name;
    yield* control(win, TCTITLE, title);
    const footer = options.plot && info.rows >= 5 ? this.plotLines(reading, info) : [];
    const above = title && !info.hasBorder && info.rows >= 3 ? 1 : 0;
    const hasNoteRow = notes !== undefined && info.rows >= 2;
    const below = footer.length + Number(hasNoteRow);

    yield* this.showText(this.textOf(reading), this.spareOf(reading, now), info, above, below);
    if (above) yield* control(win, TCDRAW, 0, 0, centre(title, info.cols));
    yield* control(win, TCDRAW, 0, info.rows - below, footer);
    if (!hasNoteRow) return;
    const note = centre([alarm, ...this.doubtsOf(reading), ...notes].filter(Boolean).join("; "), info.cols);
    yield* control(
      win,
      TCDRAW,
      0,
      info.rows - 1,
      note,
      (isLive && !this.doubtsOf(reading).some(Boolean)) || reading.text === undefined ? "" : WARNING,
    );
  }

  private alarmOf({ value }: Reading): string | undefined {
    const { alarmAbove = Infinity, alarmBelow = -Infinity } = this.options;
    if (value !== undefined && value > alarmAbove) return `ALARM: above ${alarmAbove}`;
    return value !== undefined && value < alarmBelow ? `ALARM: below ${alarmBelow}` : undefined;
  }

  private doubtsOf({ text, source, doubt }: Reading): (string | undefined)[] {
    const { alarmAbove, alarmBelow, plot } = this.options;
    const use = (alarmAbove ?? alarmBelow) !== undefined ? "alarm" : plot && "plot";
    const isMissing = use && text !== undefined && source === undefined;
    return [
      doubt,
      isMissing
        ? `no number for the ${use}${/\d.*[\s,;|].*\d/.test(text) ? "; choose one with --field" : ""}`
        : undefined,
    ];
  }

  /** A unit in the line itself is the truer one. */
  private textOf({ text = "", value, unit: own }: Reading): string {
    const unit = value === undefined || own ? "" : (this.options.unit ?? "");
    return text + (/^\p{L}/u.test(unit) ? ` ${unit}` : unit);
  }

  /** How many more characters a number has had lately, and may have again. */
  private spareOf({ text = "", source, width }: Reading, now: number): number {
    if (source === undefined) return 0;
    const { chars, since } = this.width;
    if (width >= chars || source !== this.width.source || now - since > HOLD_WIDTH_TICKS)
      this.width = { chars: width, since: now, source };
    return this.width.chars - text.length;
  }

  /** Where no big letters fit, plain ones can show what the font has no glyph for. */
  private *showText(text: string, spare: number, window: Size, above: number, below: number): Call {
    const room = { cols: window.cols, rows: window.rows - above - below };
    const shown = text.normalize().slice(0, room.cols * room.rows);
    yield* control(this.big, BBLFILL, { spare, above, below }, shown);
    if (Object(yield* control(this.big, BBLINFO)).scale > 0) return;
    yield* control(this.big, BBLFILL, { above, below });

    const plain = wrapText(shown.trim(), room.cols).slice(0, room.rows);
    yield* control(
      this.win,
      TCDRAW,
      0,
      above + ((room.rows - plain.length) >> 1),
      plain.map((line) => centre(line, room.cols)),
    );
  }

  private plotLines({ history, min, max, firstUnit }: Reading, { cols, rows }: Size): string[] {
    const { decimals } = this.options;
    const write = (value: number): string => (decimals === undefined ? String(value) : rounded(value, decimals));
    const legend = history.length > 0 ? `min ${write(min)}   max ${write(max)} ${firstUnit ?? ""}`.trim() : "";
    return [...plot(history, min, max, cols, Math.max(1, Math.floor(rows / 6))), centre(legend, cols)];
  }
}
