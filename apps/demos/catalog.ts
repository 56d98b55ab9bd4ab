import type { Body } from "xinuwin";
import { banner } from "./banner.ts";
import { clock } from "./clock.ts";
import { cpm } from "./cpm.ts";
import { elevator } from "./elevator/elevator.ts";
import { guard } from "./guard.ts";
import { links } from "./links.ts";
import { meter } from "./meter.ts";
import { philosophers } from "./philosophers/philosophers.ts";
import { polling } from "./polling/polling.ts";
import { prodcons } from "./prodcons.ts";
import { serial } from "./serial.ts";

/** A demo is a job that is given a window, which it reaches as `CONSOLE`. */
export interface Demo {
  about: string;
  main: Body;
}

export const DEMOS = new Map<string, Demo>([
  ["clock", { about: "the time of day", main: clock }],
  ["meter", { about: "read, compute, display: a simulated pH meter", main: meter }],
  ["banner", { about: "what you type, in big letters", main: banner }],
  ["prodcons", { about: "a producer and a consumer, coupled by semaphores", main: prodcons }],
  ["philosophers", { about: "the dining philosophers, and the order of forks that deadlocks", main: philosophers }],
  ["guard", { about: "a blocked writer whose window is closed and reopened", main: guard }],
  ["serial", { about: "a slow reader on a serial line, with and without XON/XOFF", main: serial }],
  ["polling", { about: "one UART read by polling, by interrupts and with its FIFO", main: polling }],
  ["elevator", { about: "a disk's arm, in first-come and in elevator order", main: elevator }],
  ["links", { about: "a VT100 in the background, and the Links handheld's three touch areas", main: links }],
  ["cpm", { about: "CP/M's case of the missing character, before and after the patch", main: cpm }],
]);

export const DEFAULT_DEMOS = ["clock", "meter", "banner", "prodcons"];
