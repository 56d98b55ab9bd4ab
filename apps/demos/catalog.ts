import type { Body } from "xinuwin";
import { banner } from "./banner.ts";
import { clock } from "./clock.ts";
import { guard } from "./guard.ts";
import { meter } from "./meter.ts";
import { philosophers } from "./philosophers.ts";
import { prodcons } from "./prodcons.ts";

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
  ["philosophers", { about: "the dining philosophers", main: philosophers }],
  ["guard", { about: "a blocked writer whose window is closed and reopened", main: guard }],
]);

export const DEFAULT_DEMOS = ["clock", "meter", "banner", "prodcons"];
