// What the tools need from outside, as a worker gives it.

import { Observable, timer } from "rxjs";
import { define, translatorWith } from "../../../languages/typescript/translate/translate.ts";
import type { Host } from "../../../tools/host.ts";
import { timeOfDay } from "../../../tools/live/pacer.ts";
import { makeConsole } from "./console.ts";
import { display } from "./display.ts";
import { checkTime, endsInTime, now } from "./guard.ts";
import { sucrase } from "./libraries.ts";
import { listShellFiles, openShellFile } from "./sources.ts";
import { unbundle } from "./unbundle.ts";

/** A timer of no length is held back for milliseconds, and a message is not. */
const channel = new MessageChannel();
const waiting: (() => void)[] = [];
channel.port1.onmessage = () => waiting.shift()?.();
const immediately = new Observable<void>((subscriber) => {
  waiting.push(() => subscriber.next());
  channel.port2.postMessage(null);
});

export const host: Host = {
  open: openShellFile,
  list: listShellFiles,
  translate: translatorWith(sucrase),
  define,
  makeConsole,
  unbundle,
  endsInTime,
  checkTime,
  now,
  timeOfDay,
  after: (ms) => (ms > 0 ? timer(ms) : immediately),
  size: () => display.size(),
  openDisplay: () => display,
};

/** For the recordings of the page's first release, which put some marks in other places. */
export const firstPageHost: Host = { ...host, translate: translatorWith(sucrase, true) };
