// A program may count its rounds, or ask for the time, only to print the number. The language finds such values, and the
// search assumes that they make no difference: they stay out of the state hash. This file checks that assumption.

import type { Trap } from "../kernel/call.ts";
import type { Device, DeviceTable } from "../kernel/devtab.ts";
import type { Process } from "../kernel/process.ts";
import type { Assumptions } from "./assumptions.ts";
import type { Site } from "./memory.ts";
import { onlyPrints } from "./states/unmarked.ts";

const siteOf = (call: Trap | undefined): Site | undefined => call?.site as Site | undefined;

/** Whether the search still takes it that printed values make no difference. */
export function ignoresPrinted(assumptions: Assumptions): boolean {
  return assumptions.holds("only prints") && assumptions.holds("ignores the screen");
}

/** Whether the result of this call, which reads the clock, makes no difference. */
export function isOnlyPrinted(call: Trap, assumptions: Assumptions): boolean {
  return Boolean(siteOf(call)?.isOnlyPrinted) && ignoresPrinted(assumptions);
}

/** The process is entering a driver. Any other driver than a window's or a BBL's may act on the text. */
export function checkWhereItPrints({ frames }: Process, device: Device, assumptions: Assumptions): void {
  if (siteOf(frames.at(-1)?.call)?.printsUnhashed && !onlyPrints(device)) assumptions.disprove("only prints");
}

/** The program could learn about the text from a window, or from the reason why a print was refused. */
export function checkWhatItAsks(call: Trap, devtab: DeviceTable, assumptions: Assumptions): void {
  const asksWindow = call.name === "control" && onlyPrints(devtab.get(call.args[0] as number));
  // The calls of our own drivers have no site.
  if (call.site && (asksWindow || call.name === "reason")) assumptions.disprove("only prints");
}
