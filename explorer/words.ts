// Kernel calls as a user would write them.

import * as bbl from "../devices/bbl/functions.ts";
import * as cpm from "../devices/cpm/functions.ts";
import * as disk from "../devices/disk/functions.ts";
import * as serial from "../devices/serial/functions.ts";
import * as tty from "../devices/tty/functions.ts";
import * as vt100 from "../devices/vt100/functions.ts";
import type { TraceEvent } from "../diagnosis/trace.ts";
import { ATAFAIL, ATAINFO } from "../hardware/ata/platter.ts";
import { hex } from "../hardware/hex.ts";
import { UARTBREAK, UARTDRAIN, UARTINFO } from "../hardware/uart/far.ts";
import { has, paramsOf } from "../kernel/effects.ts";
import { show } from "../kernel/validate.ts";
import type { Simulator } from "../machine.ts";
import { plain, textWidth } from "../windows/characters.ts";

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

export const at = (place: string | undefined): string => (place ? ` at ${place}` : "");

/** Such as "a, b and c". Of a long list, only the first few are named. */
export function listed(items: string[], limit = 6): string {
  const named = items.length > limit ? [...items.slice(0, limit - 1), `${items.length - limit + 1} more`] : items;
  return named.length > 1 ? `${named.slice(0, -1).join(", ")} and ${named.at(-1)}` : named.join("");
}

/** A user's text as one line. If it is wider than `width` cells, its end is cut off. */
export function oneLine(text: string, width = Infinity): string {
  const line = plain(text.replace(/[\t\n]/g, " "));
  if (textWidth(line) <= width) return line;
  let start = "";
  for (const char of line) {
    if (textWidth(start + char) >= width) break;
    start += char;
  }
  return `${start}…`;
}

/** The end of a long place is kept, because it has the line number. */
export const shortened = (place: string): string => (place.length > 32 ? `…${place.slice(-31)}` : place);

export function semaphoreName({ kernel }: Simulator, sem: unknown): string {
  return kernel.semaphores.get(sem as number)?.name ?? show(sem);
}

/** The constants of `control` by their numbers, which no two drivers share. */
const FUNCTIONS = new Map(
  Object.entries({
    ...tty,
    ...bbl,
    ...serial,
    ...vt100,
    ...cpm,
    ...disk,
    ATAFAIL,
    ATAINFO,
    UARTBREAK,
    UARTDRAIN,
    UARTINFO,
  }).map(([name, func]) => [func as unknown, name]),
);

export function functionName(func: unknown): string {
  return FUNCTIONS.get(func) ?? show(func);
}

/** A call as it would be written, with its semaphore or function by name. */
export function callText(machine: Simulator, call: Extract<TraceEvent, { type: "call" }>): string {
  const { name, args } = call;
  // The arguments of a mark are a name and a value, which are in words already.
  if (has(call, "mark")) return `${name} ${args.join(name === "calls" ? " → " : ", ")}`;
  // A driver of the user's has its own meanings for the numbers.
  const entry = name === "control" && machine.kernel.devtab.get(args[0] as number)?.driver.control;
  const isUsers = entry && machine.locate("", entry) !== undefined;
  const params = paramsOf(call);
  const shown = args.map((arg, index) => {
    if (params[0] === "port" && typeof arg === "number") return hex(arg).toLowerCase();
    if (params[index] === "sem") return semaphoreName(machine, arg);
    return params[index] === "func" && !isUsers ? functionName(arg) : show(arg, 20);
  });
  return `${name}(${shown.join(", ")})`;
}
