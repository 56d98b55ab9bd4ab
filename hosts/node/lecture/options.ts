// The flags of `xinuwin bbl`, checked and shared out among the windows.

import type { PanelOptions } from "../../../apps/lecture/panel.ts";
import { parseSettings } from "../../../devices/serial/settings.ts";
import { lwattr } from "../../../devices/tty/lwattr.ts";
import { WINDOW_SLOTS } from "../../../devices/tty/tty.ts";
import { UsageError } from "../../../diagnosis/errors.ts";
import { BACKGROUND, WHITE_ON_BLACK } from "../../../windows/attributes.ts";
import type { Size } from "../../../windows/surface.ts";
import type { PortSettings } from "../optional.ts";
import { loadFont } from "./fonts.ts";

export interface LectureFlags {
  field?: string[];
  label?: string[];
  unit?: string[];
  color?: string[];
  decimals?: number;
  decimalMark?: "," | ".";
  alarmAbove?: number;
  alarmBelow?: number;
  plot?: boolean;
  font?: string;
  raw?: boolean;
  fifo?: string;
  serial?: string;
  baud?: number;
  line?: string;
  dump?: boolean;
  size?: Size;
  ascii?: boolean;
}

const COLOURS = ["+wht/blk", "+yel/blk", "+cyn/blk", "+grn/blk", "+mag/blk"];
const RED = 0x40;

export function checkFlags(hasText: boolean, flags: LectureFlags): void {
  const sources = [
    hasText && "a text",
    flags.fifo !== undefined && "--fifo",
    flags.serial !== undefined && "--serial",
  ].filter(Boolean);
  if (sources.length > 1) throw new UsageError(`give either ${sources.join(" or ")}`);
  if (flags.baud !== undefined && flags.serial === undefined) throw new UsageError("--baud goes with --serial");
  if (flags.line !== undefined && flags.serial === undefined) throw new UsageError("--line goes with --serial");
  if (flags.serial === "" || flags.fifo === "") throw new UsageError("--fifo and --serial need a path");
  const cooked = ["field", "label", "unit", "decimals", "decimalMark", "alarmAbove", "alarmBelow", "plot"] as const;
  const clash = flags.raw && cooked.find((name) => flags[name] !== undefined);
  if (clash)
    throw new UsageError(
      `--raw passes the bytes on unread, so it cannot go with --${clash.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`,
    );
}

/** `--line` may leave the speed to `--baud`. */
export function portSettingsOf({ baud, line = "8N1" }: LectureFlags): PortSettings {
  const hasSpeed = !/^\s*[5-8][-, ]?[NEO]/i.test(line);
  if (hasSpeed && baud !== undefined) throw new UsageError("give the speed either in --line or with --baud");
  const settings = parseSettings(hasSpeed ? line : `9600,${line.trim()}`);
  if (typeof settings === "string") throw new UsageError(`--line: ${settings}`);
  const { baud: own, ...framing } = settings;
  return { baudRate: baud ?? own, ...framing } as PortSettings;
}

export function fieldsOf({ field = [] }: LectureFlags): (number | string)[] {
  if (field.length > WINDOW_SLOTS)
    throw new UsageError(`there are windows for ${WINDOW_SLOTS} fields, not ${field.length}`);
  return field.map((text) => {
    if (/^[1-9]\d*$/.test(text)) return Number(text);
    if (!/^[-+\d.]*$/.test(text)) return text;
    throw new UsageError(`--field takes a column number from 1, or a name from the header, not "${text}"`);
  });
}

export function panelsOf(flags: LectureFlags): PanelOptions[] {
  const fields = fieldsOf(flags);
  const count = Math.max(1, fields.length);
  const font = flags.font === undefined ? undefined : loadFont(flags.font);

  /** One value serves every field. Several are given by repeating the flag, or with commas. */
  function shareOut(name: "label" | "unit" | "color", index: number): string | undefined {
    const given = flags[name] ?? [];
    const values = count > 1 && given.length === 1 ? (given[0] as string).split(",") : given;
    if (values.length > count)
      throw new UsageError(`there are ${values.length} of --${name}, for ${count} field${count > 1 ? "s" : ""}`);
    return values[values.length === 1 ? 0 : index]?.trim() || undefined;
  }

  return Array.from({ length: count }, (_, index) => {
    const colour = shareOut("color", index) ?? (COLOURS[index % COLOURS.length] as string);
    const attr = lwattr(colour, WHITE_ON_BLACK);
    if (typeof attr === "string") throw new UsageError(`--color: ${attr}`);
    const field = fields[index];
    const { alarmAbove, alarmBelow, decimals, plot } = flags;
    return {
      fallbackTitle: typeof field === "string" ? field : `field ${field}`,
      label: shareOut("label", index),
      unit: shareOut("unit", index),
      colour,
      alarmColour: (attr & BACKGROUND) === RED ? "blk/wht" : "+wht/red",
      alarmAbove,
      alarmBelow,
      decimals,
      plot,
      font,
    };
  });
}
