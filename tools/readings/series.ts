// What one window shows: the newest reading of its field, and why that may be old or in doubt.

import { rounded } from "../../apps/lecture/numbers.ts";
import type { Reading } from "../../apps/lecture/snapshot.ts";
import { type Mark, withPoint } from "./digits.ts";
import type { Quantity } from "./quantities.ts";
import { Track } from "./track.ts";
import { convert } from "./units.ts";

/** A number has room for the widest of this many readings, so that its size does not jump. */
export const RECENT = 64;
const MAX_TRACKS = 16;
const MAX_MESSAGE = 200;

/** Instruments that speak SCPI send 9.9E37 for an overload, and others send nothing but nines, with a large exponent. */
function isOverload(digits: string, number: number): boolean {
  const size = Math.abs(number);
  return (
    !(size < Infinity) ||
    (size >= 9.9e37 && size <= 1e38) ||
    (size > 9e9 && size !== Number(digits) && /^(9\.?){5,}$/.test(digits))
  );
}

/** The part of a line that a window is to show. */
export interface Pick {
  /** The same for all readings of one thing. */
  source: string;
  name?: string;
  text: string;
  /** Its position is an offset in `text`. */
  quantity?: Quantity;
  /** In a sentence, the digits stay as they were typed. */
  isProse?: boolean;
  /** To be shown in place of `text`, whatever is in it. */
  typed?: string;
  doubt?: string;
}

export interface Format {
  decimals?: number;
  decimalMark?: Mark;
}

type Shown = Omit<Reading, "width" | "history" | "min" | "max" | "firstUnit">;

export class Series {
  private shown: Shown = { isOld: false };
  private widths: number[] = [];
  private track = new Track();
  /** The history of each recent source, so that a source keeps its minimum and maximum through an interruption. */
  private readonly tracks = new Map<string, Track>();

  constructor(private readonly format: Format) {}

  get hasText(): boolean {
    return this.shown.text !== undefined;
  }

  get hasNumber(): boolean {
    return this.shown.source !== undefined;
  }

  /** `others` is the decimal mark that the source's other numbers have shown. */
  add(pick: Pick, others: Mark | undefined): void {
    const { quantity } = pick;
    if (!quantity) {
      this.shown = { name: pick.name, text: pick.typed ?? pick.text, isOld: false };
      return;
    }
    const track = this.tracks.get(pick.source) ?? new Track();
    const { shown, mark } = this.read(pick, track, others);
    if (!shown) {
      this.miss("overload");
      return;
    }
    this.tracks.delete(pick.source);
    this.tracks.set(pick.source, track);
    if (this.tracks.size > MAX_TRACKS) this.tracks.delete(this.tracks.keys().next().value as string);
    track.unit = track.unitFor(shown.unit ?? "") || undefined;
    track.learn(quantity.digits, mark);
    if (shown.value !== undefined) track.add(shown.value, mark === undefined);
    if (track !== this.track) this.widths = [];
    if (this.widths.push(shown.text?.length ?? 0) > 2 * RECENT) this.widths.splice(0, RECENT);
    [this.shown, this.track] = [shown, track];
  }

  /** Marks the last reading as old, and keeps showing it. */
  miss(message: string): void {
    this.shown = { ...this.shown, isOld: true, message: message.trim().slice(0, MAX_MESSAGE).replace(/\s+/g, " ") };
  }

  /** `unfinished` comes from a line that has not ended. It is shown, but is not added to the history. */
  reading(unfinished?: Pick, others?: Mark): Reading {
    const peeked = unfinished?.quantity
      ? this.read(unfinished, this.track, others).shown
      : unfinished && { text: unfinished.text, isOld: false };
    const shown: Shown = peeked ?? this.shown;
    const { history, min, max, unit } = this.track;
    const width = Math.max(shown.text?.length ?? 0, ...(shown.source === undefined ? [] : this.widths.slice(-RECENT)));
    return { ...shown, width, history, min, max, firstUnit: unit };
  }

  private read(pick: Pick, track: Track, others: Mark | undefined): { shown?: Shown; mark?: Mark } {
    const { sign, digits, exponent, unitApart, start, end, hasDash } = pick.quantity as Quantity;
    const unit = pick.quantity?.unit || unitApart || "";
    const { decimals, decimalMark } = this.format;
    const mark = track.markFor(digits, decimalMark, others);
    const written = pick.text.slice(start, end);
    // A balance pads its numbers to one width, with blanks or with zeros.
    const isPadded = /^\D(?:\s|0\d)/.test(written);
    const plain = withPoint(digits, mark ?? ",").replace(isPadded ? /^0+(?=\d)/ : /^$/, "");
    const own = (isPadded && sign === "+" ? "" : sign) + plain + exponent;
    const number = Number(own);
    if (isOverload(plain, number)) return {};

    // A single letter in the next column may not be a unit at all.
    const value = convert(number, unit, track.unitFor(unit)) ?? (unitApart?.length === 1 ? number : undefined);
    const [before, after] = [pick.text.slice(0, start), pick.text.slice(end)];
    const currency = /[$€£]/.exec(written)?.[0];
    const figures = decimals !== undefined ? rounded(number, decimals) : pick.isProse || currency ? written : own;
    const doubt =
      (mark === undefined && `${digits} is read as ${plain}; see --decimal-mark`) ||
      (value === undefined && `${unit} cannot be compared with ${track.unit}`) ||
      (hasDash && "the dash is not read as a sign") ||
      pick.doubt;
    const text = pick.typed ?? (before + figures + after).replace(/\s+/g, " ");
    return { shown: { name: pick.name, text, value, source: pick.source, unit, doubt, isOld: false }, mark };
  }
}
