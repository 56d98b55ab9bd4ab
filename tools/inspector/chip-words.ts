// The facts of a chip, as sentences.

import { hex } from "../../hardware/hex.ts";
import type { ChipFacts, Stop } from "./chip-facts.ts";

export const NO_CHIP = "No chip is plugged in. A program adds one with plug(UART) or plug(ATA).";

const VERDICTS: Record<Stop["verdict"], string> = {
  broken: "Broken:",
  busy: "Blocked while the driver is at work:",
  polled: "No handler, so it can only be polled. For interrupts:",
};

export function verdictOf(stop: Stop | undefined): string {
  return stop ? `${VERDICTS[stop.verdict]} ${stop.why}.` : "An interrupt can get through.";
}

export function wiringOf({ ports, line }: ChipFacts): string {
  const firsts = ports.filter((port) => !ports.includes(port - 1));
  const lasts = ports.filter((port) => !ports.includes(port + 1));
  const ranges = firsts.map((first, nth) =>
    [...new Set([first, lasts[nth] ?? first])].map((port) => hex(port)).join("-"),
  );
  return `ports ${ranges.join(", ") || "none"}${line === undefined ? "" : `; line ${line}`}`;
}

export function overrunsOf({ overruns, lastOverrun }: ChipFacts): string {
  if (!lastOverrun) return "";
  const { cycle, process, interruptsEnabled, place } = lastOverrun;
  const doing = process === "null" ? "the processor was idle" : `${process} was running${place ? ` at ${place}` : ""}`;
  const count = overruns === 1 ? "1 overrun. At" : `${overruns} overruns. When the last burst began, at`;
  return `${count} cycle ${cycle}, ${doing}, with interrupts ${interruptsEnabled ? "enabled" : "disabled"}.`;
}
